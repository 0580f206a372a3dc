from support import score_of

from metricsplit.adapt.flat_tuplets import flatten, is_nested
from metricsplit.notation.shorthand import to_text


def test_an_inner_bracket_gets_the_cumulative_ratio():
    [line] = score_of("time: 2/4;pin: 3:2{ 4 4 3:2{ 8 8 8 } };2*1/6 3*1/18").staves[0].bars[0].voices
    assert is_nested(line) and not is_nested(flatten(line))
    assert to_text(flatten(line)) == "3:2{ 4 4 } 9:4{ 8 8 8 }"
