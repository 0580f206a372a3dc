"""The bars as they are typed, with the directives that open them. One that a bar sign has cut is whole again."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ...music.marks import BAR_SIGNS
from ...piece import ONE, ZERO
from ...score import Bar


class TypedBar(NamedTuple):
    end: Fraction
    directives: list[str]
    reaches_bar_line: bool


def typed_bars(bars: Sequence[Bar], is_padded: bool) -> list[TypedBar]:
    """`is_padded` says whether the file's last bar will be filled with rests, if nothing closes it."""
    typed, index, end = [], 0, ZERO
    while index < len(bars):
        first, before = bars[index], bars[index - 1] if index else None
        count = _pieces_of_one_bar(bars, index)
        length = sum((bar.length for bar in bars[index : index + count]), ZERO)
        index, end = index + count, end + length
        directives = list(_meter(first, before))
        is_upbeat = first.upbeat or first.number == 0
        stops_early = index == len(bars) and length < first.meter.length and not is_upbeat
        breaks_off = stops_early and (not is_padded or _is_closed(bars[-1]))
        if is_upbeat:
            directives.append(f"pickup: {length}")
        elif length != first.meter.length and not breaks_off:
            directives.append(f"bar: {length}")
        typed.append(TypedBar(end, directives, not breaks_off))
    return typed


def _pieces_of_one_bar(bars: Sequence[Bar], start: int) -> int:
    """In 3/4, `1/2 :| 1/4` is one bar. `1/4 :| 1/4` is a short bar and an upbeat, unless the music ends there."""
    stop = start + 1
    while stop < len(bars) and _is_cut_between(bars[stop - 1], bars[stop]):
        stop += 1
    whole = bars[start].meter.length
    pieces = [bar.length for bar in bars[start:stop]]
    lengths = list(accumulate(pieces))
    if whole in lengths and not bars[start].upbeat:
        return lengths.index(whole) + 1
    is_open_ended = bars[start].upbeat or stop == len(bars)
    is_cadenza = not bars[start].upbeat and max(pieces[1:], default=ZERO) >= whole
    if (is_open_ended and lengths[-1] < whole) or is_cadenza:
        return len(pieces)
    return 1


def _is_cut_between(bar: Bar, following: Bar) -> bool:
    if not following.upbeat or (bar.meter, bar.scale) != (following.meter, following.scale):
        return False
    return _is_closed(bar) or any(not each.at and each.mark.family in BAR_SIGNS for each in following.directions)


def _is_closed(bar: Bar) -> bool:
    return any(each.at == bar.length and each.mark.closes and each.mark.family in BAR_SIGNS for each in bar.directions)


def _meter(bar: Bar, before: Bar | None) -> Iterator[str]:
    if not before or bar.meter != before.meter:
        yield f"time: {bar.meter}"
        if bar.meter.mts:
            yield f"mts: {bar.meter.mts}"
    if bar.scale != (before.scale if before else ONE):
        yield f"scale: {bar.scale}"
