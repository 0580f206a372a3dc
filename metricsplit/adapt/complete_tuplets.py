"""Nested and incomplete brackets as complete ones on a single level, which is all that MuseScore imports.

`5:4{ 5:4{ 8. 16 16 } 2 2 }` becomes `25:16{ 8. 16 16 2~ 8 2~ 8 }`: one bracket counts the finest unit, and the notes
are tied anew in it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..music.ticks import WHOLE, is_power_of_two, odd_part, symbol_ticks
from ..notation.values import section
from ..piece import ZERO
from ..score import Bracket, Item, Symbol, symbols, timed
from .flat_tuplets import flatten
from .ties import beamed_like, tied_pieces

SHORTEST_VALUE = Fraction(1, 1024)
STEEPEST_RATIO = 8


class Completed(NamedTuple):
    """`origins` has, for each symbol, the index of the one that it comes from."""

    items: tuple[Item, ...]
    origins: list[int]


def is_complete(bracket: Bracket) -> bool:
    """It holds symbols only, and as many units as its number says: `3:2{ 4 8 }`, but not `3:2{ 8 8 }`."""
    written = 0
    for item in bracket.items:
        if isinstance(item, Bracket):
            return False
        written += symbol_ticks(item.log, item.dots)
    return written * bracket.unit.denominator == bracket.actual * bracket.unit.numerator * WHOLE


def completed(items: Sequence[Item], max_dots: int = 1) -> Completed:
    """What cannot be completed, as in a bar of 5/12 or where it would take 2048ths, is only made flat."""
    done: list[Item] = []
    origins: list[int] = []
    for run in _runs(items):
        own = None
        if isinstance(run[0], Bracket) and not is_complete(run[0]):
            own = _as_one_bracket(run, max_dots)
        if own is None:
            own = Completed(flatten(run), [index for index, _ in enumerate(symbols(run))])
        passed = origins[-1] + 1 if origins else 0
        done += own.items
        origins += [passed + origin for origin in own.origins]
    return Completed(tuple(done), origins)


def _runs(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """Each item by itself; but an incomplete bracket with all that follows it, until they add up to a plain length."""
    start = 0
    while start < len(items):
        end, length = start + 1, ZERO
        for index in range(start, len(items)):
            length += items[index].length
            if is_power_of_two(length.denominator):
                end = index + 1
                break
        yield items[start:end]
        start = end


def _as_one_bracket(run: Sequence[Item], max_dots: int) -> Completed | None:
    originals, lengths = list(symbols(run)), [length for _, length in timed(run)]
    total = sum(lengths, ZERO)
    if not is_power_of_two(total.denominator):
        return None
    actual, normal = _ratio([length / total for length in lengths], total)
    while _is_too_fine([total / normal, *(length * actual / normal for length in lengths)]):
        if normal % 2 or 2 * actual > STEEPEST_RATIO * normal:
            return None
        normal //= 2  # 143:64 has values twice as long as 143:128
    written = [length * actual / normal for length in lengths]
    pieces, origins = originals, list(range(len(originals)))
    if written != [symbol.length for symbol in originals]:
        pieces, origins = _tied_anew(originals, written, max_dots)
    if actual == normal:
        return Completed(tuple(pieces), origins)
    return Completed((Bracket(actual, normal, total / normal, tuple(pieces), _label(run, actual, normal)),), origins)


def _is_too_fine(values: Sequence[Fraction]) -> bool:
    return any((value / SHORTEST_VALUE).denominator > 1 for value in values)


def _ratio(shares: Sequence[Fraction], total: Fraction) -> tuple[int, int]:
    """The least ratio from 1:1 up to 2:1 that makes all values plain, and counts an undotted one: 15:12 in 3/8."""
    actual, normal = odd_part(lcm(*(share.denominator for share in shares))), odd_part(total.numerator)
    while actual < normal:
        actual *= 2
    while 2 * normal <= actual:
        normal *= 2
    return actual, normal


def _tied_anew(
    originals: Sequence[Symbol], written: Sequence[Fraction], max_dots: int
) -> tuple[list[Symbol], list[int]]:
    pieces: list[Symbol] = []
    origins: list[int] = []
    for index, (symbol, length) in enumerate(zip(originals, written, strict=True)):
        values = section(int(length * WHOLE), max_dots, symbol.rest)
        pieces += tied_pieces(symbol, values)
        origins += [index] * len(values)
    return beamed_like(originals, pieces, origins), origins


def _label(run: Sequence[Item], actual: int, normal: int) -> str:
    """A new ratio is shown in full, unless none of the old ones was shown at all."""
    shown = [each for each in flatten(run) if isinstance(each, Bracket) and each.label != "none"]
    if not shown:
        return "none"
    if all((each.actual, each.normal) == (actual, normal) for each in shown):
        return shown[0].label
    return "ratio"
