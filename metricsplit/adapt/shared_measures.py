"""A polymetric score in measures that all staves share, for formats that know no other kind.

A scaled part goes under unlabelled brackets. With `cut`, every bar line of any part ends a measure, and notes
across it are tied; otherwise, and where a bracket or beamed note is in the way, only the common bar lines do.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..meter.tree import bracket_unit, normal_for
from ..music.ticks import WHOLE, in_wholes, is_power_of_two, odd_part
from ..notation.values import section
from ..piece import ONE, ZERO, Direction
from ..score import Bar, BarRest, Bracket, Item, Line, Score, Staff, Symbol
from ..timing.timeline import bar_lines, is_polymetric
from .flat_tuplets import is_nested
from .ties import tied_pieces

SHORTEST_PIECE = 128  # a note is not cut finer than this part of a whole note


class SharedMeasure(NamedTuple):
    """Bars, or pieces of them, in common time."""

    bars: Sequence[Bar]
    ends_bar: bool = True
    starts_bar: bool = True


def measures_of(score: Score) -> list[list[SharedMeasure]]:
    """The measures of each staff. Without polymeter, they are its bars."""
    if is_polymetric(score):
        return shared_measures(score)
    return [[SharedMeasure((_with_true_rests(bar),)) for bar in staff.bars] for staff in score.staves]


def unnested(
    staves: list[list[SharedMeasure]], flat: Callable[[Sequence[Item]], tuple[Item, ...]]
) -> list[list[SharedMeasure]]:
    """The measures with `flat` applied wherever the bracket of a scaled part has come to lie around others."""

    def flat_bar(bar: Bar) -> Bar:
        return replace(bar, voices=tuple(flat(plain_rests(line)) if is_nested(line) else line for line in bar.voices))

    return [[each._replace(bars=list(map(flat_bar, each.bars))) for each in staff] for staff in staves]


def _with_true_rests(bar: Bar) -> Bar:
    """Readers take a whole-bar rest to be as long as the signature says, also in a cadenza."""
    if any(isinstance(line[0], BarRest) for line in bar.voices) and bar.length != bar.meter.length:
        return replace(bar, voices=tuple(map(plain_rests, bar.voices)))
    return bar


def shared_measures(score: Score) -> list[list[SharedMeasure]]:
    """The measures of each staff. Three bars of 2/4 against two of 3/4 are cut into 2, 1, 1 and 2 quarters."""
    lines = [bar_lines(staff.bars) for staff in score.staves]
    cuts = set.intersection(*map(set, lines))
    if score.layout.musicxml_polymeter == "cut":
        staves = list(zip(score.staves, lines, strict=True))
        cuts |= {time for time in set().union(*lines) if all(_can_cut(staff, own, time) for staff, own in staves)}
    return [list(_measures(staff, own, sorted(cuts))) for staff, own in zip(score.staves, lines, strict=True)]


def _can_cut(staff: Staff, lines: list[Fraction], time: Fraction) -> bool:
    index = bisect_right(lines, time) - 1
    if lines[index] == time:
        return True
    bar = staff.bars[index]
    return all(_cut(line, (time - lines[index]) / bar.scale) for line in bar.voices)


def _measures(staff: Staff, lines: list[Fraction], cuts: list[Fraction]) -> Iterator[SharedMeasure]:
    pieces: list[Bar] = []
    starts_bar = True
    for bar, (start, end) in zip(staff.bars, pairwise(lines), strict=True):
        inside = cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]
        ends_measure = cuts[bisect_left(cuts, end)] == end
        shares_measure = bool(pieces) or not ends_measure
        if inside or shares_measure or bar.scale != ONE or bar.length != bar.meter.length:
            bar = replace(bar, voices=tuple(map(plain_rests, bar.voices)))
        for before, time in pairwise([start, *inside]):
            first, bar = _cut_bar(bar, (time - before) / bar.scale)
            yield SharedMeasure([*pieces, _scaled(first)], ends_bar=False, starts_bar=starts_bar)
            pieces, starts_bar = [], False
        pieces.append(_scaled(bar))
        if ends_measure:
            yield SharedMeasure(pieces, starts_bar=starts_bar)
            pieces, starts_bar = [], True


def _cut_bar(bar: Bar, at: Fraction) -> tuple[Bar, Bar]:
    before, after = zip(*(_cut(line, at) or ((), ()) for line in bar.voices), strict=True)
    early = tuple(change for change in bar.changes if change.at < at)
    late = tuple(replace(change, at=change.at - at) for change in bar.changes if change.at >= at)
    first = replace(bar, length=at, voices=before, changes=early)
    second = replace(bar, length=bar.length - at, voices=after, changes=late, upbeat=False)
    ended = tuple(each for each in bar.directions if _is_before(each, at))
    to_come = tuple(replace(each, at=each.at - at) for each in bar.directions if not _is_before(each, at))
    return replace(first, directions=ended), replace(second, directions=to_come)


def _is_before(direction: Direction, cut: Fraction) -> bool:
    """As at a bar line, what closes at the cut belongs to the earlier piece."""
    return direction.at < cut or (direction.at == cut and direction.mark.closes)


def _cut(line: Line, at: Fraction) -> tuple[Line, Line] | None:
    """The line before and after a time, or None if what is there cannot be cut."""
    items = plain_rests(line)
    start = ZERO
    for index, item in enumerate(items):
        if start == at:
            return items[:index], items[index:]
        if start + item.length > at:
            first = at - start
            if isinstance(item, Bracket) or not _can_tie(item, first):
                return None
            before, after = _tied(item, first)
            return (*items[:index], *before), (*after, *items[index + 1 :])
        start += item.length
    return None


def _can_tie(symbol: Symbol, first: Fraction) -> bool:
    """A `2` can be cut after an eighth, but not after a triplet eighth. A beamed note stays whole."""
    plain = is_power_of_two(first.denominator) and first.denominator <= SHORTEST_PIECE
    return plain and not symbol.stem.left and not symbol.stem.right


def _tied(symbol: Symbol, first: Fraction) -> tuple[list[Symbol], list[Symbol]]:
    """A `2` that is cut after an eighth becomes `8~` and `4.`."""
    before, after = (section(int(length * WHOLE), 1, symbol.rest) for length in (first, symbol.length - first))
    pieces = tied_pieces(symbol, before + after)
    return pieces[: len(before)], pieces[len(before) :]


def plain_rests(line: Line) -> tuple[Item, ...]:
    """A whole-bar rest only means something in a measure that is its bar. Elsewhere, `R` in 3/4 is `r2 r4`."""
    if not isinstance(line[0], BarRest):
        return tuple(item for item in line if not isinstance(item, BarRest))
    rest = line[0]
    actual = odd_part(rest.length.denominator)
    normal = normal_for(actual, nearest=False)
    written = int(rest.length * WHOLE * actual / normal)
    # Some readers stretch a lone whole rest to the length of the signature, so halves are the longest.
    halves, remainder = divmod(written, WHOLE // 2)
    rests = [Symbol(1, rest=True)] * halves
    if remainder:
        rests += section(remainder, 1, True)
    items = tuple(each._replace(hidden=rest.hidden) for each in rests)
    last = len(items) - 1
    items = tuple(each._replace(payload=rest.payload.share(at == 0, at == last)) for at, each in enumerate(items))
    if actual == 1:
        return items
    label = "none" if rest.hidden else "ratio"
    return (Bracket(actual, normal, in_wholes(bracket_unit(written, actual)), items, label),)


def _scaled(bar: Bar) -> Bar:
    """With `scale: 2/3`, the bar `4 4 4` becomes `3:2{ 4 4 4 }`, under a bracket that is not drawn."""
    if bar.scale == ONE:
        return bar
    normal, actual = bar.scale.as_integer_ratio()
    unit = in_wholes(bracket_unit(int(bar.length * WHOLE), actual))
    voices: tuple[tuple[Item, ...], ...]
    voices = tuple((Bracket(actual, normal, unit, plain_rests(line), "none"),) for line in bar.voices)
    changes = tuple(replace(change, at=change.at * bar.scale) for change in bar.changes)
    directions = tuple(replace(each, at=each.at * bar.scale) for each in bar.directions)
    return replace(bar, length=bar.length * bar.scale, voices=voices, scale=ONE, changes=changes, directions=directions)
