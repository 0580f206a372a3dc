"""MIDI files that mido writes, and our own."""

import random
import warnings
from fractions import Fraction as F
from itertools import pairwise

import pytest
from midi_files import midi, notes, read, signature, text
from mido import MetaMessage

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning


@pytest.mark.parametrize(
    "rhythm",
    [
        "title: Étude\nkey: Bb\ntempo: 72\ntime: 3/4\npickup: 1/8\n1/8:Bb4 1/4:D5+F5 r1/8 3*1/24 1/4 | time: 6/8\n3/4",
        "pickup: 1/12\n1/12 1/7 6/7 r1 r1",
        "part: Wood\n5*1/20 3/4\npart: Claves\nr1/3 2/3",
    ],
)
def test_our_export_reads_back_as_the_same_score(rhythm):
    score = metricsplit.notate(rhythm)
    assert metricsplit.notate(read(metricsplit.export(score, "midi"))) == score


@pytest.mark.filterwarnings("ignore:.*just before the next")
@pytest.mark.parametrize("seed", range(30))
def test_random_exports_read_back_to_the_same_rhythm(seed):
    chance = random.Random(seed)

    def divided(length, depth):
        if not depth:
            return [f"{chance.choice(['', '', '', 'r'])}{length}"]
        shares = [chance.randint(1, 3) for _ in range(chance.randint(1, 3))]
        return [word for share in shares for word in divided(length * share / sum(shares), depth - 1)]

    voices = [" ".join(["1/4", *divided(F(3, 4), 1), *divided(F(1), 2)]) for _ in range(chance.randint(1, 2))]
    score = metricsplit.notate("\nvoice:\n".join(voices))
    assert notes(read(metricsplit.export(score, "midi"))) == notes(score)


@pytest.mark.parametrize("count", [7, 9, 11, 13])
@pytest.mark.parametrize("rounding", [round, int])
def test_rounded_ticks_are_read_as_their_tuplet(count, rounding):
    ticks = [rounding(480 * index / count) for index in range(count + 1)]
    with pytest.warns(MetricsplitWarning, match="tuplets"):
        piece = read(midi([(start, end, 60) for start, end in pairwise(ticks)]))
    assert notes(piece) == [[(F(index, 4 * count), F(1, 4 * count), [60]) for index in range(count)]]


def test_a_release_one_tick_early_is_no_rest():
    with pytest.warns(MetricsplitWarning):
        assert text(read(midi([(0, 479, 60), (480, 719, 62), (720, 1919, 64)]))) == text("1/4 1/8 5/8")


def test_channels_of_a_type_0_file_are_parts_and_drums_are_one_kit():
    score = metricsplit.notate(
        read(midi([(0, 960, 60, 0), (0, 480, 40, 1), (0, 240, 36, 9), (240, 480, 38, 9)], type=0))
    )
    assert [staff.instrument.name for staff in score.staves] == ["", "", "drums"]


def test_chords_and_overlaps():
    piece = read(midi([(0, 960, 64), (0, 960, 67), (480, 1440, 60), (960, 1920, 65)]))
    assert notes(piece) == [[(0, F(1, 2), [64, 67]), (F(1, 2), F(1, 2), [65])], [(F(1, 4), F(1, 2), [60])]]


def test_two_hands_get_two_staves_and_a_pile_of_notes_gets_more():
    assert read(midi([(0, 1920, 40), (0, 480, 76), (480, 960, 77)])).parts[0].staff_count == 2
    pile = read(midi([(120 * index, 1920, 60 + index) for index in range(9)]))
    assert [len(staff.bars[0].voices) for staff in metricsplit.notate(pile).staves] == [4, 4, 1]


def test_meter_and_tempo_changes():
    conductor = [signature(0, 3, 4), signature(1920, 6, 8), (1920, MetaMessage("set_tempo", tempo=750_000))]
    written = metricsplit.export(metricsplit.notate(read(midi(conductor, [(0, 1920, 60), (1920, 3360, 62)]))), "rhy")
    directives = [line for line in written.splitlines() if line.startswith(("time", "tempo"))]
    assert directives == ["time: 3/4", "time: 1/4", "time: 6/8", "tempo: 1/4 = 80"]


def performance(ticks_a_quarter, seed=3):
    """Eight bars of a melody over chords, unsteady and detached, and the notes that it means."""
    chance, entries, melody, now = random.Random(seed), [], [], F(0)
    for value in map(F, ["1/4", "1/8", "1/8", "3/8", "1/8"] * 8):
        melody.append((now, value, [72 + len(melody) % 5]))
        now += value
    chords = [(F(bar), F(1), [43, 47, 50]) for bar in range(8)]
    for onset, duration, keys in melody + chords:
        for key in keys:
            start = 20 + int(4 * onset * ticks_a_quarter) + chance.randint(-30, -5)
            entries.append(
                (max(0, start), start + int(4 * duration * ticks_a_quarter * chance.uniform(0.9, 1.04)), key)
            )
    return midi(entries), [melody, chords]


@pytest.mark.parametrize(
    ("ticks", "given", "source"), [(480, None, "click"), (593, None, "estimated"), (593, 95, "tempo")]
)
def test_playing_is_refused_by_convert_and_read_by_quantize(ticks, given, source):
    data, meant = performance(ticks)
    with pytest.raises(MetricsplitError, match="metricsplit quantize"):
        read(data)
    piece, report = metricsplit.quantize(data, name="take.mid", tempo=given)
    assert (notes(piece), report.source) == (meant, source)


def test_a_sequencer_s_gaps_are_kept_by_convert_and_closed_by_quantize():
    data = midi([(480 * index, 480 * index + 432, 60) for index in range(4)])
    with pytest.warns(MetricsplitWarning, match="quantize"):
        assert notes(read(data))[0][0][1] == F(9, 40)
    assert text(metricsplit.quantize(data).piece) == "4 4 4 4"


def test_every_truncation_is_refused():
    data = midi([signature(0, 3, 4)], [(0, 480, 60), (480, 960, 62)])
    for length in range(len(data)):
        with pytest.raises(MetricsplitError, match=r"a\.mid: this"):
            read(data[:length])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (midi([(0, 1, 60)], type=2), "type 2"),
        (midi([signature(0, 3, 4)]), "no notes"),
        (midi([(0, 2**28 - 1, 60)], quarter=1), "limit of 500,000 for bars"),
        (midi([(index * 120, 48_000, index) for index in range(60, 128)]), "overlapping notes"),
        (b"MThd" + bytes(9 * 2**20), "bytes in a MIDI file"),
    ],
    ids=range(5),
)
def test_refusals_name_their_cause(data, words):
    with pytest.raises(MetricsplitError, match=words):
        read(data)


def test_damaged_files_give_a_score_or_our_own_error():
    chance, outcomes = random.Random(5), set()
    whole = metricsplit.export(metricsplit.notate("time: 3/4\ntempo: 80\nkey: D\n1/4:C4+E4 3*1/12 r1/8 7/8"), "midi")
    for _ in range(150):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            with warnings.catch_warnings(action="ignore", category=MetricsplitWarning):
                piece = read(bytes(data))
                sounding = [
                    [each.duration for each in v.events if not each.rest] for p in piece.parts for v in p.voices
                ]
                if all(sum(e.duration for e in v.events) < 20 for p in piece.parts for v in p.voices):
                    assert [[duration for _, duration, _ in voice] for voice in notes(piece)] == sounding
                    outcomes.add("score")
        except MetricsplitError:
            outcomes.add("error")
    assert outcomes == {"score", "error"}
