"""The examples of Clocksin's "On the calculation of explicit polymetres"."""

from fractions import Fraction

import pytest
from support import ROOT, error_of, spelled

import metricsplit


def timeline(name):
    return metricsplit.timeline(metricsplit.load(ROOT / f"fixtures/polymeter-{name}.rhy"))


def times(text):
    return tuple(map(Fraction, text.split()))


@pytest.mark.parametrize(
    ("name", "ratios"),
    [
        ("brahms", "1 2/3"),
        ("hindemith", "1 2/3"),
        ("mathis", "1 1"),
        ("pierne", "1 6/5"),
        ("busnois", "1 3/2 9/4 3/2"),
        ("don-giovanni", "1 1 2/3"),
    ],
)
def test_ratios(name, ratios):
    assert [set(part.scales) for part in timeline(name).parts] == [{ratio} for ratio in times(ratios)]


def test_where_bar_lines_meet():
    assert timeline("mathis").common_bar_lines == times("0 3 6")
    assert timeline("don-giovanni").parts[2].bar_lines[:3] == times("0 1/4 1/2")
    assert timeline("brahms").common_bar_lines == times("0 1/8 5/8 9/8 13/8")


def test_events_have_common_and_written_time():
    event = timeline("pierne").parts[1].voices[0][1]
    assert (event.onset, event.duration, event.written, event.bar) == (*times("3/40 3/40 1/16"), 1)


def test_auto_follows_the_meters_of_a_later_reference():
    text = "part: A\ntime: 6/8\nscale: auto B\n3/2\npart: B\ntime: 2/4 3/4\n5/4"
    assert metricsplit.timeline(text).parts[0].scales == times("2/3 1")


def test_a_change_of_scale_keeps_the_place_in_a_cycle():
    assert metricsplit.timeline("time: 2/4 3/4\n1/2\nscale: 2\n3/4 1/2").parts[0].bar_lines == times("0 1/2 2 3")


def test_shorter_parts_are_filled_with_rests():
    assert spelled("part: A;time: 3/4;1/4;part: B;time: 2/4;1") == "A: 4 r4 r4 | r4\nB: 2~ | 2"


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        ("scale: 0;1", 1, "more than zero"),
        ("scale: -2/3;1", 1, "more than zero"),
        ("part: A;1;part: B;scale: auto Oboe;1", 4, "no part 'Oboe'"),
        ("part: A;scale: auto;1", 2, "its own reference"),
        ("part: A;scale: auto B;1;part: B;scale: auto A;1", 2, "from each other"),
        ("1/2;scale: 2;1/2", 2, "inside bar 1"),
        ("part: A;2;part: B;time: 3/4;3/4;scale: auto;3/4", 6, "starts inside bar 1"),
        ("pickup: 1/8;part: A;1;part: B;time: 6/8;scale: auto;1", 6, "pickups"),
    ],
)
def test_errors_have_their_position(text, line, problem):
    error = error_of(text)
    assert problem in error.problem and error.line == line and error.remedy
