"""Between seconds and positions, along straight lines through the times whose positions are known."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

Number = TypeVar("Number", float, Fraction)


def interpolated(x: Number, xs: Sequence[Number], ys: Sequence[Number]) -> Number:
    """On the line through the points, which goes straight on at both ends."""
    index = min(max(bisect_right(xs, x), 1), len(xs) - 1)
    return ys[index - 1] + (x - xs[index - 1]) * (ys[index] - ys[index - 1]) / (xs[index] - xs[index - 1])


class Timing(NamedTuple):
    """Rising times in seconds, and the positions that they have."""

    times: Sequence[float]
    positions: Sequence[float]

    def position(self, time: float) -> float:
        return interpolated(time, self.times, self.positions)

    def time(self, position: float) -> float:
        return interpolated(position, self.positions, self.times)

    def through(self, times: Sequence[float], positions: Sequence[int]) -> "Timing":
        """A timing that meets every one of these notes, and goes on after the last at the pace of this one."""
        first, last = min(times[0], times[-1] - 1), times[-1] + 1
        pace = (self.position(last) - self.position(first)) / (last - first)
        return Timing([*times, last], [*positions, positions[-1] + pace])
