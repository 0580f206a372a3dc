"""The cover phase: react to unforeseen onsets (2.6), then let the style's planner choose the divisions."""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from ...errors import MetricsplitError
from ...meter.shape import Shape
from ...meter.signature import Meter
from ...meter.tree import Tree, tree_of
from ...music.ticks import odd_part, odd_primes
from ...style import Style
from ...text import limits
from .approximate import approximate
from .match import halve, match
from .plan import Plan, Stretch
from .report.divide import divide
from .rhythm import Rhythm
from .search.planner import Search

_placed = lru_cache(maxsize=128)(Tree)


def admit(meter: Meter, rhythm: Rhythm, style: Style) -> Rhythm:
    """The rhythm to be written: the same one, unless the style asks for approximation."""
    if style.unforeseen == "approximate":
        rhythm = approximate(chosen_tree(meter, rhythm, style), rhythm, style)
    elif style.unforeseen == "fail":
        tree = chosen_tree(meter, rhythm, style)
        for time in rhythm.times:
            tick = time * tree.resolution
            if tick.denominator > 1 or not tree.has(tick.numerator):
                remedy = "Foresee it in an mts:, or set unforeseen to divide or approximate."
                raise MetricsplitError(f"the metric tree has no point at {time}", remedy=remedy)
    odd_primes(rhythm.resolution)
    halvings = (rhythm.resolution // odd_part(rhythm.resolution)).bit_length() - 1
    limits.HALVINGS.check(halvings)
    return rhythm


def plan(meter: Meter, rhythm: Rhythm, style: Style) -> Plan:
    if style.planner == "search":
        return search(meter, rhythm, style).best()
    shape = tree_of(meter, style.nearest_tuplet_ratio).shape
    fit = match(shape, rhythm.inner, style.best_fit_not_first_fit, lambda leaf, points: divide(leaf, points, style))
    return plan_in(fit.shape, rhythm, style)


def search(meter: Meter, rhythm: Rhythm, style: Style) -> Search:
    return Search(chosen_tree(meter, rhythm, style), rhythm, style, obey=bool(meter.mts))


def plan_in(shape: Shape, rhythm: Rhythm, style: Style) -> Plan:
    """The cover in a tree that has every onset."""
    tree = _placed(shape, style.nearest_tuplet_ratio)
    spans = pairwise(point * tree.resolution // rhythm.resolution for point in rhythm.points)
    return Plan(tree, tuple(Stretch(i, rhythm.rests[i], tree, start, end) for i, (start, end) in enumerate(spans)))


def chosen_tree(meter: Meter, rhythm: Rhythm, style: Style) -> Tree:
    """The meter's tree with the alternatives that fit this rhythm, and nothing added."""
    tree = tree_of(meter, style.nearest_tuplet_ratio)
    if not tree.has_alternatives:
        return tree
    fit = match(tree.shape, rhythm.inner, style.best_fit_not_first_fit, halve)
    return _placed(fit.shape, style.nearest_tuplet_ratio)


def largest_shift(rhythm: Rhythm, written: Rhythm) -> Fraction:
    return max(abs(old - new) for old, new in zip(rhythm.times, written.times, strict=True))
