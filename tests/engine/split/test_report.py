"""The parameters of the metricSplit report, each with a rhythm on which it makes a difference."""

from fractions import Fraction
from functools import cache

import pytest
from support import error_of, heard, score_of, spelled

import metricsplit
from metricsplit.music.ticks import WHOLE
from metricsplit.notation.values import section


@pytest.mark.parametrize(
    ("text", "name", "on", "off"),
    [
        (
            "mts: 1/2(2*3|3);3*1/6;set: hemiolas=false",
            "best_fit_not_first_fit",
            "3:2{ 4 4 4 }",
            "3:2{ 4 8~ } 3:2{ 8 4 }",
        ),
        ("mts: 1/1;1/15 14/15", "finer_division_down_not_up", "3:2{ 5:4{ 8 2~ } 1 }", "5:4{ 3:2{ 8 4~ } 1 }"),
        ("mts: 1/1;1/15 14/15", "prefer_one_bracket_15_to_16", "15:16{ 16 2.. }", "3:2{ 5:4{ 8 2~ } 1 }"),
        ("mts: 1/1;1/21 20/21", "prefer_one_bracket", "21:16{ 16 1~ 4 }", "3:2{ 7:8{ 16 4.~ } 1 }"),
        ("mts: 2*3*1/8;1/4 3/8 1/8", "syncope_3_3", "4 4. 8", "4 8~ 8~ 8 8"),
        ("mts: 2*4*1/8;1/8 1/2 3/8", "syncope_longer_4", "8 2 4.", "8 8~ 8~ 8~ 8 4."),
        ("mts: 1/1;1/4 r1/2 1/4", "syncopes_for_pauses", "4 r2 4", "4 r4 r4 4"),
        ("mts: 2*1/4(3);3*1/6", "merge_may_cross_bracket_limit", "3:2{ 4 4 4 }", "3:2{ 4 8~ } 3:2{ 8 4 }"),
        ("mts: 1/4;7*1/28", "nearest_tuplet_ratio", f"7:8{{ {'32 ' * 7}}}", f"7:4{{ {'16 ' * 7}}}"),
    ],
)
def test_switch(text, name, on, off):
    assert (spelled(text, "paper", **{name: True}), spelled(text, "paper", **{name: False})) == (on, off)


def test_recursive_separation_puts_factors_side_by_side():
    text = "mts: 1/1;1/24 1/12 1/40 1/10 3/4"
    apart = spelled(text, "paper", recursive_separation=True)
    assert apart == "3:2{ 16 8 } 5:4{ 32 8 } 2."
    assert spelled(text, "paper") != apart


def test_recursive_separation_ends_where_halving_cannot_separate():
    score = score_of("mts: 1/1;1/3 1/3003 1001/3003 1000/3003", "paper", recursive_separation=True)
    assert len(heard(score.staves[0])) == 4


def test_a_bracket_is_only_as_fine_as_its_notes_need():
    assert spelled("mts: 1/1(9);3*1/3", "paper") == "3:2{ 2 2 2 }"
    assert spelled("mts: 1/1(9);1/9 2/9 2/3", "paper") == "9:8{ 8 4 2. }"
    assert spelled("mts: 1/1(6);1/2 1/2", "paper") == "2 2"


def test_an_odd_factor_in_the_bar_itself():
    assert spelled("mts: 7/8+8/7;7/8 8/7", "paper") == "2.. 7:8{ 1 }"


@pytest.mark.parametrize("style", ["paper", "engraver"])
def test_failing_on_an_unforeseen_onset(style):
    assert spelled("mts: 1/4(2|3);3*1/12", style, unforeseen="fail") == "3:2{ 8 8 8 }"
    error = error_of("mts: 1/4(2|3);1/4;5*1/20", style, unforeseen="fail")
    assert (error.problem, error.line) == ("bar 2: the metric tree has no point at 1/20", 3)


def test_approximation_reports_its_largest_shift():
    settings = {"unforeseen": "approximate", "approximation_threshold": "1/32"}
    with pytest.warns(metricsplit.MetricsplitWarning, match="largest shift is 1/48 of a whole note, in bar 1"):
        score = metricsplit.notate("3*1/12", "1/4", settings=settings)
    assert metricsplit.export(score, "text") == "16 8 16\n"


def test_approximation_keeps_foreseen_onsets_and_can_divide_by_three():
    assert spelled("mts: 1/4(2|3);3*1/12", unforeseen="approximate") == "3:2{ 8 8 8 }"
    assert spelled("time: 1/4;17/200 33/200", unforeseen="approximate", approximation_factor=3) == "3:2{ 8 4 }"


def test_approximation_pushes_events_apart_rather_than_drop_one():
    score = score_of("time: 1/4;1/8 1/4096 1/4096 510/4096", unforeseen="approximate")
    assert [onset for onset, _ in heard(score.staves[0])] == [0, Fraction(1, 8), Fraction(33, 256), Fraction(34, 256)]
    assert "100 events do not fit" in error_of("time: 1/4;100*1/400", unforeseen="approximate").problem


@pytest.mark.parametrize(("count", "symbols"), [(21, 2), (37, 2), (69, 2), (77, 2), (43, 2), (45, 2), (41, 3), (53, 3)])
def test_free_sectioning_of_the_reports_numbers(count, symbols):
    assert len(section(count * WHOLE // 64, 7, False)) == symbols


@pytest.mark.parametrize("max_dots", [0, 1, 2, 3])
def test_free_sectioning_is_the_true_minimum(max_dots):
    values = {(2 ** (dots + 1) - 1) << low for dots in range(max_dots + 1) for low in range(7 - dots)}

    @cache
    def fewest(count):
        return count and 1 + min(fewest(count - value) for value in values if value <= count)

    for count in range(1, 400):
        symbols = section(count * WHOLE // 32, max_dots, False)
        assert (len(symbols), sum(symbol.length for symbol in symbols)) == (fewest(count), Fraction(count, 32))
