"""The bars that a piece is written in, and which signs fall into each."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..errors import MetricsplitError
from ..music.marks import BAR_SIGNS, FORM
from ..piece import Change, Direction, Piece, PiecePart, Pin
from ..style import Style
from ..timing.bars import BarSpan, bar_spans, own_time
from .directions import anchored, in_time_order
from .form import common_form
from .grouping import with_groupings


class BarredPart(NamedTuple):
    """A part whose directions are complete, with its bars."""

    part: PiecePart
    spans: list[BarSpan]


def barred_parts(piece: Piece, style: Style) -> list[BarredPart]:
    parts, spans = zip(*_laid_out(anchored(piece), style), strict=True)
    return list(map(BarredPart, parts, with_groupings(parts, spans, style)))


def _laid_out(piece: Piece, style: Style) -> list[BarredPart]:
    if not any(each.mark.family in FORM for part in piece.parts for each in part.directions):
        return list(map(BarredPart, piece.parts, bar_spans(piece, style.pad_last_bar)))
    spans = bar_spans(piece, pad=False)
    form = common_form(piece, spans)
    if style.pad_last_bar and not _closes_at(form, spans[0][-1].common_end):
        spans = bar_spans(piece, pad=True)
    return [_with_form(part, own, form) for part, own in zip(piece.parts, spans, strict=True)]


def _closes_at(form: Iterable[Direction], end: Fraction) -> bool:
    """A tune that ends `1/2 :|` in 3/4 has made up for its pickup, and gets no rest after the sign."""
    return any(each.at == end and each.mark.closes for each in form)


def _with_form(part: PiecePart, spans: list[BarSpan], common: Iterable[Direction]) -> BarredPart:
    form = [replace(each, at=own_time(spans, each.at)) for each in common]
    others = [each for each in part.directions if each.mark.family not in FORM]
    signs = sorted({each.at for each in form if each.mark.family in BAR_SIGNS})
    cut = [piece for span in spans for piece in _cut_at(signs, span)]
    return BarredPart(replace(part, directions=tuple(sorted([*form, *others], key=in_time_order))), cut)


def _cut_at(signs: Sequence[Fraction], span: BarSpan) -> Iterator[BarSpan]:
    """In 3/4, `1/2 :| 1/4` is a short bar and an upbeat, so that no note, rest or beam runs over the sign."""
    end = span.start + span.length
    inside = signs[bisect_right(signs, span.start) : bisect_left(signs, end)]
    for start, stop in pairwise([span.start, *inside, end]):
        into = start - span.start
        yield span._replace(
            start=start, length=stop - start, lead=span.lead + into, onset=span.onset + into * span.scale
        )


def changes_by_bar(changes: Iterable[Change], spans: Sequence[BarSpan]) -> dict[int, list[Change]]:
    """By the index of their bar, and timed from its start. What comes after the last bar has no effect."""
    by_bar = defaultdict(list)
    for change in changes:
        index = bisect_right(spans, change.at, key=_start) - 1
        if change.at < spans[index].start + spans[index].length:
            by_bar[index].append(replace(change, at=change.at - spans[index].start))
        elif isinstance(change.sign, Pin):
            raise MetricsplitError("no bar follows this pin", change.place, "Put it before the bar that it spells.")
    return by_bar


def directions_by_bar(directions: Iterable[Direction], spans: Sequence[BarSpan]) -> dict[int, list[Direction]]:
    """Likewise. What closes at a bar line goes to the earlier bar, and what comes after the last bar to its end."""
    by_bar = defaultdict(list)
    for direction in directions:
        find = bisect_left if direction.mark.closes else bisect_right
        index = max(0, find(spans, direction.at, key=_start) - 1)
        by_bar[index].append(replace(direction, at=min(direction.at - spans[index].start, spans[index].length)))
    return by_bar


def _start(span: BarSpan) -> Fraction:
    return span.start
