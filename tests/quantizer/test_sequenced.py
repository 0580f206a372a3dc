"""MIDI from notation programs and sequencers: exact, but for ornaments and releases. A quarter has 480 ticks."""

from fractions import Fraction as F

import pytest
from midi_files import line, midi, notes, read, text
from support import quietly

import metricsplit
from metricsplit import MetricsplitWarning
from metricsplit.read.files import read_data
from metricsplit.read.options import parse_options

OPENING = line([72, 74, 76, 77])
# Each stands for a whole note in the second bar.
ORNAMENTS = {
    "a grace before the beat": [(1893, 1920, 78), (1920, 3840, 79)],
    "a grace on the beat": [(1920, 1973, 78), (1973, 3840, 79)],
    "a rolled chord": [(1920, 3840, 72), (1983, 3840, 76), (2047, 3840, 79)],
    "a staggered chord": [(1920, 3840, 72), (1930, 3840, 76), (1940, 3840, 79)],
}


def quantized(*tracks, **options):
    return quietly(metricsplit.quantize, midi(*tracks), name="score.mid", **options).piece


def onsets(piece):
    return [[onset for onset, _, _ in voice] for voice in notes(piece)]


@pytest.mark.parametrize("ornament", ORNAMENTS.values(), ids=ORNAMENTS)
def test_quantize_makes_an_ornament_plain_and_convert_says_so(ornament):
    assert text(quantized(OPENING + ornament)) == "4 4 4 4 | 1"
    with pytest.warns(MetricsplitWarning) as caught:
        read(midi(OPENING + ornament))
    assert any("ornaments" in str(each.message) for each in caught)


@pytest.mark.parametrize(("upper", "lower"), [(3, 2), (3, 4), (5, 4), (5, 6)])
def test_an_ornament_moves_no_cross_rhythm(upper, lower):
    tune = line([72, 74] * 2 * upper, 480 // upper) + ORNAMENTS["a grace on the beat"]
    found = onsets(quantized(tune, line([48, 50] * 2 * lower, 480 // lower, channel=1)))
    assert [onset for onset in found[0] if onset <= 1] == [F(count, 4 * upper) for count in range(4 * upper + 1)]
    assert found[1] == [F(count, 4 * lower) for count in range(4 * lower)]


def test_a_gate_moves_no_onset():
    def gated(key, length, channel):
        return [(start, start + length * 5 // 6, key, channel) for start in range(0, 3840, length)]

    found = onsets(quantized(gated(72, 96, channel=0), gated(48, 120, channel=1)))
    assert found == [[F(count, 20) for count in range(40)], [F(count, 16) for count in range(32)]]


def test_forbidden_tuplets_still_go():
    tune = line([72, 74] * 6, 160) + ORNAMENTS["a grace on the beat"]
    assert "{" not in text(quantized(tune, tuplets="none"))


@pytest.mark.parametrize(("unit", "whole"), [("beats", 4), ("s", 2)])
def test_a_gated_table_gets_a_hint_that_holds(unit, whole, tmp_path):
    rows = [f"{whole * count / 4},{whole * 0.2},60" for count in range(8)]
    table = tmp_path / "gated.csv"
    table.write_text("\n".join([f"onset ({unit}),duration ({unit}),pitch", *rows]))
    with pytest.warns(MetricsplitWarning, match="quantize` joins them"):
        read_data(table.read_bytes(), table.name, parse_options(tempo="120"))
    assert text(metricsplit.quantize(table, tempo=120).piece) == "4 4 4 4 | 4 4 4 4"
