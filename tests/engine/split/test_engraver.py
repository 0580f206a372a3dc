"""The engraving conventions of docs/styles.md, and what the search planner can do."""

import pytest
from support import error_of, heard, score_of, spelled

import metricsplit
from metricsplit.score import Bracket
from metricsplit.style import PRESETS


@pytest.mark.parametrize(
    ("text", "engraver", "strict"),
    [
        ("1/4 1/2 1/4", "4 2 4", "4 4~ 4 4"),
        ("1/8 1/4 1/8 1/2", "8 4 8 2", "8 8~ 8 8 2"),
        ("1/8 3/8 1/2", "8 4. 2", "8 8~ 4 2"),
        ("3/8 1/4 3/8", "4. 8~ 8 4.", "4. 8~ 8 8~ 4"),
        ("1/4 3/4", "4 2.", "4 2."),
        ("1/4 3/8 3/8", "4 4~ 8 4.", "4 4~ 8 8~ 4"),
        ("time: 1/4;1/16 1/8 1/16", "16 8 16", "16 8 16"),
        ("time: 3/4;3/8 3/8", "4. 8~ 4", "4. 8~ 4"),
        ("time: 6/8;3*1/4", "4 8~ 8 4", "4 8~ 8 4"),
        ("time: 6/8;1/2 1/4", "4.~ 8 4", "4.~ 8 4"),
        ("time: 9/8;9/8", "2.~ 4.", "2.~ 4."),
        ("time: 12/8;3/8 3/4 3/8", "4. 2. 4.", "4. 4.~ 4. 4."),
        ("time: 5/4;5/4", "2.~ 2", "2.~ 2"),
        ("time: 7/8;7/8", "2~ 4.", "2~ 4."),
        ("time: 7/8 as 2+2+3;3/8 1/2", "4~ 8 8~ 4.", "4~ 8 8~ 4."),
        ("1/4 r1/2 1/4", "4 r4 r4 4", "4 r4 r4 4"),
        ("1/8 r1/4 5/8", "8 r8 r8 8~ 2", "8 r8 r8 8~ 2"),
        ("r3/4 1/4", "r2 r4 4", "r2 r4 4"),
        ("time: 5/4;r3/4 1/2", "r2 r4 2", "r2 r4 2"),
        ("time: 5/8;r3/8 1/4", "r4. 4", "r4. 4"),
        ("time: 3/4;r1/2 1/4", "r4 r4 4", "r4 r4 4"),
        ("time: 6/8;r1/4 1/8 1/8 r1/4", "r4 8 8 r8 r8", "r4 8 8 r8 r8"),
        ("time: 6/8;r3/8 3/8 r3/4", "r4. 4. | R", "r4. 4. | R"),
        ("pickup: 1/4;r1/4 1", "r4 | 1", "r4 | 1"),
        ("time: 6/8;pickup: 3/16;3/16 3/4", "16~ 8 | 2.", "16~ 8 | 2."),
        ("pickup: 1/12;1/12 1", "3:2{ 8 } | 1", "3:2{ 8 } | 1"),
    ],
)
def test_conventions(text, engraver, strict):
    assert (spelled(text), spelled(text, "strict")) == (engraver, strict)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time: 2/4;2*1/14 3*1/21 3*1/14", "7:4{ 8 8 3:2{ 8 8 8 } 8 8 8 }"),
        ("time: 2/4;1/8 3*1/12 1/8", "8 3:2{ 8 8 8 } 8"),
        ("time: 3/4;5*3/20", "5:3{ 4 4 4 4 4 }"),
        ("time: 3/8;2*3/16", "2:3{ 8 8 }"),
        ("time: 3/8;4*3/32", "4:3{ 8 8 8 8 }"),
        ("time: 5/8;4*5/32", "4:5{ 8 8 8 8 }"),
        ("time: 1/4;6*1/24", "6:4{ 16 16 16 16 16 16 }"),
        ("time: 2/4;6*1/12", "3:2{ 8 8 8 } 3:2{ 8 8 8 }"),
        ("time: 2/2;6*1/12 1/2", "3:2{ 8 8 8 } 3:2{ 8 8 8 } 2"),
        ("time: 2/2;12*1/12", " ".join(["3:2{ 8 8 8 }"] * 4)),
        ("time: 2/4;5*1/12 2*1/24", "3:2{ 8 8 8 } 3:2{ 8 8 16 16 }"),
        ("time: 2/4;r1/12 3*1/12 r1/6", "3:2{ r8 8 8 } 3:2{ 8 r8 r8 }"),
        ("time: 2/4;2*1/24 1/6 2*1/24 1/6", "3:2{ 16 16 16~ } 8 3:2{ 16 16 16~ } 8"),
        ("time: 2/4;7/48 1/48 1/12 7/48 1/48 1/12", "3:2{ 8.. 32 8 } 3:2{ 8.. 32 8 }"),
        ("time: 1/4;12*1/48", " ".join([f"6:4{{ {'32 ' * 6}}}"] * 2)),
        ("time: 1/4;1/8 3*1/24", "8 3:2{ 16 16 16 }"),
        ("time: 2/4;1/3 1/12 1/12", "4~ 3:2{ 8 8 8 }"),
        ("1/12", "3:2{ 8 r8 r8 } r4 r2"),
        ("1/20", "5:4{ 16 r4 } r4 r2"),
        ("1/10", "5:4{ 8 r8. } r4 r2"),
        ("time: 2/2;1/7", "7:4{ 4 r8. } r4 r2"),
        ("1/4 1/12", "4 3:2{ 8 r8 r8 } r2"),
        ("3*1/3", "3:2{ 2 2 2 }"),
        ("time: 3/4;3/16", "8. r16 r4 r4"),
        ("time: 3/4;r3/8 3/8", "r4 r8 8~ 4"),
        ("time: 3/4;3/16 3/16 3/8", "8. 16~ 8 8~ 4"),
        ("time: 3/4;4*3/16", "4:3{ 4 4 4 4 }"),
        ("time: 6/8;3/16", "8. r16 r8 r4."),
        ("time: 5/4;5/8", "2~ 8 r8 r2"),
        ("time: 1/4;r1/6 1/12", "3:2{ r8 r8 8 }"),
        ("1/6 r1/3 3*1/6", "3:2{ 4 r4 r4 } 3:2{ 4 4 4 }"),
        ("1/6 r1/3 6*1/12", "3:2{ 4 r8 } r4 3:2{ 8 8 8 } 3:2{ 8 8 8 }"),
        ("time: 3/4;2*3/20 3*1/20 2*3/20", "5:3{ 4 4 3:2{ 8 8 8 } 4 4 }"),
        ("time: 3/4;3/16 5*3/80 2*3/16", "4:3{ 4 5:4{ 16 16 16 16 16 } 4 4 }"),
        ("time: 3/4;3/16 3/32 3/32 r3/8", "4:3{ 4 8 8 r2 }"),
        ("time: 3/4;3/32 3/32 r3/8 3/16", "4:3{ 8 8 r4 r4 4 }"),
        ("time: 3/8;r3/16 3/16", "2:3{ r8 8 }"),
        ("time: 6/8;9/16 3/16", "4.~ 8. 8."),
        ("time: 6/8;3/16 3/8 3/16", "2:3{ 8 8~ } 2:3{ 8 8 }"),
        ("time: 5/8;3/16 3/16 1/4", "8. 8. 4"),
        ("time: 6/8;1/4 1/6 1/12 1/4", "4 8~ 3:2{ 16 8 } 4"),
        ("time: 2/4;2*1/20 4*1/10", "5:4{ 16 16 8 8 8 8 }"),
        ("time: 1/2;23*1/46", f"23:16{{ {'32 ' * 23}}}"),
    ],
)
def test_brackets(text, expected):
    assert spelled(text) == expected


