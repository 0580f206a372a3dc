"""Rhythms are played by a seeded, unsteady player, and must be found again."""

import random
import subprocess
import sys
from fractions import Fraction as F
from itertools import accumulate, pairwise

import pytest
from typer.testing import CliRunner

import metricsplit
from metricsplit import MetricsplitError, quantize
from metricsplit.cli import app

SIMPLE = ["1/4", "1/8 1/8", "1/8 1/8", "1/16 1/16 1/16 1/16", "3/16 1/16", "1/8 1/16 1/16", "1/12 1/12 1/12"]
COMPOUND = ["3/8", "1/4 1/8", "1/8 1/8 1/8", "1/8 1/8 1/8", "1/8 1/16 1/16 1/8"]


def composed(figures, beats, seed):
    chance = random.Random(seed)
    values = [F(value) for _ in range(beats) for value in chance.choice(figures).split()]
    return list(accumulate(values, initial=F(0)))


def clock(position, beat, seconds=0.7, slowing=0.003):
    beats = float(position / beat)
    return 2 + seconds * beats * (1 + slowing * beats)


def played(positions, beat=F(1, 4), seed=0, error=0.008, **pace):
    chance = random.Random(seed)
    return [clock(position, beat, **pace) + chance.gauss(0, error) for position in positions]


def events(piece, part=0, voice=0):
    return metricsplit.timeline(piece).parts[part].voices[voice]


def onsets(piece, part=0):
    return [event.onset for event in events(piece, part) if not event.rest]


def spelled(result):
    return metricsplit.export(metricsplit.notate(result.piece), "text").strip()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("time", "beat", "figures"), [("4/4", F(1, 4), SIMPLE), ("6/8", F(3, 8), COMPOUND)])
@pytest.mark.parametrize("guide", ["beats", "tempo"])
def test_a_slowing_performance_is_read_as_written(seed, time, beat, figures, guide):
    written = composed(figures, 24, seed)
    beats = [clock(beat * count, beat) for count in range(25)] if guide == "beats" else ()
    piece, report = quantize(played(written, beat, seed), time, tempo=f"{beat}=84", beats=beats)
    assert onsets(piece) == written
    assert report.source == guide
    assert (report.tempo.beat, report.tempo.per_minute) == (beat, pytest.approx(80, abs=1))


def test_with_no_guide_a_tempo_is_estimated_and_the_report_says_so():
    written = composed(SIMPLE, 32, 7)
    piece, report = quantize(played(written, seconds=0.6, slowing=0))
    assert onsets(piece) == written
    assert str(report).startswith("tempo 1/4 = 100, estimated")


@pytest.mark.parametrize("digits", [3, 9])
@pytest.mark.parametrize("with_beats", [False, True])
def test_what_a_machine_played_comes_back_unchanged(digits, with_beats):
    values = "1/28 1/28 5/28 1/44 10/44 1/20 3/20 1/20 1/12 1/4 1/6 3/32 1/128 19/128 5/52 2/13"
    written = list(accumulate(map(F, values.split()), initial=F(0)))
    seconds = [round(float(position) * 240 / 71, digits) for position in written]
    beats = [round(count * 60 / 71, digits) for count in range(9)] if with_beats else ()
    piece, report = quantize(seconds, tempo=71, beats=beats)
    assert onsets(piece) == written
    assert not report.moved


def test_written_music_is_left_alone_unless_a_limit_forbids_it():
    rhythm = "1/10:C4 3/20:D4 r1/4 1/12 1/12 1/12 1/4"
    assert metricsplit.notate(quantize(rhythm).piece) == metricsplit.notate(rhythm)
    simple = events(quantize(rhythm, tuplets=[3], shortest="1/12").piece)
    assert [event.rest for event in simple] == [False, False, True, False, False, False, False]
    assert [event.onset for event in simple[2:]] == [F(1, 4), F(1, 2), F(7, 12), F(2, 3), F(3, 4)]
    assert simple[1].onset in (F(1, 12), F(1, 8))
    assert str(simple[1].payload.pitches[0]) == "D4"


