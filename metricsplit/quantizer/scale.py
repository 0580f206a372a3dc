"""Between whole notes from the start of a piece and the ticks of its grid, in which the first bar is complete."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from ..piece import ZERO, MeterChange, PiecePart
from .grid import Grid, Vocabulary
from .settings import Settings


class Scale:
    def __init__(self, part: PiecePart, settings: Settings) -> None:
        self._lead = part.meters[0].cycle[0].length - part.pickup if part.pickup else ZERO
        meters = tuple(MeterChange(each.at and each.at + self._lead, each.cycle) for each in part.meters)
        self.grid = _grid(meters, settings.shortest, settings.tuplets, settings.swing, self._lead.denominator)

    def ticks(self, time: Fraction) -> int:
        return self.grid.ticks(time + self._lead)

    def time(self, ticks: int) -> Fraction:
        return Fraction(ticks, self.grid.whole) - self._lead

    def allows(self, times: Sequence[Fraction]) -> bool:
        """Are these rising times on the grid, and no closer than the shortest value?"""
        ticks = list(map(self.ticks, times))
        on_grid = all(self.time(at) == time and self.grid.point(at) for at, time in zip(ticks, times, strict=True))
        return on_grid and all(later - earlier >= self.grid.shortest for earlier, later in pairwise(ticks))


@lru_cache(maxsize=32)
def _grid(
    meters: tuple[MeterChange, ...], shortest: Fraction | None, tuplets: tuple[int, ...] | None, swing: float, per: int
) -> Grid:
    usual = Vocabulary()
    return Grid(
        meters, Vocabulary(shortest or usual.shortest, usual.tuplets if tuplets is None else tuplets, swing), per
    )
