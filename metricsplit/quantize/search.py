"""The one reading of a whole performance that costs least, by a beam search over score positions."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import nsmallest
from math import inf, log
from operator import itemgetter
from typing import NamedTuple

from .clocks import Clock
from .grid import Grid, Step
from .ratios import plausible
from .weights import WEIGHTS as W

WIDTH = 40  # readings kept after each note
MARGIN = 11.0  # a reading that costs this much more than the best is dropped

Trail = tuple[int, "Trail | None"]  # positions, the latest first


class Reading(NamedTuple):
    """`habits` holds the step that last left each place in the beat (negative keys) and in the bar."""

    cost: float
    position: int
    drift: float
    step: int
    habits: dict[int, int]
    trail: Trail


def best_reading(times: Sequence[float], grid: Grid, clock: Clock, rubato: float) -> tuple[float, list[int]]:
    """Its cost, and the position of each note."""
    beam = [Reading(cost, position, drift, 0, {}, (position, None)) for cost, position, drift in clock.openings()]
    for note in range(1, len(times)):
        ratios = _ratios(times, note, rubato)
        found: dict[object, tuple[float, float, int, Reading]] = {}
        bound = inf
        for reading in beam:
            for cost, step in _steps(reading, note, grid, clock, ratios):
                if cost - 2 < bound:  # a note right on a given beat earns a little back
                    timing, drift = clock.judge(note, reading.position, reading.drift, step)
                    if (cost := cost + timing) < bound:
                        bound = min(bound, cost + MARGIN)
                        end = reading.position + step.length
                        kind = clock.kind(end, grid.place(end), drift), step.length
                        if kind not in found or cost < found[kind][0]:
                            found[kind] = cost, drift, step.length, reading
        kept = nsmallest(WIDTH, found.values(), key=itemgetter(0))
        beam = [_extended(grid, *each) for each in kept if each[0] <= bound]
    best = min(beam, key=itemgetter(0))
    positions: list[int] = []
    trail: Trail | None = best.trail
    while trail:
        position, trail = trail
        positions.append(position)
    return best.cost, positions[::-1]


def _ratios(times: Sequence[float], note: int, rubato: float) -> tuple[tuple[int, int], ...]:
    """The plausible ratios of the interval before this note to the one before that."""
    if note < 2:
        return ()
    ratio = (times[note] - times[note - 1] + 0.001) / (times[note - 1] - times[note - 2] + 0.001)
    return _plausible(max(1, round(100 * min(ratio, 100))), rubato)


@lru_cache(maxsize=4096)
def _plausible(percent: int, rubato: float) -> tuple[tuple[int, int], ...]:
    return tuple(map(Fraction.as_integer_ratio, sorted(plausible(10 * percent, 1000, rubato))))


def _habit_keys(grid: Grid, place: int) -> tuple[int, int]:
    beat = grid.start(place).beat
    return beat.start - place - 1, place - beat.bar


def _steps(
    reading: Reading, note: int, grid: Grid, clock: Clock, ratios: Sequence[tuple[int, int]]
) -> Iterator[tuple[float, Step]]:
    """The candidates of the meter, of the plausible ratios and of habit, each with the reading's cost if written."""
    place, before = grid.place(reading.position), reading.step
    in_beat, in_bar = _habit_keys(grid, place)
    steps = dict(clock.candidates(note, reading.position, place, reading.drift))
    for numerator, denominator in ratios:
        length, rest = divmod(before * numerator, denominator)
        if not rest and length not in steps and (step := grid.step(place, length)) and step.plainness > 0.1:
            steps[length] = step
    odds: dict[int, float] = {}
    habits = reading.habits
    # A tie counts for less where there was one last time.
    expected = (before, W.repeat, 1.0), (habits.get(in_beat, 0), W.habit, 0.3), (habits.get(in_bar, 0), W.habit, 0.3)
    for length, weight, power in expected:
        if step := grid.step(place, length):
            steps[length] = step
            odds[length] = odds.get(length, 0.0) + weight * step.plainness**power
    cost = reading.cost + log(1 + sum(odds.values()))
    for length, step in steps.items():
        yield cost - log(step.chance + odds.get(length, 0.0)), step


def _extended(grid: Grid, cost: float, drift: float, step: int, reading: Reading) -> Reading:
    in_beat, in_bar = _habit_keys(grid, grid.place(reading.position))
    position = reading.position + step
    habits = reading.habits | {in_beat: step, in_bar: step}
    return Reading(cost, position, drift, step, habits, (position, reading.trail))
