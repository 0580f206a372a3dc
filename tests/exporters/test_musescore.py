"""MuseScore's own format, opened and saved again by MuseScore 3 and 4."""

import random
import re
import warnings
from fractions import Fraction
from math import prod

import musescore
import pytest
from lxml import etree
from rhythms import random_durations
from scores import random_score
from support import FIXTURES, quietly, score_of

import metricsplit
from metricsplit import MetricsplitWarning
from metricsplit.timing.playing import played_voices
from metricsplit.timing.repeats import Passage

VALUES = dict(zip(["breve", "whole", "half", "quarter", "eighth"], (Fraction(2, 2**n) for n in range(5)), strict=True))
GRACES = "acciaccatura | appoggiatura | grace4 | grace16 | grace32"
# What MuseScore 3 says of any file, and as it fits a line to its notes or to the end of the score.
HARMLESS = re.compile(r"QStandardPaths|convert <|to <|success!|ticks changed|no segment for tick")


def saved(version, scores, folder, suffix=".mscx"):
    """What MuseScore makes of each, which it must open with no complaint."""
    jobs = [(folder / f"{index}.mscz", folder / f"{index}{suffix}") for index in range(len(scores))]
    for score, (path, _) in zip(scores, jobs, strict=True):
        quietly(metricsplit.save, score, path)
    said = musescore.convert(version, jobs)
    if suffix != ".musicxml":  # whose exporter is talkative
        assert [line for line in said.splitlines() if line.strip() and not HARMLESS.search(line)] == []
    return [target for _, target in jobs]


def length_of(item):
    name = item.findtext("durationType")
    if name == "measure":
        return Fraction(item.findtext("duration"))
    value = VALUES.get(name) or Fraction(1, int(name[:-2]))
    return value * (2 - Fraction(1, 2 ** int(item.findtext("dots", "0"))))


def attacks(path):
    """The onset and pitch class of each note head that no tie leads to."""
    found = []
    for staff in etree.parse(path).iterfind("Score/Staff"):
        start = Fraction(0)
        for measure in staff.iterfind("Measure"):
            end = start
            for voice in measure.iterfind("voice"):
                now, ratios = start, []
                for item in voice:
                    if item.tag == "Tuplet":
                        ratios.append(Fraction(int(item.findtext("normalNotes")), int(item.findtext("actualNotes"))))
                    elif item.tag == "endTuplet":
                        ratios.pop()
                    elif item.tag == "location":
                        now += Fraction(item.findtext("fractions", "0"))
                    elif item.tag in ("Chord", "Rest") and not item.xpath(GRACES):
                        for note in item.xpath("Note[not(Spanner[@type='Tie']/prev)]"):
                            found.append(
                                (now, (int(note.findtext("pitch")) + float(note.findtext("tuning", "0")) / 100) % 12)
                            )
                        now += length_of(item) * prod(ratios)
                        end = max(end, now)
            start = end
    return sorted(found)


def written(score):
    """The same, by our own reckoning."""
    everything = [Passage(Fraction(0), Fraction(10**6), Fraction(0))]
    return sorted((note.start, note.key % 12) for voice in played_voices(score, everything) for note in voice.notes)


def losses(score):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MetricsplitWarning)
        metricsplit.export(score, "mscz")
    assert len(caught) <= 1
    return "".join(each.message.problem for each in caught)


def keeps_its_time(score):
    return "5/12" not in losses(score) and not any(
        bar.upbeat and 64 % bar.length.denominator for bar in score.staves[0].bars
    )


@musescore.VERSIONS
def test_every_fixture_has_its_notes_at_their_times_or_a_warning(version, tmp_path):
    scores = [quietly(metricsplit.notate, metricsplit.load(path)) for path in FIXTURES]
    exact = []
    for path, score, result in zip(FIXTURES, scores, saved(version, scores, tmp_path), strict=True):
        assert len(attacks(result)) == len(written(score)), path.name
        if keeps_its_time(score):
            assert attacks(result) == written(score), path.name
            exact.append(path.stem)
    assert {"tuplets", "piano-piece", "polymeter-don-giovanni"} <= set(exact)


@musescore.VERSIONS
def test_random_whole_scores(version, tmp_path):
    rng = random.Random(3)
    scores = [quietly(metricsplit.notate, random_score(rng).text) for _ in range(12)]
    for score, result in zip(scores, saved(version, scores, tmp_path), strict=True):
        assert len(attacks(result)) == len(written(score))
        assert attacks(result) == written(score) or not keeps_its_time(score)


@musescore.VERSIONS
def test_nested_tuplets_are_played_at_their_times(version, tmp_path):
    rng = random.Random(1)
    durations = [each for _ in range(12) for each in random_durations(rng, Fraction(3, 4))]
    durations += [Fraction(1, 6), *[Fraction(1, 30)] * 5, Fraction(1, 6), Fraction(1, 4)]
    score = metricsplit.notate(durations, "3/4", pitches=[60, 62])
    assert "3:2{ 4 5:4{" in metricsplit.export(score, "text")
    [played] = saved(version, [score], tmp_path, ".mid")
    for (heard, _), (meant, _) in zip(musescore.struck(played), written(score), strict=True):
        assert abs(heard - meant) <= Fraction(2, 1920)


