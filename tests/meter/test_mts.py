from fractions import Fraction

import pytest
from support import error_of, score_of

import metricsplit
from metricsplit.meter.conventional import shape_of
from metricsplit.meter.dump import dump
from metricsplit.meter.mts import mts_shape
from metricsplit.meter.signature import simple_meter
from metricsplit.meter.tree import normal_for

FIGURE_5 = """\
(0)--- !1/2 [0 -> 1/2]
  (0)--- 1/4 [0 -> 1/4]
    (0)--- 1/8 [0 -> 1/8]
    (1)--- 1/8 [1/8 -> 1/4]
  (0)ALT 1/4 [0 -> 1/4]
    (0)--- 1/12 [0 -> 1/12] (br=[2/3 --> 1/4]
    (1)--- 1/12 [1/12 -> 1/6]
    (2)--- 1/12 [1/6 -> 1/4]
  (1)--- 1/4 [1/4 -> 1/2]
    (0)--- 1/8 [1/4 -> 3/8]
    (1)--- 1/8 [3/8 -> 1/2]
  (1)ALT 1/4 [1/4 -> 1/2]
    (0)--- 1/12 [1/4 -> 1/3] (br=[2/3 --> 1/2]
    (1)--- 1/12 [1/3 -> 5/12]
    (2)--- 1/12 [5/12 -> 1/2]
"""


def outline(shape):
    return [outline(child) for child in shape.children] or str(shape.length)


def test_the_dump_of_figure_5():
    assert dump(mts_shape("1/2(2*(2|3))")) == FIGURE_5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3/2(3+3+3)", [["1/6"] * 3] * 3),
        ("3/2(1/2+1/2+3)", ["1/2", "1/2", ["1/6"] * 3]),
        ("2*3*1/4", [["1/4"] * 3] * 2),
        ("1/1(2+3+3+3)", [["1/8"] * 2, *[["1/12"] * 3] * 3]),
        ("1/1(2+3*3)", [["1/4"] * 2, [["1/18"] * 3] * 3]),
        ("7/8+8/7", ["7/8", "8/7"]),
        ("3|1/4", ["1/12"] * 3),
    ],
)
def test_durations_propagate(text, expected):
    assert outline(mts_shape(text)) == expected


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("3/2(1/2+3+3)", 9, "2 children have no duration"),
        ("1/2(1/4+1/8)", 1, "the children add up to 3/8, not to 1/2"),
        ("1/2(1/2+1)", 9, "leaving nothing"),
        ("1/2(1/4)", 5, "two durations"),
        ("1/2|1/4", 5, "this node lasts 1/4, but its place takes 1/2"),
        ("2*3", 1, "no duration"),
        ("1/0", 1, "not a duration"),
        ("1/4(0)", 5, "0 children"),
        ("1*1/4", 1, "repeated 1 times"),
        ("1/4(2", 6, "missing"),
        ("1/4 x", 5, "unexpected 'x'"),
    ],
)
def test_errors_have_their_position(text, column, problem):
    error = error_of(f"mts: {text};1")
    assert problem in error.problem and error.remedy
    assert (error.line, error.column) == (1, column + len("mts: "))


@pytest.mark.parametrize(("text", "hint"), [("3/4", "time: 3/4"), ("7/8(2+2+3)", r"time: 2\+2\+3/8")])
def test_trees_that_look_like_signatures_get_a_hint(text, hint):
    with pytest.warns(metricsplit.MetricsplitWarning, match=hint):
        metricsplit.notate(["1/4"], mts=text)


def test_ratios_of_essential_brackets():
    assert [normal_for(n, nearest=True) for n in (3, 5, 7, 9, 11, 13, 15)] == [2, 4, 8, 8, 8, 16, 16]
    assert [normal_for(n, nearest=False) for n in (7, 13)] == [4, 8]


@pytest.mark.parametrize(
    ("lines", "signature"),
    [("mts: 3*1/4", "3/4"), ("mts: 2*3*1/8", "6/8"), ("mts: 7/8+8/7", "7/8+8/7"), ("time: 6/8;mts: 3*1/4", "6/8")],
)
def test_the_signature_of_a_tree(lines, signature):
    assert score_of(f"{lines};1/4").staves[0].bars[0].meter.signature == signature


@pytest.mark.parametrize(
    ("count", "groups"),
    [
        (4, [2, 2]),
        (5, [3, 2]),
        (6, [3, 3]),
        (7, [2, 2, 3]),
        (9, [3, 3, 3]),
        (10, [5, 5]),
        (11, [3, 3, 3, 2]),
        (15, [9, 6]),
    ],
)
def test_conventional_groups(count, groups):
    assert [child.length / Fraction(1, 8) for child in shape_of(simple_meter(count, 8)).children] == groups