def test_merges_inside_merges():
    assert spelled("mts: 2*3*1/4;1/2 3/8 1/8 1/2") == "2 4. 8 2"
    assert spelled("time: 6/4;1/2 3/8 1/8 1/2", hemiolas=True) == "2 4. 8 2"
    assert spelled("mts: 2*3*1/4;1/2 3/8 1/8 1/2", hemiolas=False) == "2 4~ 8 8 2"
    assert spelled("1/4 3/8 1/8 1/4", dots_inside_syncopes=True) == "4 4. 8 4"


def test_a_dot_gives_way_to_siblings_where_that_saves_a_symbol():
    text = "mts: 7*1/8;13/16 1/16"
    assert spelled(text, "paper") == "2~ 8~ 8. 16"
    assert spelled(text) == "2.~ 16 16"


def test_an_explicit_tree_is_obeyed():
    assert spelled("mts: 4*1/4;1/4 3*1/6 1/4") == "4 3:2{ 4 8~ } 3:2{ 8 4 } 4"
    assert spelled("mts: 2/4(2|3)+1/4;9*1/12") == "3:2{ 8 8 8 8 8 8 } 3:2{ 8 8 8 }"
    assert spelled("mts: 3*1/8;2*3/16") == "8. 16~ 8"


def test_switches_of_the_search():
    assert spelled("time: 3/8;2*3/16", convenience_brackets=False) == "8. 16~ 8"
    assert spelled("1/4 3*1/6 1/4", brackets_over_runs=False) == "4 3:2{ 4 8~ } 3:2{ 8 4 } 4"
    assert spelled("1/3 3*1/9 1/3", nested_tuplets=False) == "9:8{ 4. 8 8 8 4. }"
    assert "{ 2 2 5:4{" not in spelled("2*1/3 5*1/15", nested_tuplets=False)


