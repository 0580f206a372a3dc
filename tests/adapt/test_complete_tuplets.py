import pytest
from support import beamed, heard, score_of, spelled

from metricsplit.adapt.complete_tuplets import completed, is_complete
from metricsplit.notation.shorthand import to_text
from metricsplit.notation.wellformed import check_score
from metricsplit.score import Bracket, symbols


@pytest.mark.parametrize(
    ("rhythm", "flat"),
    [
        (
            "pin: 5:4{ 5:4{ 8. 16 16 } 2 2 };3/25 2*1/25 2*2/5",
            "25:16{ 8. 16 16 2~ 8 2~ 8 }",
        ),
        ("time: 2/4;pin: 3:2{ 4 4 3:2{ 8 8 8 } };2*1/6 3*1/18", "9:8{ 8. 8. 16 16 16 }"),
        ("time: 3/8;pin: 5:3{ 8 8 8 8 3:2{ 16 16 16 } };4*3/40 3*1/40", "15:12{ 16. 16. 16. 16. 32 32 32 }"),
        ("time: 2/4;pin: 3:2{ 8 } 4 3:2{ 4 };1/12 1/4 1/6", "3:2{ 8 4. 4 }"),
        ("time: 2/4;pin: 3:2{ 8 8 8 } 4;3*1/12 1/4", "3:2{ 8 8 8 } 4"),
    ],
)
def test_one_complete_bracket_stands_for_each_outermost_one(rhythm, flat):
    assert spelled(rhythm, nested_tuplets=False) == flat
    score = score_of(rhythm, nested_tuplets=False)
    check_score(score)
    assert heard(score.staves[0]) == heard(score_of(rhythm).staves[0])


def test_the_new_values_are_beamed():
    assert "[ 16 16 16 ]" in beamed("time: 2/4;pin: 3:2{ 2 3:2{ 8 8 8 } };1/3 3*1/18", nested_tuplets=False)


def test_a_finished_note_keeps_its_attack_and_its_release():
    rhythm = "pin: 5:4{ 5:4{ 8. 16 16 } 2 2 };3/25:C5 2*1/25 {D5} 2/5:F#5!accent!staccato 2/5"
    [line] = score_of(rhythm).staves[0].bars[0].voices
    first, second = list(symbols(completed(line).items))[3:5]
    assert (first.payload.articulations, first.accidentals, len(first.graces)) == (("accent",), (0,), 1)
    assert (second.payload.articulations, second.accidentals, second.graces) == (("staccato",), (), ())


def test_a_steeper_ratio_avoids_2048ths():
    rhythm = "time: 1/16;pin: 11:8{ 16 64 13:8{ 128. 1024 } };1/22 1/88 3/572 1/2288"
    [[bracket]] = score_of(rhythm, nested_tuplets=False).staves[0].bars[0].voices
    assert (bracket.actual, bracket.normal) == (143, 64) and is_complete(bracket)


def test_what_would_take_values_below_a_1024th_is_only_made_flat():
    rhythm = "time: 1/16;pin: 11:8{ 16 128 13:8{ 128. 1024 } 7:4{ 128. 512 } };1/22 1/176 3/572 1/2288 3/616 1/1232"
    [line] = score_of(rhythm, nested_tuplets=False).staves[0].bars[0].voices
    assert to_text(line) == "11:8{ 16 128 } 143:64{ 128. 1024 } 77:32{ 128. 512 }"
    assert not any(is_complete(item) for item in line if isinstance(item, Bracket))
