"""Moving unforeseen onsets onto points that repeated division reaches (Ph-App, 2.9). No event is dropped."""

from fractions import Fraction
from math import ceil, floor

from ...errors import MetricsplitError
from ...meter.tree import Tree
from ...music.ticks import is_power_of_two
from ...style import Style
from .rhythm import Rhythm


def approximate(tree: Tree, rhythm: Rhythm, style: Style) -> Rhythm:
    times = rhythm.times
    first, last = rhythm.lead, len(times) - 1 - rhythm.trail
    for i in range(first + 1, last):
        times[i] = _nearby(tree, times[i], times[i - 1], times[i + 1], style)
    # Points that were pushed apart may have passed the end; push them back.
    for i in range(last - 1, first, -1):
        if times[i] >= times[i + 1]:
            start, steps = _grids(tree, times[i + 1] - Fraction(1, tree.resolution), style)
            times[i] = start + (ceil((times[i + 1] - start) / steps[-1]) - 1) * steps[-1]
            if times[i] <= times[first]:
                raise MetricsplitError(
                    f"{last - first} events do not fit into values of at least {style.approximation_shortest}",
                    remedy="Lower approximation_shortest.",
                )
    return rhythm.moved_to(times)


def _nearby(tree: Tree, time: Fraction, before: Fraction, after: Fraction, style: Style) -> Fraction:
    """The point on the coarsest grid that is close enough and stays between its neighbours."""
    start, steps = _grids(tree, time, style)
    share = (time - start) / steps[0]
    foreseen = is_power_of_two(share.denominator) and steps[0] / share.denominator >= style.approximation_shortest
    if foreseen and before < time:
        return time
    for step in steps:
        point = start + round((time - start) / step) * step
        if abs(point - time) <= style.approximation_threshold and before < point < after:
            return point
    if point > before:
        return point
    start, steps = _grids(tree, before, style)
    return start + (floor((before - start) / steps[-1]) + 1) * steps[-1]


def _grids(tree: Tree, time: Fraction, style: Style) -> tuple[Fraction, list[Fraction]]:
    """The start of the leaf at this time, and its ever finer divisions."""
    leaf = tree.leaf_at(floor(time * tree.resolution))
    steps = [Fraction(leaf.end - leaf.start, tree.resolution)]
    while steps[-1] / style.approximation_factor >= style.approximation_shortest:
        steps.append(steps[-1] / style.approximation_factor)
    return Fraction(leaf.start, tree.resolution), steps
