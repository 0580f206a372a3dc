"""Scores that come through music21, which also judges the result."""

import io
import zipfile
from collections import Counter
from fractions import Fraction as F

import music21
import pytest

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions

SONG = """title: Song
part: Voice
time: 3/4
pickup: 1/8
key: A minor
tempo: 1/4 = 72
1/8:E4!p | (1/4:A4 1/8:B4) r1/8 3*1/12:C5!staccato | {D5} 3/4:C5+E5~ |
time: 2/4
1/4 1/4:G#4!fermata |
lyrics: Oh, sing-ing all the day long now
voice:
r1/8 1/2:C4 1/4:D4
"""


def read(content, name):
    return read_data(content if isinstance(content, bytes) else content.encode(), name, ReadOptions())


def musicxml(notes, divisions=1, before=""):
    return f"""<?xml version="1.0"?>{before}<score-partwise>
<part-list><score-part id="P"><part-name>&amp;</part-name></score-part></part-list><part id="P"><measure number="1">
<attributes><divisions>{divisions}</divisions></attributes>{notes}</measure></part></score-partwise>"""


def note(duration, more=""):
    return f"<note><pitch><step>C</step><octave>4</octave></pitch><duration>{duration}</duration>{more}</note>"


def archive(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("score.xml", content)
    return buffer.getvalue()


def sounding(score):
    """The onset, length and pitch of every note, with ties joined."""
    found = []
    for part in score.parts:
        tied = {}
        for element in part.flatten().notes.getElementsNotOfClass("Harmony"):
            start, length = F(element.offset), F(element.quarterLength)
            for head in getattr(element, "notes", [element]) if length else ():
                if waiting := tied.get((head.pitch.nameWithOctave, start)):
                    whole = waiting.pop(0)
                else:
                    found.append(whole := [start, 0, head.pitch.nameWithOctave])
                whole[1] += length
                if head.tie and head.tie.type != "stop":
                    tied.setdefault((whole[2], start + length), []).append(whole)
    return Counter(map(tuple, found))


@pytest.mark.filterwarnings("ignore::metricsplit.MetricsplitWarning")
@pytest.mark.parametrize(
    "work",
    [
        "bach/bwv66.6",
        "bach/bwv269",
        "bach/bwv366.krn",
        "bach/bwv846",
        "chopin/mazurka06-2",
        "mozart/k155/movement2",
        "schoenberg/opus19/movement2",
        "ryansMammoth/AcaciaReel",
    ],
)
def test_corpus_scores_are_respelled_with_every_note_intact(work):
    path = music21.corpus.getWork(work)
    original = music21.converter.parse(path, forceSource=True, storePickle=False)
    assert sounding(metricsplit.to_music21(metricsplit.load(path))) == sounding(original)


@pytest.mark.parametrize("format", ["musicxml", "mxl"])
def test_our_own_export_keeps_everything(format):
    score = metricsplit.notate(SONG)
    piece = read(metricsplit.export(score, format), f"song.{format}")
    again = metricsplit.export(metricsplit.notate(piece), "rhy").replace("set: pad_last_bar=false\n", "")
    assert again == metricsplit.export(score, "rhy")


def test_a_messy_spelling_is_cleaned_and_one_warning_names_what_is_lost():
    abc = 'X:1\nM:4/4\nL:1/8\nK:G\n|: "G"G-G-G-G F2- F2 | G8 | G8 :|\n'
    with pytest.warns(MetricsplitWarning, match="not carried over: chord symbols, repeats") as caught:
        piece = read(abc, "<stdin>")
    assert len(caught) == 1
    assert "1/2:G4 1/2:F#4 |" in metricsplit.export(metricsplit.notate(piece), "rhy")


def test_a_stream_without_bars_and_a_chord_that_is_tied_in_part():
    first, second = music21.chord.Chord("C4 E4", quarterLength=2), music21.chord.Chord("C4 F4", quarterLength=2)
    first[0].tie, second[0].tie = music21.tie.Tie("start"), music21.tie.Tie("stop")
    stream = music21.stream.Stream()
    stream.append([first, second])
    found = sounding(metricsplit.to_music21(metricsplit.from_music21(stream)))
    assert set(found) == {(0, 4, "C4"), (0, 2, "E4"), (2, 2, "F4")}


def test_rounded_durations_are_read_as_their_tuplets():
    triplet = "<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
    notes = "".join(note(length, triplet + "</time-modification>") for length in (85, 86, 85)) + note(768)
    with pytest.warns(MetricsplitWarning, match="rounded"):
        piece = read(musicxml(notes, 256), "a.xml")
    assert [event.duration for event in piece.parts[0].voices[0].events] == [F(1, 12)] * 3 + [F(3, 4)]


def test_an_external_entity_is_never_read(tmp_path):
    (tmp_path / "private").write_text("private words")
    declaration = f'<!DOCTYPE score-partwise [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    with pytest.raises(MetricsplitError, match="entities") as caught:
        read(musicxml(note(4), before=declaration).replace("&amp;", "&e;"), "a.xml")
    assert "private words" not in str(caught.value)


LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        (musicxml("", before=f'<!DOCTYPE x [<!ENTITY e0 "ha">{LAUGHS}]>').replace("&amp;", "&e9;"), "a.xml", "entit"),
        (musicxml(note(4))[:-30], "a.xml", r"a\.xml:3:\d+: this is not well-formed"),
        (musicxml(note(10**12)), "a.xml", "limit"),
        (musicxml("<attributes><staves>999999</staves></attributes>"), "a.xml", "limit"),
        (musicxml(note(4).replace(">C<", ">Q<")), "a.xml", "bar 1: step 'Q'"),
        ("<html/>", "a.xml", "not a MusicXML score"),
        (archive(musicxml(note(4)))[:-30], "a.mxl", "archive is damaged"),
        (archive(b" " * 65 * 2**20), "a.mxl", "unpacked bytes"),
        ("X:1\nL:1/8\nK:C\nC999999999|", "a.abc", r"a\.abc:4:2: over the limit"),
        ("", "a.abc", r"a\.abc: this"),
        ("hello", "a.krn", r"a\.krn: this"),
        ("**kern\n4c\n4\n*-\n", "a.krn", r"a\.krn:3:1: this cannot be read"),
    ],
    ids=range(12),
)
def test_refusals_name_their_cause(content, name, words):
    with pytest.raises(MetricsplitError, match=words):
        read(content, name)


@pytest.mark.parametrize("voices", ["1/2:A4 1/4;voice:;5/8:A4", "1/4:A4 1/4:C5;voice:;5/16:C5"])
def test_a_tie_stays_in_its_voice_when_another_has_the_same_pitch(voices, tmp_path):
    score = metricsplit.notate(f"time: 2/4;{voices}".replace(";", "\n"))
    metricsplit.save(score, tmp_path / "a.musicxml")
    again = metricsplit.notate(metricsplit.load(tmp_path / "a.musicxml"))
    assert metricsplit.export(again, "text") == metricsplit.export(score, "text")
