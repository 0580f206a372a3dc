"""Streams from music21 and to it. Its own reading of them is the judge."""

import random
from collections import Counter
from fractions import Fraction as F

import music21
import pytest
from scores import random_score
from support import quietly, score_of

import metricsplit
from metricsplit import MetricsplitWarning

WHOLE_SCORE = """title: Song;composer: Nobody
part: Clarinet;instrument: clarinet in Bb;time: 3/4;pickup: 1/4;key: Eb major;tempo: 1/4 = 72
1/4:Eb4!p |: (1/4:G4!< 1/4:Bb4) 1/4:Ct5!f!trill | 1/2:Eb5!fermata :| 1/4:D5!"dolce" | 3/4:Eb5!x |
lyrics: Oh, sing-ing all the day long;verse:;lyrics: Ah, ring-ing all the night long
part: Piano;instrument: piano;time: 3/4;pickup: 1/4;key: Eb major
r1/4 | 3/4:G4+Bb4!arpeggio | 1/2:G4 1/4:F4 | 3/4:G4
staff:
r1/4 | 3/4:Eb3 | 3/4:Eb3 | 3/4:Eb2"""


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


def parsed(work):
    return music21.converter.parse(music21.corpus.getWork(work), forceSource=True, storePickle=False)


def rhy(music):
    return metricsplit.export(metricsplit.notate(music), "rhy")


@pytest.mark.parametrize("work", ["bach/bwv269", "bach/bwv366.krn", "schoenberg/opus19/movement2"])
def test_a_stream_goes_there_and_back_with_every_note(work):
    original = parsed(work)
    assert sounding(metricsplit.to_music21(quietly(metricsplit.from_music21, original))) == sounding(original)


def test_a_whole_score_goes_there_and_back():
    score = score_of(WHOLE_SCORE)
    again = rhy(metricsplit.from_music21(metricsplit.to_music21(score)))
    assert again.replace(' ""', "") == rhy(score)  # music21 does not keep where a line of lyrics ends


def test_parts_that_have_drifted_apart_in_music21_come_together():
    score = music21.stream.Score()
    for tune in ("c2 d2 e1", "C2 D4 E1"):
        part = music21.stream.Part()
        for bar in (tune[:5], tune[6:]):
            measure = music21.stream.Measure(number=len(part) + 1)
            measure.append(list(music21.converter.parse(f"tinyNotation: {bar}", makeNotation=False).notes))
            part.append(measure)
        part[0].timeSignature = music21.meter.TimeSignature("4/4")
        score.insert(0, part)
    assert [part[1].offset for part in score.parts] == [4, 3]
    with pytest.warns(MetricsplitWarning, match="bar 1 does not add up"):
        piece = metricsplit.from_music21(score)
    assert {(4, 4, "E4"), (4, 4, "E3")} <= set(sounding(metricsplit.to_music21(piece)))


@pytest.mark.parametrize("seed", range(4))
def test_each_measure_stands_at_the_time_of_its_bar(seed):
    score = quietly(metricsplit.notate, random_score(random.Random(seed)).text)
    for staff, part in zip(score.staves, quietly(metricsplit.to_music21, score).parts, strict=True):
        starts = [4 * sum(bar.length for bar in staff.bars[:index]) for index in range(len(staff.bars))]
        assert [F(measure.offset) for measure in part.getElementsByClass("Measure")] == starts


def test_a_stream_without_bars_and_a_chord_that_is_tied_in_part():
    first, second = music21.chord.Chord("C4 E4", quarterLength=2), music21.chord.Chord("C4 F4", quarterLength=5)
    first[0].tie, second[0].tie = music21.tie.Tie("start"), music21.tie.Tie("stop")
    stream = music21.stream.Stream()
    stream.append([first, second])
    found = sounding(metricsplit.to_music21(metricsplit.from_music21(stream)))
    assert set(found) == {(0, 7, "C4"), (0, 2, "E4"), (2, 5, "F4")}


def test_measures_that_stand_apart_keep_their_offsets():
    part = music21.stream.Part()
    for offset, name in ((0, "C4"), (12, "D4")):
        part.insert(offset, music21.stream.Measure([music21.note.Note(name, quarterLength=4)]))
    assert set(sounding(metricsplit.to_music21(metricsplit.from_music21(part)))) == {(0, 4, "C4"), (12, 4, "D4")}


def test_one_warning_names_what_is_lost():
    stream = music21.converter.parse("tinyNotation: 2/4 c4 d4")
    first, second = stream.recurse().notes
    first.articulations.append(music21.articulations.Doit())
    stream.insert(0, music21.expressions.TrillExtension(first, second))
    with pytest.warns(MetricsplitWarning, match="not carried over: Doit objects, trill lines") as caught:
        metricsplit.from_music21(stream)
    assert len(caught) == 1


def part_of(*names):
    part = music21.stream.Part()
    part.append([music21.note.Note(name) for name in names])
    return part


def test_a_late_part_and_notes_beside_the_parts_keep_their_offsets():
    score = music21.stream.Score()
    score.insert([0, part_of("C4"), 2, part_of("D4"), 1, music21.note.Note("E4")])
    score.insert(3, music21.stream.Stream([music21.note.Note("F4")]))
    found = sounding(metricsplit.to_music21(metricsplit.from_music21(score)))
    assert set(found) == {(0, 1, "C4"), (2, 1, "D4"), (1, 1, "E4"), (3, 1, "F4")}


def test_signs_in_the_score_itself_hold_for_its_parts():
    score = music21.stream.Score([part_of("C4"), part_of("D4")])
    for sign in (music21.meter.TimeSignature("3/4"), music21.key.Key("D"), music21.tempo.MetronomeMark(number=90)):
        score.insert(0, sign)
    text = metricsplit.export(metricsplit.notate(metricsplit.from_music21(score)), "rhy")
    assert [text.count(each) for each in ("time: 3/4", "key: D major", "= 90")] == [2, 2, 1]


def test_an_octave_line_that_transposes_moves_its_notes_in_a_copy():
    part = part_of("C4", "D4", "E4", "F4")
    part.insert(0, music21.spanner.Ottava(part.notes[0], part.notes[2]))
    text = metricsplit.export(metricsplit.notate(metricsplit.from_music21(part)), "rhy")
    assert "1/4:C5!8va 1/4:D5 1/4:E5!/8 1/4:F4" in text
    assert part.notes[0].nameWithOctave == "C4"