@pytest.mark.parametrize(
    ("text", "options", "remedy"),
    [
        ("1", {"settings": {"prefer_one_bracket": True}}, "It needs planner=report."),
        ("set: dotted_triplets=false\n1", {"style": "paper"}, "It needs planner=search."),
        ("1", {"settings": {"push_dots_down_not_up": True}}, "It needs merging=report."),
        ("1", {"settings": {"approximation_factor": 3}}, "It needs unforeseen=approximate."),
    ],
)
def test_a_parameter_without_effect_is_named(text, options, remedy):
    with pytest.warns(metricsplit.MetricsplitWarning, match="has no effect") as caught:
        metricsplit.notate(text, **options)
    assert [each.message.remedy for each in caught] == [remedy]


@pytest.mark.filterwarnings("error")
def test_presets_and_parameters_in_effect_bring_no_warning():
    assert metricsplit.notate("style: paper\n1", settings={"prefer_one_bracket": True})
    assert metricsplit.notate("1", style="strict", settings={"planner": "report"})
    assert metricsplit.notate("style: strict\n1", style=PRESETS["paper"])


def test_a_spent_budget_still_gives_an_exact_spelling():
    text = "1/7 2/35 3/10 1/11 9/22"
    assert heard(score_of(text, search_budget=0).staves[0]) == heard(score_of(text).staves[0])


@pytest.mark.parametrize(
    ("numbers", "labels"), [("auto", "number ratio"), ("ratio", "ratio ratio"), ("number", "number number")]
)
def test_tuplet_numbers(numbers, labels):
    [bar] = score_of("5*1/20 5*3/20", tuplet_numbers=numbers).staves[0].bars
    assert [item.label for item in bar.voices[0] if isinstance(item, Bracket)] == labels.split()


def test_a_pin_replaces_the_spelling_of_its_bar_alone():
    assert spelled("time: 6/8;3*1/4;pin: 4 4 4;3*1/4;3*1/4") == "4 8~ 8 4 | 4 4 4 | 4 8~ 8 4"


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("pin: 2 4 4;1/2 1/2", "bar 1: the pin says 1/2 1/4 1/4, but the bar holds 1/2 1/2"),
        ("pin: 2 r2;1/2 1/2", "bar 1: the pin says 1/2 r1/2, but the bar holds 1/2 1/2"),
        ("pin: 3 3 3;1", "3 is not a note value"),
        ("pin: 3:2{ 2;1", "something is missing here"),
        ("1;pin: 1", "no bar follows this pin"),
    ],
)
def test_a_pin_cannot_change_the_rhythm(text, problem):
    error = error_of(text)
    assert (error.problem, error.line) == (problem, 2 if text[0] == "1" else 1)