EVERYTHING = """title: A <b>title</b> & more;composer: Anon.;tempo: Andante 1/4 = 72;time: 7/8;key: F major
group: Winds;part: Clarinet;instrument: clarinet in Bb
|: (1/8:C5!p!<!trill!chord=Dm7/A 1/8:Ct5 1/4:F5)!gliss 3/8:G5!f!fermata!roll!"<i>pizz.</i>";ending: 1;7/8 :|
ending: 2;{(G5} 7/8:F5)!mordent ||;mark: A;[7*1/8:C6]!8va!/8;lyrics: Hal-le-lu _;verse:;lyrics: one two
group:;part: Piano;instrument: piano;1/2:A4+C5!tie=C5!arpeggio 1/4:G4+C5 1/8:G3!staff=2;staff:;7/8:F3!ped @!/ped
part: Drums;instrument: drums;1/8:hh+bd 1/8:hh+sn!ghost=sn"""


@musescore.VERSIONS
def test_instruments_marks_form_and_beams_arrive(version, tmp_path):
    score = score_of(EVERYTHING)
    assert not losses(score)
    [path] = saved(version, [score], tmp_path, ".musicxml")
    page = etree.parse(path)
    expected = [
        "//work-title = 'A <b>title</b> & more' and //creator[@type='composer'] = 'Anon.'",
        "count(//part) = 3 and //part[2]//staves = 2 and //group-symbol = 'bracket'",
        "//part[1]//transpose/chromatic = -2 and //part[1]//fifths = 1 and //midi-program = 72",
        "//part[1]/measure[1]/note[1]/pitch[step = 'D' and octave = 5] and //accidental = 'quarter-sharp'",
        "//sound/@tempo = 72 and //words[contains(., 'Andante')] and //words = '<i>pizz.</i>'",
        "count(//slur) = 4 and count(//wedge) = 2 and count(//pedal) = 2 and count(//octave-shift) = 2",
        "//part[1]/measure[4]/note[7]/pitch[step = 'D' and octave = 6]",
        "//dynamics/p and //trill-mark and //mordent and //fermata and //tremolo and //slide and //arpeggiate",
        "//harmony[root/root-step = 'E' and kind = 'minor-seventh' and bass/bass-step = 'B']",
        "count(//part[1]//repeat) = 2 and count(//part[1]//ending[@type = 'start']) = 2 and //rehearsal = 'A'",
        "//lyric[syllabic = 'middle']/text = 'le' and //lyric[@number = 2]/text = 'two' and //lyric/extend",
        "count(//part[2]//note[tie/@type = 'start'][pitch/step = 'C']) = 1 and //note[staff = 2][voice = 1]",
        "count(//note[unpitched][notehead = 'x']) = 2 and //midi-unpitched = 39",
        "count(//part[1]/measure[4]/note[beam = 'continue']) = 5",
    ]
    assert [path for path in expected if not page.xpath(path)] == []


@pytest.mark.parametrize(
    ("text", "lost"),
    [
        ("time: 5/12;5*1/12", "5/12"),
        ("part: A;time: 3/4;3/2;part: B;time: 2/4;3/2", "polymeter"),
        ("set: beams_at_rests=stemlet;1/8 r1/8 1/8 1/8", "stemlets"),
        ("set: beam_thickness=0.3;1", "beam_thickness"),
        (";voice:;".join(f"1:{60 + 2 * voice}" for voice in range(5)), "fifth voice"),
        ("1/3:C4~ 2/3!< @!!", "inside a note"),
        ("1:C7!8va!/8;staff:;1:A6!staff=1", "octave line"),
        ("1:C5;staff:;1:A4!staff=1", ""),
        ("1:C4!<!> @!!", ""),
        ("1/3 3*1/9 1/3", ""),
    ],
)
def test_one_warning_names_what_it_cannot_hold(text, lost):
    said = losses(score_of(text))
    assert lost in said and bool(said) == bool(lost)


def test_no_note_is_lost_to_a_fifth_voice_and_an_irrational_bar_is_played_in_time(tmp_path):
    crowded = score_of(";voice:;".join(f"r{voice + 1}/8 1/8:{60 + 2 * voice}" for voice in range(6)))
    irrational = score_of("tempo: 60;time: 5/12;5*1/12;time: 1/4;1/4")
    first, second = saved(3, [crowded, irrational], tmp_path)
    assert attacks(first) == written(crowded)
    assert [time for time, _ in attacks(second)] == [Fraction(n, 8) for n in range(6)]
    assert [float(each.text) for each in etree.parse(second).iterfind(".//Tempo/tempo")] == [1.5, 1]


def test_a_glissando_from_the_last_note_is_a_fall(tmp_path):
    [path] = saved(3, [score_of("1/2:C5!gliss 1/2:G5!gliss r1")], tmp_path)
    assert etree.parse(path).xpath("count(//Glissando)=1 and //Chord[Note/pitch=79]/ChordLine/subtype=1")


def test_a_crossing_note_is_drawn_by_the_octave_line_of_the_staff_that_it_crosses_to(tmp_path):
    score = score_of("1/2:C7!8va!/8 1/2:E3!staff=2;staff:;1/4:A6!staff=1 1/4:C3 1/2:C1!8vb!/8")
    [path] = saved(3, [score], tmp_path)
    assert etree.parse(path).xpath("//Chord[staffMove]/Note/pitch/text()") == ["64", "81"]


def test_long_credits_are_wrapped_in_a_taller_frame(tmp_path):
    [path] = saved(3, [score_of(f"composer: A;arranger: {'word ' * 20};1")], tmp_path)
    frame = etree.parse(path).find(".//VBox")
    assert len(frame.findtext("Text/text").splitlines()) == 4 and frame.findtext("height") == "21"
