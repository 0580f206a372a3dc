"""Repeats, endings and other bar signs, and the bars that they make."""

import pytest
from support import directions_of, error_of, score_of, spelled


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("|: 1 :|: 1 :|x3", "repeat@0 repeat_stop@1 repeat@1 repeat_stop=3@2"),
        ("1:C4||:1:|", "double_bar@1 repeat@1 repeat_stop@2"),
        (
            "1;ending: 1. 2.;1 :|;ending: 3;1 |.",
            "ending=1, 2@1 ending_stop@2 repeat_stop@2 ending=3@2 ending_stop@3 final_bar@3",
        ),
        ('1;mark: "A #1" # a comment;1!segno', "rehearsal=A #1@1 segno@1"),
    ],
)
def test_where_signs_fall(text, expected):
    assert directions_of(text) == expected


def test_form_holds_for_all_parts_and_staves_whatever_their_scale():
    text = "part: A;1 1;staff:;1 1;part: B;time: 6/4;scale: 2/3;3/2 :| 3/2"
    assert [directions_of(text, staff) for staff in range(3)] == ["repeat_stop@1", "repeat_stop@1", "repeat_stop@3/2"]


@pytest.mark.parametrize(
    ("text", "bars"),
    [
        ("time: 3/4;pickup: 1/4;|: 1/4 1/2 :| 1/4 3/4", "0:1/4 1:1/2 1:1/4 2:3/4"),
        ("time: 3/4;pickup: 1/4;1/4 3/4 1/2 :|", "0:1/4 1:3/4 2:1/2"),
        ("1;bar: 3/8;3/8 | 1 |", "1:1 2:3/8 3:1"),
        ("bar: 7/4;7/4 | 1 |", "1:7/4 2:1"),
        ("1 ||;pickup: 1/8;1/8 | 1 |", "1:1 1:1/8 2:1"),
        ("time: 2/4 3/4;bar: 1/4;1/4 | 3/4 |;scale: 2;1/2 | 3/4 |", "1:1/4 2:3/4 3:1/2 4:3/4"),
    ],
)
def test_the_numbers_and_lengths_of_bars(text, bars):
    assert " ".join(f"{bar.number}:{bar.length}" for bar in score_of(text).staves[0].bars) == bars


def test_no_note_runs_over_a_sign():
    assert spelled("part: A;1/2 || 1/2;part: B;1").splitlines()[1] == "B: 2~ | 2"


@pytest.mark.parametrize(
    ("text", "position", "problem"),
    [
        ("1;ending: 1;1", "2:9", "never closes"),
        ("ending: one;1 :|", "1:9", "does not number an ending"),
        ("ending: 1;ending: 2;1 :|", "2:9", "start together"),
        ("part: A;1 :| 1;part: B;1 1 :|", "4:5", "is not in A"),
        ("1 :|x1", "1:3", "cannot have '1'"),
        ("pickup: 1/4;bar: 1/2;1", "2:6", "already gives"),
        ("1;pickup: 2;1", "2:9", "longer than a bar"),
        ("bar: 0;1", "1:6", "one positive number"),
        ("bar: 1e9;1", "1:6", "over the limit"),
    ],
)
def test_errors_have_a_position_and_a_remedy(text, position, problem):
    error = error_of(text)
    assert f":{position}: " in str(error) and problem in error.problem and error.remedy
