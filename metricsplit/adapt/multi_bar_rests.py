"""Which silent bars are gathered into one rest with a number over it."""

from fractions import Fraction

from ..piece import Beaming, Change, Pin, Tempo
from ..score import Bar, BarRest, Score
from ..timing.timeline import is_polymetric

NEED_THEIR_BAR = ("dynamic", "pedal")  # even at its end, they stand under a bar and not at its bar line


def multi_bar_rests(score: Score) -> dict[int, int]:
    """The number of bars in each, by the index of its first. There are none unless the layout asks for them.

    All staves must be silent, and nothing printed may be swallowed: `R | R | mark: A | R | R | R` gives 2 and 3.
    """
    if not score.layout.multi_bar_rests or (len(score.staves) > 1 and is_polymetric(score)):
        return {}
    counts: dict[int, int] = {}
    first = 0
    for index in range(1, len(score.staves[0].bars)):
        if all(_are_gathered(*staff.bars[index - 1 : index + 1]) for staff in score.staves):
            counts[first] = index - first + 1
        else:
            first = index
    return counts


def _are_gathered(bar: Bar, following: Bar) -> bool:
    if not (_is_silent(bar) and _is_silent(following)):
        return False
    if (bar.meter.terms, bar.meter.symbol, bar.scale) != (
        following.meter.terms,
        following.meter.symbol,
        following.scale,
    ):
        return False
    if _hidden(bar) != _hidden(following):
        return False
    if any(each.mark.family in NEED_THEIR_BAR for each in following.directions):
        return False
    opens_with_all = all(time == 0 for time in _printed_times(bar))
    closes_with_all = all(time == following.length for time in _printed_times(following))
    return opens_with_all and closes_with_all


def _is_silent(bar: Bar) -> bool:
    """A rest with a fermata, and a bar of another length than its signature's, stand by themselves."""
    rests = [line[0] for line in bar.voices]
    is_plain = all(isinstance(rest, BarRest) and (rest.hidden or not rest.payload.marks) for rest in rests)
    return is_plain and bar.length == bar.meter.length


def _hidden(bar: Bar) -> list[bool]:
    return [isinstance(line[0], BarRest) and line[0].hidden for line in bar.voices]


def _printed_times(bar: Bar) -> list[Fraction]:
    return [each.at for each in bar.directions] + [each.at for each in bar.changes if _is_printed(each)]


def _is_printed(change: Change) -> bool:
    if isinstance(change.sign, Tempo):
        return change.sign.shown
    return not isinstance(change.sign, Beaming | Pin)
