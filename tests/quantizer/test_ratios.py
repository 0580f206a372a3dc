"""The values of Murphy's paper."""

import random
from fractions import Fraction as F

import pytest
from typer.testing import CliRunner

from metricsplit import MetricsplitError, plausible_ratios
from metricsplit.cli import app
from metricsplit.quantizer.ratios import diverging, near_divides


def fractions(text):
    return [F(word) for word in text.split()]


def test_the_figures_of_the_paper():
    assert plausible_ratios(3, 7, delta="1/3", converging=True) == fractions("2/5 4/9 1/2")
    assert plausible_ratios(3, 7, delta="1/3") == fractions("1/4 2/5 4/9 1/2 3/4")


@pytest.mark.parametrize(
    ("first", "second", "ratios"),
    [
        (1177, 592, "4/3 7/4 2 9/4 4"),
        (288, 337, "2/3 3/4 4/5 1"),
        (337, 387, "3/4 4/5 1"),
        (346, 1193, "1/4 4/15 2/7 4/13 1/2"),
    ],
)
def test_table_1(first, second, ratios):
    assert plausible_ratios(first, second, delta=F(1, 3)) == fractions(ratios)


def test_psi_keeps_every_intended_ratio_of_table_1():
    played = [1177, 592, 288, 337, 436, 337, 387, 600, 634, 296, 280, 296, 346, 1193]
    meant = [12, 6, 3, 3, 4, 4, 4, 6, 6, 3, 3, 3, 3, 12]
    for index in range(len(played) - 1):
        assert F(*meant[index : index + 2]) in plausible_ratios(*played[index : index + 2])


def test_rubato_only_adds_ratios_and_the_unit_does_not_matter():
    assert set(plausible_ratios(337, 387)) < set(plausible_ratios(337, 387, rubato=1))
    assert plausible_ratios(1.177, 0.592) == plausible_ratios(1177, 592)


def test_the_stepping_windows_find_what_trying_every_multiple_finds():
    chance = random.Random(1)
    for _ in range(300):
        a, b, delta = chance.randint(1, 300), chance.randint(1, 300), F(chance.randint(0, 20), 10)
        expected = {
            F(power, times) ** sense
            for x, y, sense in ((a, b, 1), (b, a, -1))
            for power in (1, 2, 4)
            for times in range(1, 4 * y // x + 10)
            if abs(times * x - power * y) * delta.denominator <= power * x * delta.numerator
        }
        assert diverging(a, b, delta) == expected


def test_near_division():
    assert [near_divides(7, b, 2) for b in (12, 16, 17, 18)] == [14, 14, None, None]


@pytest.mark.parametrize("pair", [(0, 5), (-1, 5), ("x", 5), (1, 10**9), (float("nan"), 1)])
def test_what_is_no_interval_is_refused(pair):
    with pytest.raises(MetricsplitError):
        plausible_ratios(*pair)


def test_the_command_lists_each_pair():
    result = CliRunner().invoke(app, ["ratios", "288", "337", "387", "--delta", "1/3"])
    assert result.stdout == "288:337  2/3 3/4 4/5 1\n337:387  3/4 4/5 1\n"
    assert CliRunner().invoke(app, ["ratios", "288"]).exit_code == 2
