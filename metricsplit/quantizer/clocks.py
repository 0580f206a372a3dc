"""How well a step in the score fits the playing: against given beats, or against a tempo that drifts."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import exp, hypot, inf, log
from statistics import median
from typing import Protocol, TypeVar

from .grid import Grid, Step
from .weights import WEIGHTS as W

FINEST_TAP = 0.004  # seconds; nobody marks beats more precisely
MISSED_BEAT = 2.0  # the cost of a note on a beat that was not marked by that note
FARTHEST = 4.0  # usual errors
STEADIEST, STEADY, LOOSEST = 0.25, 0.4, 1.5  # players, by the size of their errors
LENGTHS_PER_E = 12  # expected lengths are rounded this finely, so that their candidates can be remembered

Number = TypeVar("Number", float, Fraction)
# What a reading makes of the player: a drift, whose meaning is the clock's, and the size of recent errors (1 is usual).
Feel = tuple[float, float]


class Clock(Protocol):
    def openings(self) -> Iterable[tuple[float, int, Feel]]:
        """The cost, position and feel of each way to place the first note."""

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        """The steps to this note that the meter offers, by length."""

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        """The cost of reaching this note by this step, and the new feel."""

    def kind(self, position: int, feel: Feel) -> object:
        """Readings of one kind have the same future."""


def surprise(error: float) -> float:
    """The cost of an error, in units of the usual one. It grows slowly, because players do hold and rush notes."""
    return (W.tails + 1) / 2 * log(1 + error * error / W.tails)


def weighed(error: float, spread: float) -> tuple[float, float]:
    """The cost of an error for a player whose errors have lately had this size, and their size from now on."""
    square = (error / spread) ** 2
    learnt = spread * (1 + ((W.tails + 1) * square / (W.tails + square) - 1) * W.learning)
    return surprise(error / spread) + log(spread), min(max(learnt, STEADIEST), LOOSEST)


def interpolated(x: Number, xs: Sequence[Number], ys: Sequence[Number]) -> Number:
    """On the line through the points, which goes straight on at both ends."""
    index = min(max(bisect_right(xs, x), 1), len(xs) - 1)
    return ys[index - 1] + (x - xs[index - 1]) * (ys[index] - ys[index - 1]) / (xs[index] - xs[index - 1])


class DriftingTempo:
    """The drift is the logarithm of how much slower than `pace`, in seconds a tick, the player now is."""

    def __init__(self, times: Sequence[float], grid: Grid, start: int, pace: float, tolerance: float) -> None:
        self._grid, self._start, self._pace = grid, start, pace
        self._intervals = [0.0, *(later - earlier for earlier, later in pairwise(times))]
        self._gains = [interval / (interval + W.follow) for interval in self._intervals]
        self._error = W.error * tolerance

    def openings(self) -> Iterable[tuple[float, int, Feel]]:
        return [(W.anchor * 2 * drift**2, self._start, (drift, 1.0)) for drift in (-0.3, -0.15, 0.0, 0.15, 0.3)]

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        size = round((log(max(1.0, self._intervals[note] / self._pace)) - feel[0]) * LENGTHS_PER_E)
        return self._grid.steps_near(place, exp(size / LENGTHS_PER_E))

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        interval, (drift, spread) = self._intervals[note], feel
        error = log((interval + W.jitter) / (step.played * self._pace * exp(drift) + W.jitter))
        size = error / self._error
        drift += self._gains[note] * error / (1 + size * size / (4 * W.tails))
        cost, spread = weighed(size, spread)
        return cost + W.anchor * min(interval, 1.0) * drift * drift, (drift, spread)

    def kind(self, position: int, feel: Feel) -> object:
        return self._grid.place(position), round(feel[0] * 8)


class GivenBeats:
    """The drift is how many ticks late the last note was. No note comes before the position `start`."""

    def __init__(
        self,
        times: Sequence[float],
        grid: Grid,
        start: int,
        beats: Sequence[float],
        positions: Sequence[float],
        tolerance: float,
    ) -> None:
        self._grid, self._start = grid, start
        self._heard = [interpolated(time, beats, positions) for time in times]
        tap = max(FINEST_TAP, 2 * median(_distance(beat, times) for beat in beats)) if len(beats) > 3 else inf
        self._spreads = []  # of each note, if it is off a beat and if it is on one
        for time, heard in zip(times, self._heard, strict=True):
            ticks_a_second = (interpolated(time + 0.001, beats, positions) - heard) * 1000
            off = hypot(W.stray * grid.beat(max(0, int(heard))).length, W.jitter / 3 * ticks_a_second)
            self._spreads.append((tolerance * off, tolerance * min(off, tap * ticks_a_second)))
        self._marked = set(map(round, positions))
        self._near = [
            grid.around(max(at, start), 2 * off) for at, (off, _) in zip(self._heard, self._spreads, strict=True)
        ]

    def openings(self) -> Iterable[tuple[float, int, Feel]]:
        for position in sorted({self._start, *(at for at in self._near[0] if at > self._start)}):
            point = self._grid.start(position)
            late = self._heard[0] - position - point.delay
            unlikely = point.cost + W.tie * (position > self._start)
            for spread in (STEADY, 1.0):
                yield surprise(late / self._spreads[0][0]) + unlikely, position, (0.0, spread)

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        steps = {at - position: step for at in self._near[note] if (step := self._grid.step(place, at - position))}
        return steps or {(step := self._grid.shortest_step(place)).length: step}

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        end = position + step.length
        late = self._heard[note] - end - step.end.delay
        (off, on), (drift, spread) = self._spreads[note], feel
        carried = W.carry * drift * (step.length < step.end.beat.length)
        astray = (late / (FARTHEST * off)) ** 2  # however freely a note is timed, it stays near its place
        if end in self._marked:
            astray += surprise(carried / (off * spread)) / 2  # it must be made up, though players stretch into a beat
            on = min(on, off * spread)
            return astray + min(surprise(late / on) - log(off / on), surprise(late / off) + MISSED_BEAT), (0.0, spread)
        cost, spread = weighed((late - carried) / off, spread)
        return astray + cost, (late, spread)

    def kind(self, position: int, feel: Feel) -> object:
        return position, feel[1] < 1.5 * STEADY


def _distance(time: float, times: Sequence[float]) -> float:
    index = bisect_left(times, time)
    return min(abs(time - other) for other in times[max(0, index - 1) : index + 1])
