"""Arbitrary times on a fixed clock: nothing moves beyond the bound, and nothing lighter would do."""

import random
from fractions import Fraction as F
from itertools import accumulate, pairwise, product

import pytest
from typer.testing import CliRunner

import metricsplit
from metricsplit import Bracket, MetricsplitError, MetricsplitWarning, Note, Part, Rest, quantize
from metricsplit.cli import app
from metricsplit.piece import Tempo

FAMILIAR = {(3, 2), (5, 4), (6, 4), (7, 4), (2, 3), (4, 3), (5, 3), (7, 6), (4, 5)}


def spelled(piece):
    return metricsplit.export(metricsplit.notate(piece), "text").strip()


def notes(piece, part=0):
    voices = metricsplit.timeline(piece).parts[part].voices
    return sorted((event for voice in voices for event in voice if not event.rest), key=lambda event: event.onset)


def ratios(piece):
    def within(items):
        for item in items:
            if isinstance(item, Bracket):
                yield item.actual, item.normal
                yield from (("nested", *ratio) for ratio in within(item.items))

    bars = [bar for staff in metricsplit.notate(piece).staves for bar in staff.bars]
    return {ratio for bar in bars for line in bar.voices for ratio in within(line)}


def scattered(seed, count=16):
    chance = random.Random(seed)
    return list(accumulate(F(700 + round(10_000 * chance.expovariate(3)), 10_000) for _ in range(count)))


@pytest.mark.parametrize(("seed", "time"), list(enumerate(["4/4", "3/4", "6/8", "7/8", "2/2", "3/8 2/4"])))
@pytest.mark.parametrize("bound", [10, 50])
def test_every_onset_stays_within_the_bound_under_familiar_brackets(seed, time, bound):
    times = scattered(seed)
    piece, report = quantize(times, time, tempo=80, max_error=f"{bound}ms")
    errors = [abs(3 * note.onset - given) for note, given in zip(notes(piece), times, strict=True)]
    assert max(errors) <= F(bound, 1000)
    assert (report.mean_error, report.largest_error) == pytest.approx((sum(errors) / len(errors), max(errors)))
    assert ratios(piece) <= FAMILIAR


@pytest.mark.parametrize("seed", range(3))
def test_the_ends_of_overlapping_notes_stay_within_the_bound_too(seed):
    chance = random.Random(seed)
    rows = [(start, start + F(chance.randint(30, 900), 1000), 60 + n) for n, start in enumerate(scattered(seed, 10))]
    table = "onset (s),end (s),pitch\n" + "".join(f"{float(a):.4f},{float(b):.4f},{key}\n" for a, b, key in rows)
    piece = quantize(table, tempo=60, max_error="25ms").piece
    found = [each for part in range(len(piece.parts)) for each in notes(piece, part)]
    written = {pitch.midi: note for note in found for pitch in note.payload.pitches}
    for start, end, key in rows:
        assert abs(4 * written[key].onset - start) <= F(1, 40)
        assert abs(4 * (written[key].onset + written[key].duration) - end) <= F(1, 40)


@pytest.mark.parametrize("seed", range(6))
def test_no_other_choice_of_plain_places_is_lighter_or_as_light_and_nearer(seed):
    def merit(onsets):
        durations = [later - earlier for earlier, later in pairwise([*onsets, F(1, 2)])]
        [best] = metricsplit.alternatives(durations, "2/4", k=1)
        return best.cost, sum(abs(at - given / 4) for at, given in zip(onsets, times, strict=True))

    chance = random.Random(seed)
    times = [F(0), *(F(chance.randint(start, start + 450), 1000) for start in (100, 750, 1400))]
    choices = [[F(n, 64) for n in range(32) if abs(F(n, 16) - time) <= F(1, 20)] for time in times]
    piece = quantize(times, "2/4", tempo=60, max_error="50ms", tuplets="none", shortest="1/64").piece
    assert merit([note.onset for note in notes(piece)]) == min(map(merit, product(*choices)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("seconds: 0 0.34 0.66 1.01 1.19 1.41 1.6 1.81 2", "3:2{ 8 8 8 } 5:4{ 16 16 16 16 16 } 2"),
        ("seconds: 0 0.67 1.33 2", "3:2{ 4 4 4 } 2"),
        ("seconds: 1.02 3.99", "r4 2. | 1"),
        ("seconds: -0.02 2", "2 2"),
        ("seconds: -0.51 0.01", "r8 8 | 1"),
        ("pickup: 1/8\nseconds: -0.51 0.01", "8 | 1"),
        ("beats: 0 0.5 1.5 1.8\nseconds: 0.01 0.26 1.01 1.5", "8 4 8 2"),
        ("0.247 r0.004 0.25 r0.499", "4 4 r2"),
    ],
)
def test_known_spellings(text, expected):
    assert spelled(quantize(text, tempo=60, max_error="25ms").piece) == expected


