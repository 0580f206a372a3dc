"""How well a step in the score fits the playing: against given beats, or against a tempo that drifts."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from math import exp, hypot, inf, log
from statistics import median
from typing import NamedTuple, Protocol

from .grid import Grid, Step, surprise
from .timing import Timing
from .weights import WEIGHTS as W

STEADIEST, STEADY, USUAL, LOOSEST = 0.25, 0.4, 1.0, 1.5  # players, by the size of their errors

OPENING_DRIFTS = (-0.3, -0.15, 0.0, 0.15, 0.3)  # the player may start this much faster or slower than the tempo
OPENING_SECONDS = 6  # to start off the tempo costs as much as to stay off it for so long
LONGEST_PULL = 1.0  # seconds; a longer note is drawn toward the given tempo no harder
LENGTHS_PER_E = 12  # expected lengths are rounded this finely, so that their candidates can be remembered
DRIFTS_PER_E = 8  # readings whose drifts round alike are at the same tempo

FINEST_TAP = 0.004  # seconds; nobody marks beats more precisely
FEWEST_TAPS = 4  # beats that it takes to tell how precisely they were marked
MISSED_BEAT = 2.0  # the cost of a note on a beat that was not marked by that note
BEST_TIMING = 2.0  # the most that a note earns back by meeting its beat
MISSED_PIN = 50.0  # the cost of a note that is not where a program put it; finite, since a crowd may push it
FARTHEST = 4.0  # usual errors
MILLISECOND = 0.001


class Feel(NamedTuple):
    """What a reading makes of the player."""

    drift: float  # its meaning is the clock's
    spread: float  # the size of recent errors


class Opening(NamedTuple):
    """A way to place the first note."""

    cost: float
    position: int
    feel: Feel


class Clock(Protocol):
    def openings(self) -> Iterable[Opening]: ...

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        """The steps to this note that the meter offers, by length."""

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        """The cost of reaching this note by this step, and the new feel."""

    def least_cost(self, feel: Feel) -> float:
        """That any step can have. It is below zero where a well-timed note earns something back."""

    def kind(self, position: int, feel: Feel) -> Hashable:
        """Readings of one kind have the same future."""


def weighed(error: float, spread: float) -> tuple[float, float]:
    """The cost of an error for a player whose errors have lately had this size, and their size from now on."""
    size = error / spread
    square = size * size
    excess = (W.tails + 1) * square / (W.tails + square) - 1  # 0 for an error of just that size, and bounded
    learnt = spread * (1 + excess * W.learning)
    if learnt < STEADIEST:
        learnt = STEADIEST
    elif learnt > LOOSEST:
        learnt = LOOSEST
    return surprise(size) + log(spread), learnt


class DriftingTempo:
    """The drift is the logarithm of how much slower than usual the player now is.

    `pace` is in seconds a tick. It is a mean, with held notes and slowing ends in it, so most notes go a little faster.
    """

    def __init__(self, times: Sequence[float], grid: Grid, start: int, pace: float, tolerance: float) -> None:
        self._grid, self._start, self._pace = grid, start, pace * exp(-W.ahead)
        self._intervals = [0.0, *(later - earlier for earlier, later in pairwise(times))]
        self._gains = [interval / (interval + W.follow) for interval in self._intervals]
        self._pulls = [W.anchor * min(interval, LONGEST_PULL) for interval in self._intervals]
        self._error = W.error * tolerance

    def openings(self) -> Iterable[Opening]:
        for drift in OPENING_DRIFTS:
            yield Opening(W.anchor * OPENING_SECONDS * drift**2, self._start, Feel(drift, USUAL))

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        size = round((log(max(1.0, self._intervals[note] / self._pace)) - feel.drift) * LENGTHS_PER_E)
        return self._grid.steps_near(place, exp(size / LENGTHS_PER_E))

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        """The tempo follows a long note more than a short one, and hardly follows one that is far out: a fermata."""
        drift, spread = feel
        expected = step.played * self._pace * exp(drift)
        error = log((self._intervals[note] + W.jitter) / (expected + W.jitter))
        size = error / self._error
        far_out = 1 + size * size / (4 * W.tails)
        drift += self._gains[note] * error / far_out
        cost, spread = weighed(size, spread)
        return cost + self._pulls[note] * drift * drift, Feel(drift, spread)

    def least_cost(self, feel: Feel) -> float:
        return log(feel.spread)

    def kind(self, position: int, feel: Feel) -> Hashable:
        return self._grid.place(position), round(feel.drift * DRIFTS_PER_E)


class Heard(NamedTuple):
    """Where the beats put a note, and its usual error if it is written off a beat or on one. All are in ticks."""

    position: float
    off_beat: float
    on_beat: float


class GivenBeats:
    """The drift is how many ticks late the last note was. No note comes before the position `start`.

    `pins` has the positions that are known already, by note.
    """

    def __init__(
        self, times: Sequence[float], grid: Grid, start: int, beats: Timing, tolerance: float, pins: Mapping[int, int]
    ) -> None:
        self._grid, self._start, self._pins = grid, start, pins
        tap = _tapping_error(beats.times, times)
        self._heard = [_heard(time, beats, grid, tap, tolerance) for time in times]
        self._marked = set(map(round, beats.positions))
        self._near = [grid.around(max(heard.position, start), 2 * heard.off_beat) for heard in self._heard]
        for note, pin in pins.items():
            self._near[note] = [pin]

    def openings(self) -> Iterable[Opening]:
        """To begin with a rest is as unlikely as a tie."""
        if 0 in self._pins:
            yield Opening(0.0, self._pins[0], Feel(0.0, STEADY))
            return
        heard = self._heard[0]
        for position in sorted({self._start, *(at for at in self._near[0] if at > self._start)}):
            point = self._grid.start(position)
            late = heard.position - position - point.delay
            unlikely = point.cost
            if position > self._start:
                unlikely += W.tie
            for spread in (STEADY, USUAL):
                yield Opening(surprise(late / heard.off_beat) + unlikely, position, Feel(0.0, spread))

    def candidates(self, note: int, position: int, place: int, feel: Feel) -> dict[int, Step]:
        return self._grid.steps_of(place, [at - position for at in self._near[note]])

    def judge(self, note: int, position: int, feel: Feel, step: Step) -> tuple[float, Feel]:
        """Within a beat, a note inherits the lateness of the one before: a run that starts late stays late."""
        heard, off_beat, on_beat = self._heard[note]
        drift, spread = feel
        end = position + step.length
        if note in self._pins:
            cost = 0.0 if end == self._pins[note] else MISSED_PIN
            return cost, Feel(0.0, spread)
        late = heard - end - step.end.delay
        carried = 0.0
        if step.length < step.end.beat.length:
            carried = W.carry * drift
        astray = (late / (FARTHEST * off_beat)) ** 2  # however freely a note is timed, it stays near its place
        if end in self._marked:
            # The lateness must be made up, though players stretch into a beat.
            astray += surprise(carried / (off_beat * spread)) / 2
            return astray + _cost_on_beat(late, off_beat, min(on_beat, off_beat * spread)), Feel(0.0, spread)
        cost, spread = weighed((late - carried) / off_beat, spread)
        return astray + cost, Feel(late, spread)

    def least_cost(self, feel: Feel) -> float:
        return -BEST_TIMING

    def kind(self, position: int, feel: Feel) -> Hashable:
        is_steady = feel.spread < 1.5 * STEADY
        return position, is_steady


def _cost_on_beat(late: float, off_beat: float, on_beat: float) -> float:
    """Either the beat was marked by this note and is very close to it, or it was not."""
    marked = surprise(late / on_beat) - log(off_beat / on_beat)
    missed = surprise(late / off_beat) + MISSED_BEAT
    return min(marked, missed)


def _heard(time: float, beats: Timing, grid: Grid, tap: float, tolerance: float) -> Heard:
    """A note's error has two sources: rubato, which grows with the beat, and the fingers, which take their time."""
    position = beats.position(time)
    ticks_a_second = (beats.position(time + MILLISECOND) - position) * 1000
    rubato = W.stray * grid.beat(max(0, int(position))).length
    fingers = W.jitter / 3 * ticks_a_second
    error = hypot(rubato, fingers)
    return Heard(position, off_beat=tolerance * error, on_beat=tolerance * min(error, tap * ticks_a_second))


def _tapping_error(beats: Sequence[float], times: Sequence[float]) -> float:
    """How many seconds a beat usually is from the note that it marks."""
    if len(beats) < FEWEST_TAPS:
        return inf
    return max(FINEST_TAP, 2 * median(_distance(beat, times) for beat in beats))


def _distance(time: float, times: Sequence[float]) -> float:
    index = bisect_left(times, time)
    return min(abs(time - other) for other in times[max(0, index - 1) : index + 1])