@pytest.mark.parametrize(
    ("rhythm", "expected"),
    [
        ("3*1/12 1/32 1/32 1/16 1/8 3*1/6", "3:2{ 8 8 8 } 16 16 16 16 3:2{ 4 4 4 }"),
        ("7/32 1/32 3*1/12 1/32 7/32 1/4", "8. 16 3:2{ 8 8 8 } 16 8. 4"),
        ("31/32 1/32 1", "2~ 4.. 16 | 1"),
    ],
)
def test_a_value_that_is_too_short_moves_only_its_own_beat(rhythm, expected):
    assert spelled(quantize(rhythm, shortest="1/16")) == expected


def test_a_beat_that_is_too_full_pushes_the_next():
    assert onsets(quantize("8*1/32 3/4", shortest="1/16").piece) == [F(count, 16) for count in range(9)]


def test_measured_durations_are_accepted():
    assert spelled(quantize("0.2371 0.262 0.1283 0.121 r0.2516")) == "4 4 8 8 r4"


@pytest.mark.parametrize("seed", range(12))
def test_no_note_is_lost_and_limits_hold_whatever_is_played(seed):
    chance = random.Random(seed)
    seconds = list(accumulate(chance.choice([0.001, 0.03, 0.2, 0.5, 7]) * chance.uniform(1, 2) for _ in range(25)))
    guide = [{}, {"tempo": 90}, {"beats": [0.3, 1, 1.8]}][seed % 3]
    time = chance.choice(["4/4", "7/8", "6/8 3/4", "5/12", "2/2"])
    found = onsets(quantize(seconds, time, shortest="1/16", tuplets="none", **guide).piece)
    assert len(found) == len(seconds)
    assert min(later - earlier for earlier, later in pairwise(found)) >= F(1, 16)
    assert time == "5/12" or all((16 * onset).denominator == 1 for onset in found)


def test_swing_is_written_straight_when_declared():
    seconds = [0, 0.41, 0.6, 0.99, 1.21, 1.8, 2.2, 2.4]
    assert spelled(quantize(seconds, tempo=100, swing="2:1")) == "8 8 8 8 4 8 8 | 1"
    assert spelled(quantize(seconds, tempo=100)).startswith("3:2{ 4 8 } 3:2{ 4 8 }")


def test_a_smaller_tolerance_writes_more_of_the_timing_down():
    seconds, beats = [0.01, 0.58, 1.0, 1.59, 2.01], [0, 1, 2, 3]
    assert onsets(quantize(seconds, beats=beats, tolerance=2).piece) == [F(n, 8) for n in range(5)]
    assert onsets(quantize(seconds, beats=beats, tolerance=0.1).piece)[1] > F(1, 8)


def test_the_report_names_the_note_that_moved_most():
    report = quantize([0, 0.5, 1.0, 1.54, 2.0, 2.49, 3.0], "2/4", beats=[0, 1, 2, 3]).report
    assert report.moved[0] == (4, 1.54, pytest.approx(-0.04), 1, F(3, 8))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("beats: 0 0.5 1 1.5\nseconds: -0.06 0.51 1.02", "4 4 2"),
        ("beats: 0 0.5 1 1.5\nseconds: -0.24 0.01 1.02", "8 | 2 2"),
        ("beats: 0 0.5 1 1.5\nseconds: 0.51 1.02", "r4 4 2"),
        ("pickup: 1/4\nbeats: 0 0.5 1 1.5\nseconds: -0.52 0.01 1.02", "4 | 2 2"),
        ("seconds: 5 5.26 5.77\ntime: 3/4\npickup: 1/8\ntempo: 120", "8 | 4 2"),
        ("time: 7/8\nbeats: 0 0.4 0.8 1.4\nseconds: 0 0.41 0.8 1.01 1.19", "4 4 8 8 8"),
        ("seconds: 3", "1"),
    ],
)
def test_where_a_performance_starts_and_ends(text, expected):
    assert spelled(quantize(text)) == expected


