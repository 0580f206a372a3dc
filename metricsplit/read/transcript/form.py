"""Repeats, endings, double bars and rehearsal marks, which hold for all parts whichever of them has them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...music.marks import BAR_SIGNS, Mark
from ...piece import Direction
from .model import Lost

_GIVES_WAY_TO = {"double_bar": ("final_bar", "repeat_stop"), "final_bar": ("repeat_stop",)}  # on one bar line


def one_form(stated: Sequence[Sequence[Direction]], end: Fraction, lost: Lost) -> list[Direction]:
    """From the form of each part, in order of time. Where they differ, the highest part has the say."""
    signs: dict[tuple[Fraction, str], Mark] = {}
    for own in stated:
        for each in own:
            if not _is_idle(each, end) and signs.setdefault((each.at, each.mark.kind), each.mark) != each.mark:
                lost.add("repeats, endings and rehearsal marks that contradict each other")
    form = [
        Direction(at, mark)
        for (at, kind), mark in signs.items()
        if not any((at, other) in signs for other in _GIVES_WAY_TO.get(kind, ()))
    ]
    return [*(each for each in form if each.mark.kind != "ending_stop"), *_ending_stops(form, end)]


def _is_idle(sign: Direction, end: Fraction) -> bool:
    """Nothing closes before the first note or opens after the last, and the last bar line is a final one anyway."""
    if sign.mark.closes:
        return not sign.at or (sign.mark.kind == "final_bar" and sign.at == end)
    return sign.at == end and sign.mark.family in BAR_SIGNS


def _ending_stops(form: Sequence[Direction], end: Fraction) -> Iterator[Direction]:
    """An ending lasts until its stop or any other bar sign."""
    times = sorted({end, *(each.at for each in form if each.mark.family in BAR_SIGNS)})
    for each in form:
        if each.mark.kind == "ending":
            yield Direction(times[bisect_right(times, each.at)], Mark("ending_stop"))
