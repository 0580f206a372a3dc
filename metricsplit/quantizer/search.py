"""The one reading of a whole performance that costs least, by a beam search over score positions."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import inf, log
from operator import attrgetter
from typing import NamedTuple

from .clocks import MILLISECOND, Clock, Feel, GivenBeats
from .grid import Grid, Step
from .habits import NO_HABITS, Expectation, Habits
from .ratios import plausible

WIDTH = 18  # readings kept after each note
MARGIN = 11.0  # a reading that costs this much more than the best is dropped
LARGEST_RATIO = 100  # of an interval to the one before; larger ones count as this

Ratio = tuple[int, int]
_cost = attrgetter("cost")


class Reading(NamedTuple):
    """The notes so far. The last is at `position`, and `earlier` is the reading of those before it."""

    cost: float
    position: int
    feel: Feel
    habits: Habits
    earlier: "Trail | None"
    waiting: int = 0  # further notes that have been heard, and will be written with the next


class Trail(NamedTuple):
    """All that is kept of a past reading."""

    position: int
    earlier: "Trail | None"
    waiting: int = 0


class Continuation(NamedTuple):
    """A reading and one more step. Most are dropped, so their new habits are not yet worked out."""

    cost: float
    feel: Feel
    step: Step
    expected: Expectation
    trail: Trail

    def reading(self) -> Reading:
        position = self.trail.position + self.step.length
        return Reading(self.cost, position, self.feel, self.expected.after(self.step), self.trail)


class Placement(NamedTuple):
    cost: float
    positions: list[int]  # of each note


def best_reading(times: Sequence[float], grid: Grid, clock: Clock, rubato: float, joins: Sequence[float]) -> Placement:
    """`joins` has, for each note, the cost of writing it at the same position as the one before."""
    beam = [Reading(cost, position, feel, NO_HABITS, earlier=None) for cost, position, feel in clock.openings()]
    for note in range(1, len(times)):
        advanced = _advanced(beam, note, grid, clock, _ratios(times, note, rubato))
        if staying := list(_staying(beam, joins[note : note + 2], clock)):
            cheapest = sorted(advanced + staying, key=_cost)[:WIDTH]
            advanced = [each for each in cheapest if each.cost <= cheapest[0].cost + MARGIN]
        beam = advanced
    best = min(beam, key=_cost)
    positions, trail = [best.position], best.earlier
    while trail:
        positions += [*[positions[-1]] * trail.waiting, trail.position]
        trail = trail.earlier
    return Placement(best.cost, positions[::-1])


def _staying(beam: Sequence[Reading], joins: Sequence[float], clock: Clock) -> Iterator[Reading]:
    """The readings in which a note takes no step: it joins the one before or, as a melody that leads, the next.

    That takes given beats, since a drifting tempo measures each note from the one before.
    """
    backward, forward, *_ = *joins, inf, inf
    for each in beam:
        if backward < inf and not each.waiting:
            yield each._replace(cost=each.cost + backward, earlier=Trail(each.position, each.earlier))
        if forward < inf and isinstance(clock, GivenBeats):
            yield each._replace(cost=each.cost + forward, waiting=each.waiting + 1)


def _ratios(times: Sequence[float], note: int, rubato: float) -> tuple[Ratio, ...]:
    """The plausible ratios of the interval before this note to the one before that."""
    if note < 2:
        return ()
    ratio = (times[note] - times[note - 1] + MILLISECOND) / (times[note - 1] - times[note - 2] + MILLISECOND)
    return _plausible(max(1, round(100 * min(ratio, LARGEST_RATIO))), rubato)


@lru_cache(maxsize=4096)
def _plausible(percent: int, rubato: float) -> tuple[Ratio, ...]:
    """The paper counts in whole milliseconds, so the earlier interval is taken to last a second."""
    return tuple(map(Fraction.as_integer_ratio, sorted(plausible(10 * percent, 1000, rubato))))


def _advanced(beam: Sequence[Reading], note: int, grid: Grid, clock: Clock, ratios: Sequence[Ratio]) -> list[Reading]:
    """The best readings that have one more note. Of those with the same future, only the cheapest goes on."""
    found: dict[Hashable, Continuation] = {}
    bound = inf
    for so_far, position, feel, habits, earlier, waiting in beam:
        place, trail = grid.place(position), Trail(position, earlier, waiting)
        expected = Expectation(habits, grid, place)
        best_timing = clock.least_cost(feel)
        steps = expected.steps | clock.candidates(note, position, place, feel)
        steps |= _by_ratio(habits.before, ratios, grid, place)
        for step in steps.values():
            cost = so_far - log(expected.chance(step))
            if cost + best_timing >= bound:
                continue
            timing, felt = clock.judge(note, position, feel, step)
            cost += timing
            if cost >= bound:
                continue
            if cost + MARGIN < bound:
                bound = cost + MARGIN
            kind = clock.kind(position + step.length, felt), step.length
            rival = found.get(kind)
            if not rival or cost < rival.cost:
                found[kind] = Continuation(cost, felt, step, expected, trail)
        if len(found) > WIDTH:  # what is dearer than a full beam need not be judged
            bound = min(bound, sorted(map(_cost, found.values()))[WIDTH - 1])
    cheapest = sorted(found.values(), key=_cost)[:WIDTH]
    return [each.reading() for each in cheapest if each.cost <= bound]


def _by_ratio(before: int, ratios: Sequence[Ratio], grid: Grid, place: int) -> dict[int, Step]:
    """The steps that stand in one of these ratios to the step before: after `8`, 3:2 offers `8.`."""
    steps = {}
    for times, parts in ratios:
        if before * times % parts == 0 and (step := grid.step(place, before * times // parts)):
            steps[step.length] = step
    return steps