def test_parts_are_read_together_and_keep_pitches_and_words():
    text = "tempo: 60\npart: A\nseconds: 0 1.02 2\npitches: C5 D5\nlyrics: one two three\npart: B\nseconds: 0.02 1.5"
    piece = quantize(text).piece
    assert (onsets(piece, 0), onsets(piece, 1)) == ([0, F(1, 4), F(1, 2)], [0, F(3, 8)])
    sung = [(str(event.payload.pitches[0]), event.payload.syllable.text) for event in events(piece)]
    assert sung == [("C5", "one"), ("D5", "two"), ("C5", "three")]


def test_tiny_gaps_and_overlaps_are_legato_but_a_silence_is_a_rest():
    table = "onset (s),end (s)\n0,0.44\n0.51,1.06\n0.99,1.45\n2.02,2.93"
    assert spelled(quantize(table, "3/4", tempo=120)) == "4 4 4 | r4 2"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("tempo: 60\nseconds: 0 2 1", 2, "does not come after"),
        ("seconds: 0 1\nbeats: 0 0", 2, "does not come after"),
        ("1/4\nseconds: 0 1", 2, "cannot be mixed"),
        ("beats: 0 1", 1, "no notes"),
        ("seconds: 0 1,5", 1, "ambiguous"),
        ("seconds: 0 1\nbeats: 0", None, "one beat"),
        ("tempo: 60\nseconds: 0 1.01 1000000000000.3", None, "limit"),
        ("tempo: 60\nseconds: 0 1 1000000000000", None, "limit"),
    ],
)
def test_errors_say_where_and_what(text, line, words):
    with pytest.raises(MetricsplitError, match=words) as caught:
        quantize(text)
    assert caught.value.line == line


@pytest.mark.parametrize("setting", [{"swing": "1:2"}, {"tuplets": "x"}, {"shortest": 0}, {"tolerance": 0}])
def test_senseless_settings_are_refused(setting):
    with pytest.raises(MetricsplitError):
        quantize([0, 1], **setting)


def test_convert_points_to_quantize():
    result = CliRunner().invoke(app, ["convert", "-e", "time: 3/4; seconds: 0 1"])
    assert result.exit_code == 1
    assert ":2:2: " in result.stderr
    assert "metricsplit quantize" in result.stderr


def test_the_command_takes_beats_from_a_label_file(tmp_path):
    (tmp_path / "beats.txt").write_text("1.0\tone\n1.5\ttwo\n2.2\tthree\n3.0\tfour\n")
    result = CliRunner().invoke(app, ["quantize", "-e", "1 1.26 1.5 1.86 2.2", "--beats", str(tmp_path / "beats.txt")])
    assert result.stdout.endswith("1/8 1/8 1/8 1/8 1/2 |\n")
    assert "from the beats" in result.stderr


@pytest.mark.parametrize("output", [".", "out"])
@pytest.mark.parametrize(("command", "format"), [("quantize", "rhy"), ("quantize", "midi"), ("convert", "musicxml")])
def test_a_second_run_on_a_folder_does_not_read_the_results_of_the_first(tmp_path, output, command, format):
    (tmp_path / "a.csv").write_text("duration\n1/4\n3/4\n")
    (tmp_path / "b.om").write_text("(? ((2//4 (1 1))))")
    for _ in range(2):
        result = CliRunner().invoke(app, [command, str(tmp_path), "-o", str(tmp_path / output), "--to", format])
        assert result.exit_code == 0, result.stderr
        assert sum(path.is_file() for path in tmp_path.rglob("*")) == 4


def test_the_search_and_the_heavy_libraries_are_loaded_only_when_needed():
    code = (
        "import sys, metricsplit.cli;"
        "assert not {'mido', 'music21', 'metricsplit.quantizer.search'} & set(sys.modules);"
        "metricsplit.quantize([0, 1]); metricsplit.quantize([0, 1])"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_unit_that_a_list_of_onsets_ignores_is_named():
    with pytest.warns(metricsplit.MetricsplitWarning, match="unit='ms' is ignored"):
        quantize([0, 1, 2, 3], "4/4", unit="ms")
