"""music21 reads our MusicXML as the same rhythm."""

import io
import random
import zipfile
from fractions import Fraction

import music21
import pytest
from lxml import etree
from rhythms import random_piece, random_polymeter, random_style
from support import FIXTURES, heard, is_printable, quietly, score_of

import metricsplit
from metricsplit.adapt.for_editors import for_editors
from metricsplit.exporters.musicxml.schema import validated
from metricsplit.timing.timeline import voice_events


def read_back(score):
    """For each part, the onset and length of its notes."""
    parsed = music21.converter.parseData(quietly(metricsplit.export, score, "musicxml"), format="musicxml")
    parts = []
    for part in parsed.parts:
        notes, held = [], {}
        for note in (each for each in part.recurse().notes if each.quarterLength):  # no graces or chord symbols
            voice = None
            if isinstance(note.activeSite, music21.stream.Voice):
                voice = note.activeSite.id
            onset, length = Fraction(note.getOffsetInHierarchy(part)) / 4, Fraction(note.quarterLength) / 4
            if note.tie and note.tie.type != "start":
                first = held.pop((voice, onset))
                onset, length = first, onset - first + length
            if note.tie and note.tie.type != "stop":
                held[voice, onset + length] = onset
            else:
                notes.append((onset, length))
        parts.append(sorted(notes))
    return parts


def expected(score):
    """music21 puts a note that crosses on the staff where it is drawn."""
    staves = [[] for _ in score.staves]
    for number, staff in enumerate(score.staves):
        for voice in range(len(staff.bars[0].voices)):
            notes = (event for event in voice_events(staff, voice) if not event.rest)
            for event, times in zip(notes, heard(staff, voice), strict=True):
                drawn = staff.index if event.payload.staff is None else event.payload.staff
                staves[number - staff.index + drawn].append(times)
    return [sorted(notes) for notes in staves]


def tree_of(text, **settings):
    return etree.fromstring(quietly(metricsplit.export, score_of(text, **settings), "musicxml").encode())


@pytest.mark.parametrize("encoding", ["cut", "cycle"])
@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_fixtures(path, encoding):
    score = quietly(metricsplit.notate, metricsplit.load(path), settings={"musicxml_polymeter": encoding})
    assert read_back(score) == expected(score)


@pytest.mark.parametrize("seed", range(40))
def test_random_scores(seed):
    rng = random.Random(seed)
    piece = random_piece(rng)
    notes = sorted(note for voice in range(len(piece.voices)) for note in piece.times(voice))
    score = quietly(metricsplit.notate, piece.text, style=random_style(rng))
    if is_printable(score):
        padding = for_editors(score).staves[0].bars[0].length - score.staves[0].bars[0].length
        assert read_back(score) == [[(onset + padding, length) for onset, length in notes]]
    else:
        with pytest.raises(metricsplit.MetricsplitError, match="too short for MusicXML"):
            read_back(score)


@pytest.mark.parametrize("seed", range(30))
def test_random_polymeter(seed):
    rng = random.Random(seed)
    text = random_polymeter(rng)
    settings = {"musicxml_polymeter": rng.choice(["cut", "cycle"]), "nested_tuplets": rng.random() < 0.5}
    score = quietly(metricsplit.notate, text, settings=settings)
    assert read_back(score) == expected(score)


def test_polymeter_is_cut_at_every_bar_line_or_at_the_common_ones():
    text = "part: A;time: 3/4;2*3/4;part: B;time: 2/4;3*1/2"
    cut, cycle = tree_of(text), tree_of(text, musicxml_polymeter="cycle")
    assert [part.xpath("measure/barline/bar-style/text()") for part in cut.iter("part")] == [
        ["none", "none", "light-heavy"],
        ["none", "light-heavy"],
    ]
    assert [(len(part), len(part.xpath(".//*[@location='middle']"))) for part in cycle.iter("part")] == [(1, 1), (1, 2)]


def test_one_warning_where_the_format_falls_short():
    with pytest.warns(metricsplit.MetricsplitWarning, match="no polymeter") as caught:
        metricsplit.export(score_of("part: A;time: 3/4;3;part: B;time: 2/4;3"), "musicxml")
    assert len(caught) == 1
    metricsplit.export(score_of("part: A;time: 3/4;3;part: B;time: 6/8;3"), "musicxml")


def test_nested_tuplets_are_written_in_full():
    note = tree_of("5*1/15 2*1/3").find(".//note")
    assert note.xpath("time-modification/*/text()") == ["15", "8"]
    assert [each.xpath("*/*/text()") for each in note.iter("tuplet")] == [
        ["3", "half", "2", "half"],
        ["5", "eighth", "4", "eighth"],
    ]


def test_beams_hooks_and_whole_bar_rests():
    tree = tree_of("time: 1/4;3/16 1/16 1/16 3/16 r1/4")
    assert [note.xpath("beam/text()") for note in tree.iter("note")] == [
        ["begin"],
        ["end", "backward hook"],
        ["begin", "forward hook"],
        ["end"],
        [],
    ]
    assert tree.xpath("//measure[3]/note/rest/@measure") == ["yes"]


def test_a_one_line_staff_plays_a_wood_block():
    tree = tree_of("2*1/2")
    assert tree.xpath("//staff-lines/text() | //midi-unpitched/text()") == ["77", "1"]
    assert tree.xpath("//note[unpitched]/instrument/@id") == tree.xpath("//score-instrument/@id") * 2


def test_accidentals_follow_the_key_and_the_bar():
    tree = tree_of("key: G major;1/4:F#4 1/4:F4 1/4:F4 1/2:C#5 1/4:C#5 1/4:F4 1/4:F#4")
    shown = [note.findtext("accidental") for note in tree.iter("note")]
    assert shown == [None, "natural", None, "sharp", None, "sharp", "natural", "sharp"]


def test_lyrics_have_hyphens_and_melismas():
    tree = tree_of("5*1/4;lyrics: hal-le-lu _ ja")
    assert tree.xpath("//syllabic/text()") == ["begin", "middle", "end", "single"]
    assert tree.xpath("//lyric[extend]/text/text()") == ["lu"]


def test_text_stays_text():
    tree = tree_of("title: <b>&amp</b> ]]>\x01;part: <!--;1/4;lyrics: <i>")
    assert tree.xpath("//work-title/text() | //part-name/text() | //lyric/text/text()") == [
        "<b>&amp</b> ]]>\ufffd",
        "<!--",
        "<i>",
    ]


def test_divisions_stay_small_by_changing_from_bar_to_bar():
    tree = tree_of("time: 1/4;" + " ".join(f"{prime}*1/{4 * prime}" for prime in (7, 11, 13, 17, 19, 23)))
    assert max(map(int, tree.xpath("//divisions/text()"))) < 1000


def test_validation_finds_what_the_schema_forbids():
    document = metricsplit.export(score_of("1"), "musicxml")
    with pytest.raises(metricsplit.MetricsplitError, match="valid MusicXML"):
        list(validated([document.replace("<type>whole", "<type>entire")]))


def test_the_archive_holds_the_same_score():
    score = score_of("title: T;3*1/3")
    archive = zipfile.ZipFile(io.BytesIO(metricsplit.export(score, "mxl")))
    name = etree.fromstring(archive.read("META-INF/container.xml")).find(".//rootfile").get("full-path")
    assert archive.namelist()[0] == "mimetype"
    assert archive.read(name).decode() == metricsplit.export(score, "musicxml")
