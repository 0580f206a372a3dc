"""The same rhythm in a form that a weaker engraving program can time: no nesting, no beam over a bracket's edge."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ..music.pitch import Clef, Key
from ..piece import ZERO
from ..score import BARE_STEM, Bar, BarRest, Bracket, Item, Line, Score, Staff, StemEnd, Symbol, symbols, with_symbols
from .flat_tuplets import flatten
from .shared_measures import plain_rests


def beam_crosses_bracket(line: Line) -> bool:
    """As in `[8 3:2{ 16 16 16] }`."""
    return next(_crossings(line), None) is not None


def _crossings(line: Line) -> Iterator[int]:
    """The indices of the stems whose beam to the right passes the edge of an outermost bracket."""
    index, open_at, after_bracket = 0, None, False
    for item in line:
        if open_at is not None and (after_bracket or isinstance(item, Bracket)):
            yield open_at
        for symbol in symbols([item]):
            if symbol.stem.right_beams:
                open_at = index
            elif symbol.stem != BARE_STEM:
                open_at = None
            index += 1
        after_bracket = isinstance(item, Bracket)


def simplified(score: Score) -> Score:
    layout = score.layout._replace(musicxml_polymeter="cycle")
    return replace(score, staves=tuple(map(_staff, score.staves)), layout=layout)


def _staff(staff: Staff) -> Staff:
    staff = replace(staff, bars=tuple(replace(bar, voices=tuple(map(_line, bar.voices))) for bar in staff.bars))
    if any(map(_inner_signs, staff.bars)):
        return replace(staff, bars=tuple(map(_with_anchors, staff.bars)))
    return staff


def _inner_signs(bar: Bar) -> list[Fraction]:
    return sorted({change.at for change in bar.changes if change.at and isinstance(change.sign, Clef | Key)})


def _with_anchors(bar: Bar) -> Bar:
    """A clef or key can only stand before a symbol, and a key outside any beam or bracket.

    So a further voice has a hidden rest for each of those inside a bar.
    """
    rests: Line = (BarRest(bar.length, hidden=True),)
    if times := _inner_signs(bar):
        spans = pairwise([ZERO, *times, bar.length])
        rests = tuple(item for start, end in spans for item in plain_rests((BarRest(end - start, hidden=True),)))
    return replace(bar, voices=(*bar.voices, rests), stems=(*bar.stems, ""))


def _line(line: Line) -> Line:
    """`[8 3:2{ 16 16 16] }` becomes `8 3:2{ [16 16 16] }`."""
    if isinstance(line[0], BarRest):
        return line
    items: tuple[Item, ...] = flatten(item for item in line if not isinstance(item, BarRest))
    flat = list(symbols(items))
    for first in set(_crossings(items)):
        second = next((i for i in range(first + 1, len(flat)) if flat[i].stem != BARE_STEM), None)
        if second is not None:
            flat[first] = _with_sides(flat[first], left=flat[first].stem.left_beams)
            flat[second] = _with_sides(flat[second], right=flat[second].stem.right_beams)
    return with_symbols(items, iter(flat))


def _with_sides(symbol: Symbol, *, left: int = 0, right: int = 0) -> Symbol:
    """A stem with beams on one side at most. Beamlets on that side, or else flags, make up its value."""
    flags = symbol.log - 2
    if left:
        return symbol._replace(stem=StemEnd(left_beams=left, left_beamlets=flags - left))
    if right:
        return symbol._replace(stem=StemEnd(right_beams=right, right_beamlets=flags - right))
    return symbol._replace(stem=StemEnd(flags))
