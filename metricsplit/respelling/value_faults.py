"""What is wrong with the values, ties, rests and brackets of a passage.

Each rule sets the passage beside the style's spelling of it. To differ from that is no fault by itself.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd, prod
from typing import NamedTuple

from ..music.ticks import is_power_of_two, odd_part
from ..text import limits
from .figures import BarFrame, Figure, Figures, Ratio, chains, depths, is_duplet
from .weights import BarWeights, weights_of

WRONG_VALUE = "a printed value differs from its duration"
HIDDEN_BEAT = "a beat is hidden"
NEEDLESS_TIE = "a tie is needless"
REST_AGAINST_METER = "a rest goes against the meter"
SCATTERED_RESTS = "rests can be joined"
MISSING_BRACKET = "a tuplet has no bracket"
INCOMPLETE_BRACKET = "a tuplet is incomplete"
NEEDLESS_BRACKET = "a tuplet is needless"
ILLEGIBLE = frozenset({WRONG_VALUE, MISSING_BRACKET, INCOMPLETE_BRACKET})  # the page does not tell the rhythm


class _Bracketed(NamedTuple):
    ratio: Ratio
    figures: Figures
    around: int  # the product of the numbers of the brackets around it


def value_faults(old: Figures, new: Figures, frame: BarFrame, rests: Container[int]) -> list[str]:
    """`rests` are the onsets of all rests in the voice."""
    weights = weights_of(frame.meter, frame.whole)
    faults = list(_bracket_faults(old, new, frame))
    if any(not figure.bar_rest and figure.printed_length(frame.whole) != figure.duration for figure in old):
        faults.append(WRONG_VALUE)
    cuts = [figure.onset for figure, depth in zip(new, depths(new), strict=True) if not depth]
    for start, end, is_rest in _outermost(old):
        for cut in cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]:
            if is_rest and _rest_hides(start, end, cut, weights):
                faults.append(REST_AGAINST_METER)
            elif not is_rest and _note_hides(start, end, cut, weights):
                faults.append(HIDDEN_BEAT)
    for ours, theirs in zip(chains(new), chains(old), strict=True):
        if _is_in_pieces(old[theirs.start : theirs.stop], new[ours.start : ours.stop], frame, rests):
            faults.append(SCATTERED_RESTS if old[theirs.start].rest else NEEDLESS_TIE)
    return faults


def _outermost(figures: Figures) -> Iterator[tuple[int, int, bool]]:
    """The start and end of each bracket and of each figure outside one, and whether that is a rest."""
    heads = [figure for figure, depth in zip(figures, depths(figures), strict=True) if not depth]
    for head, end in zip(heads, [*(head.onset for head in heads[1:]), figures[-1].end], strict=True):
        yield head.onset, end, head.rest and not head.opens


def _note_hides(start: int, end: int, point: int, weights: BarWeights) -> bool:
    """A beat stronger than its start, as in `4. 4. 4`; or, where beats are dotted, part of one, as `2 4` in 6/8."""
    if point in weights.pulses and weights.level(point) < weights.level(start):
        return True
    return weights.has_dotted_beats and point in weights.beats and not {start, end} <= weights.beats


def _rest_hides(start: int, end: int, point: int, weights: BarWeights) -> bool:
    """A rest may not cover any point as strong as its start: `16 r8 16`, or `4 r2` in 3/4."""
    return weights.level(point) <= weights.level(start) or _note_hides(start, end, point, weights)


def _is_in_pieces(old: Figures, new: Figures, frame: BarFrame, rests: Container[int]) -> bool:
    """`8~ 8` on a beat, or `r4 r4` in half a bar. But `8 8~ 8 8` shows a beat, and `r8 r16` only avoids a dot."""
    if len(old) <= len(new):
        return False
    if new[0].bar_rest or len(old) > 2 * len(new) + 1:
        return True
    weights, cuts = weights_of(frame.meter, frame.whole), {figure.onset for figure in new}
    for first, second in pairwise(old):
        point = second.onset
        shows_beat = point in weights.pulses and weights.level(point) < weights.level(first.onset)
        if point in cuts or shows_beat or not _make_one_value(first, second, frame.whole):
            continue
        is_idiom = _shows_release(second, weights) if second.end in rests else _counts_thirds(first, second, weights)
        if not is_idiom:
            return True
    return False


def _shows_release(last: Figure, weights: BarWeights) -> bool:
    """`4~ 8 r8`: the note is let go on a beat, which its rest completes."""
    return not last.rest and last.onset in weights.pulses and last.end not in weights.pulses


def _counts_thirds(first: Figure, second: Figure, weights: BarWeights) -> bool:
    """`r8 r8 8` in 6/8 is as good as `r4 8`."""
    if not (first.rest and weights.has_dotted_beats and first.duration == second.duration):
        return False
    return first.onset in weights.beats and second.end + second.duration in weights.beats


def _make_one_value(first: Figure, second: Figure, whole: int) -> bool:
    """A note may take one dot for it, and a rest none."""
    if first.closes or second.opens:
        return False
    actual, normal = first.ratio
    written = Fraction((first.duration + second.duration) * actual, whole * normal)
    return odd_part(written.numerator) in ((1,) if first.rest else (1, 3))


def _bracket_faults(old: Figures, new: Figures, frame: BarFrame) -> Iterator[str]:
    levels: list[tuple[Ratio, int]] = []  # each open bracket, and the index of its first figure
    for index, figure in enumerate(old):
        levels += [(ratio, index) for ratio in figure.opens]
        if len(levels) > limits.NESTING.most:
            break
        actual, normal = (prod(ratio[side] for ratio, _ in levels) for side in (0, 1))
        if actual * figure.ratio[1] != normal * figure.ratio[0]:
            yield INCOMPLETE_BRACKET if levels else MISSING_BRACKET
        if figure.closes > len(levels):
            yield INCOMPLETE_BRACKET
        for _ in range(min(figure.closes, len(levels))):
            ratio, first = levels.pop()
            bracket = _Bracketed(ratio, old[first : index + 1], prod(outer[0] for outer, _ in levels))
            if not _is_plain(figure.end - old[first].onset, frame.whole, bracket.around):
                yield INCOMPLETE_BRACKET
            elif _is_needless(bracket, new, frame.whole):
                yield NEEDLESS_BRACKET
    if levels:
        yield INCOMPLETE_BRACKET


def _is_needless(bracket: _Bracketed, new: Figures, whole: int) -> bool:
    """`3:2{ 8. 8. }` is `8 8`, and `9:8{ 16. 16. 16. }` a triplet. A duplet in 6/8 could do without its bracket too,
    but is how musicians write it, unless it has only one note."""
    if is_duplet(bracket.ratio):
        return len(bracket.figures) == 1
    actual = Fraction(*bracket.ratio).numerator
    start, end = bracket.figures[0].onset, bracket.figures[-1].end
    ours = [figure.ratio[0] for figure in new if figure.onset < end and figure.end > start]
    onsets = [figure.onset - start for figure in bracket.figures if not figure.joins]
    needed = odd_part(Fraction(gcd(*onsets) * bracket.around, whole).denominator)
    if set(ours) == {1}:
        return needed == 1
    return 1 < needed < odd_part(actual) and all(odd_part(number) <= needed for number in ours)


def _is_plain(ticks: int, whole: int, around: int) -> bool:
    """Can values write this length with no bracket beyond those around it?"""
    return is_power_of_two(Fraction(ticks * around, whole).denominator)
