"""The one reading of a whole performance that costs least, by a beam search over score positions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import nsmallest
from math import inf, log
from operator import itemgetter
from typing import NamedTuple

from .clocks import Clock, Feel
from .grid import Grid, Step
from .habits import Expectation, Habits
from .ratios import plausible

WIDTH = 18  # readings kept after each note
MARGIN = 11.0  # a reading that costs this much more than the best is dropped
BEST_TIMING = 2.0  # the most that a well-timed note earns back

Trail = tuple[int, "Trail | None"]  # positions, the latest first


class Reading(NamedTuple):
    cost: float
    position: int
    feel: Feel
    habits: Habits
    trail: Trail


def best_reading(times: Sequence[float], grid: Grid, clock: Clock, rubato: float) -> tuple[float, list[int]]:
    """Its cost, and the position of each note."""
    beam = [Reading(cost, at, feel, Habits(0, {}), (at, None)) for cost, at, feel in clock.openings()]
    for note in range(1, len(times)):
        beam = _advanced(beam, note, grid, clock, _ratios(times, note, rubato))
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


def _advanced(
    beam: Sequence[Reading], note: int, grid: Grid, clock: Clock, ratios: Sequence[tuple[int, int]]
) -> list[Reading]:
    """The best readings that have one more note. Of those with the same future, only the cheapest goes on."""
    found: dict[object, tuple[float, Feel, Step, Expectation, Trail]] = {}
    bound = inf
    for so_far, position, feel, habits, trail in beam:
        place = grid.place(position)
        expected = Expectation(habits, grid, place)
        steps = expected.steps | clock.candidates(note, position, place, feel)
        for step in (steps | _by_ratio(habits.before, ratios, grid, place)).values():
            cost = so_far - log(expected.chance(step))
            if cost - BEST_TIMING < bound:
                timing, felt = clock.judge(note, position, feel, step)
                if (cost := cost + timing) < bound:
                    bound = min(bound, cost + MARGIN)
                    end = position + step.length
                    kind = clock.kind(end, felt), step.length
                    if kind not in found or cost < found[kind][0]:
                        found[kind] = cost, felt, step, expected, (end, trail)
    return [
        Reading(cost, trail[0], feel, expected.after(step), trail)
        for cost, feel, step, expected, trail in nsmallest(WIDTH, found.values(), key=itemgetter(0))
        if cost <= bound
    ]


def _by_ratio(before: int, ratios: Sequence[tuple[int, int]], grid: Grid, place: int) -> dict[int, Step]:
    lengths = [before * times // parts for times, parts in ratios if not before * times % parts]
    return {length: step for length in lengths if (step := grid.step(place, length))}
