"""Between whole notes from the start of a piece and the ticks of its grid, in which the first bar is complete."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from ..meter.signature import fitting_meter
from ..piece import ZERO, MeterChange, PiecePart
from ..text import limits
from .grid import Grid
from .places import Vocabulary
from .settings import Settings
from .weights import WEIGHTS

_remembered_grid = lru_cache(maxsize=32)(Grid)


class Scale:
    def __init__(self, part: PiecePart, settings: Settings, is_groove: bool = False) -> None:
        first, *later = _regular(part)
        self._lead = ZERO  # what a pickup lacks of its bar
        if part.pickup:
            self._lead = first.cycle[0].length - part.pickup
        meters = (MeterChange(ZERO, first.cycle), *(MeterChange(each.at + self._lead, each.cycle) for each in later))
        vocabulary = vocabulary_of(settings)
        if is_groove:
            vocabulary = vocabulary._replace(tuplet_cost=WEIGHTS.groove_tuplet)
        self.grid = _remembered_grid(meters, vocabulary, self._lead.denominator)

    def ticks(self, time: Fraction) -> int:
        return self.grid.ticks(time + self._lead)

    def time(self, ticks: int) -> Fraction:
        return Fraction(ticks, self.grid.whole) - self._lead

    def allows(self, times: Sequence[Fraction]) -> bool:
        """Are these rising times on the grid, and no closer than the shortest value?"""
        ticks = list(map(self.ticks, times))
        on_grid = all(self.time(at) == time and self.grid.point(at) for at, time in zip(ticks, times, strict=True))
        return on_grid and all(later - earlier >= self.grid.shortest for earlier, later in pairwise(ticks))

    def check_length(self, ticks: float) -> None:
        limits.BARS.check(ticks / self.grid.whole, remedy="Check the unit of the times, and the tempo.")


def _regular(part: PiecePart) -> Iterator[MeterChange]:
    """Its meters, with one that fits in the place of each bar that is shorter or longer than its signature."""
    starts = {change.at for change in part.meters}
    for change in part.meters:
        if not change.length or (part.pickup and not change.at):
            yield change
            continue
        first, *others = change.cycle
        yield MeterChange(change.at, (fitting_meter(change.length, first),))
        if change.at + change.length not in starts:
            yield MeterChange(change.at + change.length, (*others, first))


def vocabulary_of(settings: Settings) -> Vocabulary:
    vocabulary = Vocabulary(swing=settings.swing)
    if settings.shortest is not None:
        vocabulary = vocabulary._replace(shortest=settings.shortest)
    if settings.tuplets is not None:
        vocabulary = vocabulary._replace(tuplets=settings.tuplets)
    return vocabulary
