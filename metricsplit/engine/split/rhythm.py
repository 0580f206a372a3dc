"""The input of the split: one voice of one bar (the report's qRat, 2.5)."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple


class Rhythm(NamedTuple):
    """Event i lasts from `points[i]` to `points[i + 1]`, counted in 1/`resolution` of a whole note.

    The points span the whole bar. A pickup has a `lead` of 1: its first event only stands for the
    missing part of the bar and is never printed. `trail` does the same for a short last bar.
    """

    points: tuple[int, ...]
    resolution: int
    rests: tuple[bool, ...]
    lead: int = 0
    trail: int = 0

    @property
    def printed(self) -> range:
        """The events that are written."""
        return range(self.lead, len(self.rests) - self.trail)

    @property
    def times(self) -> list[Fraction]:
        return [Fraction(point, self.resolution) for point in self.points]

    @property
    def inner(self) -> list[Fraction]:
        """The points inside the bar, as fractions of it."""
        return [Fraction(point, self.points[-1]) for point in self.points[1:-1]]

    def moved_to(self, times: Sequence[Fraction]) -> "Rhythm":
        resolution = lcm(*(time.denominator for time in times))
        return self._replace(points=tuple(int(time * resolution) for time in times), resolution=resolution)