def test_the_command_keeps_the_tempo_and_reports_the_errors():
    result = CliRunner().invoke(app, ["quantize", "-e", "tempo: 60; seconds: 0 0.51 0.98", "--max-error", "30ms"])
    assert "tempo: 1/4 = 60\n1/8 1/8 3/4" in result.stdout
    assert "tempo 1/4 = 60, as given; mean error 10.0 ms, largest 20.0 ms" in result.stderr


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        ("seconds: 0 0.3 0.5", {"tuplets": "none", "shortest": "1/16"}, "note 2, at 0.300 s in bar 1"),
        ("part: Horn\n1/4 0.0771", {"tuplets": "3", "shortest": "1/8"}, "the end of note 2 of Horn"),
        ("pickup: 1/8\nseconds: -2 0", {}, "note 1, at -2.000 s, comes before the pickup"),
    ],
)
def test_an_impossible_bound_names_the_note(text, settings, words):
    with pytest.raises(MetricsplitError, match=words):
        quantize(text, tempo=60, max_error="25ms", **settings)


@pytest.mark.parametrize("setting", [{"max_error": bad} for bad in ("0.025", "0ms", "-1/64", "11s", "fast")])
def test_senseless_bounds_are_refused(setting):
    with pytest.raises(MetricsplitError, match="largest error"):
        quantize([0, 1], **setting)


def test_parts_that_strike_together_stay_together():
    text = "tempo: 60\npart: A\nseconds: 0 0.2 0.4 0.6 0.8 1\npart: B\nseconds: 0 0.8 1"
    piece = quantize(text, max_error="60ms").piece
    assert notes(piece, 0)[4].onset == notes(piece, 1)[1].onset
    alone = quantize("tempo: 60\nseconds: 0 0.8 1", max_error="60ms").piece
    assert notes(alone)[1].onset != notes(piece, 1)[1].onset


def test_a_list_gives_durations_if_it_is_said_to():
    lengths = [0.2513, 0.124, -0.126, 0.499]
    assert spelled(quantize(lengths, durations=True, max_error="1/64").piece) == "4 8 r8 2"
    in_seconds = [4 * length for length in lengths]
    assert spelled(quantize(in_seconds, durations=True, unit="s", tempo=60, max_error="20ms").piece) == "4 8 r8 2"


def test_signs_and_directions_move_with_their_notes():
    first = Note(0.2541, 60, marks=["<"])
    second = Note(0.2432, 48, marks=["!", '"pizz."', "clef: bass", "key: D"])
    piece = quantize([Part("Cello", [first, second, Rest(0.5027)])], max_error="1/64").piece
    [part] = piece.parts
    assert spelled(piece).endswith("4 4 r2")
    assert [change.at for change in part.changes] == [F(1, 4)] * 2
    signs = {direction.mark.kind: direction.at for direction in metricsplit.notate(piece).staves[0].bars[0].directions}
    assert signs == {"crescendo": 0, "hairpin_stop": F(1, 4), "words": F(1, 4)}


def test_the_bound_holds_at_the_tempos_that_are_on_the_page():
    piece = quantize("tempo: 240\n0.2571\ntempo: 30\n0.25 0.1213 0.3714", max_error="25ms").piece
    [moved] = [change.at for change in piece.parts[0].changes if change.at and isinstance(change.sign, Tempo)]
    onsets = [note.onset for note in notes(piece)]
    assert moved == onsets[1] != F("0.2571")
    for onset, since in zip(onsets[1:], ["0", "0.25", "0.3713"], strict=True):
        assert abs(moved + 8 * (onset - moved) - F("0.2571") - 8 * F(since)) <= F(1, 40)


def test_decimals_are_taken_at_face_value():
    assert not ratios(quantize("0.13 0.77 0.31").piece)
    drifting = quantize("0.333 " * 30 + "0.2371", tempo=60, max_error="10ms").piece
    assert abs(notes(drifting)[-1].onset - 30 * F("0.333")) <= F(1, 400)
    with pytest.warns(MetricsplitWarning, match="as 1/3"):
        assert spelled(quantize("0.33 0.33 0.33 |").piece) == "3:2{ 2 2 2 }"


@pytest.mark.parametrize(
    ("text", "tuplets", "kept", "allowed"),
    [
        ("time: 3/4\n5*1/20 1/2", "none", ["0", "1/4"], set()),
        ("1/4 5*1/20 1/2 | 1", "3", ["0", "1/4", "1/2", "1"], {(3, 2)}),
        ("3*1/6 5*1/20 1/8 1/8", "3", ["0", "1/6", "1/3", "1/2", "3/4", "7/8"], {(3, 2)}),
        ("time: 6/8\n3/16 3/16 5*3/40 | 3/4", "none", ["0", "3/16", "3/8", "3/4"], set()),
    ],
)
def test_forbidding_a_tuplet_moves_only_the_notes_inside_it(text, tuplets, kept, allowed):
    piece = quantize(text, tuplets=tuplets).piece
    onsets = [note.onset for note in notes(piece)]
    assert len(onsets) == len(notes(text))
    assert set(map(F, kept)) <= set(onsets)
    assert ratios(piece) <= allowed
