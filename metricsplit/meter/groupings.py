"""The ways to count an irregular meter in twos and threes: 7/8 is 2+2+3, 2+3+2 or 3+2+2."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..music.ticks import is_power_of_two
from .conventional import shape_of
from .shape import Shape
from .signature import Meter

MOST_PULSES = 25  # which have 465 groupings


class Grouping(NamedTuple):
    """`counts` are for `Meter.groups`. `groups` say where each two or three starts and ends, in the same unit."""

    counts: tuple[int, ...]
    groups: frozenset[tuple[int, int]]


@lru_cache(maxsize=256)
def groupings(meter: Meter) -> tuple[Grouping, ...]:
    """The usual one first. There are none if the meter is regular, or says itself how it is grouped.

    A compound meter is grouped by its dotted beats: 15/8 is 9+6 or 6+9.
    """
    if meter.mts or meter.groups or len(meter.terms) > 1 or len(meter.terms[0].counts) > 1:
        return ()
    (count,), unit = meter.terms[0]
    pulse = 3 if count % 3 == 0 else 1
    if not is_power_of_two(unit) or count // pulse > MOST_PULSES or not _is_irregular(count):
        return ()
    shape = shape_of(meter)
    # The usual 10/8 is 5+5, which is more than 3+2+3+2: it has a middle.
    usual = Grouping(tuple(int(child.length * unit) for child in shape.children), _groups(_sizes(shape, unit, pulse)))
    others = (Grouping(counts, _groups(iter(counts))) for counts in _twos_and_threes(count, pulse))
    return usual, *(other for other in others if other.groups != usual.groups)


def _is_irregular(count: int) -> bool:
    """Whether halves and thirds fail to divide it."""
    for factor in (2, 3):
        while count % factor == 0:
            count //= factor
    return count > 1


def _sizes(shape: Shape, unit: int, pulse: int) -> Iterator[int]:
    if shape.length * unit <= 3 * pulse:
        yield int(shape.length * unit)
    else:
        for child in shape.children:
            yield from _sizes(child, unit, pulse)


def _groups(sizes: Iterator[int]) -> frozenset[tuple[int, int]]:
    return frozenset(pairwise(accumulate(sizes, initial=0)))


def _twos_and_threes(count: int, pulse: int) -> Iterator[tuple[int, ...]]:
    if count == 0:
        yield ()
    for size in (3 * pulse, 2 * pulse):
        if size <= count:
            yield from ((size, *others) for others in _twos_and_threes(count - size, pulse))
