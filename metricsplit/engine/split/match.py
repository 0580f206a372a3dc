"""Which of the specified alternatives a rhythm uses, by best fit or first fit (Ph-IC, 2.6 and 2.7)."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...meter.shape import Shape
from ...music.ticks import is_power_of_two

Points = Sequence[Fraction]  # the onsets inside a node, as fractions of it


class Fit(NamedTuple):
    shape: Shape
    synthetic: int  # nodes that the specification did not foresee
    nodes: int  # in the coverage


Fitter = Callable[[Shape, Points], Fit]


def match(shape: Shape, points: Points, best_fit: bool, below_leaf: Fitter) -> Fit:
    """The shape with one alternative chosen at every node that has to be divided."""
    if not points:
        return Fit(shape, 0, 1)
    fits = []
    for variant in (shape._replace(alternatives=()), *shape.alternatives):
        if variant.children:
            fit = fit_children(variant, points, lambda child, inner: match(child, inner, best_fit, below_leaf))
        else:
            fit = below_leaf(variant, points)
        if not fit.synthetic and not best_fit:
            return fit
        fits.append(fit)
    return min(fits, key=lambda fit: (fit.synthetic, fit.nodes))


def fit_children(shape: Shape, points: Points, fit_child: Fitter) -> Fit:
    fits = []
    start = Fraction(0)
    for child in shape.children:
        share = child.length / shape.length
        inner = points[bisect_right(points, start) : bisect_left(points, start + share)]
        fits.append(fit_child(child, [(point - start) / share for point in inner]))
        start += share
    children = tuple(fit.shape for fit in fits)
    return Fit(shape._replace(children=children), sum(fit.synthetic for fit in fits), sum(fit.nodes for fit in fits))


def halve(leaf: Shape, points: Points) -> Fit:
    """A leaf left as it is. Each point that halving cannot reach counts as one synthetic node."""
    reached = [point for point in points if is_power_of_two(point.denominator)]
    halved = {
        (depth, int(point * 2**depth)) for point in reached for depth in range(point.denominator.bit_length() - 1)
    }
    return Fit(leaf, len(points) - len(reached), len(halved) + 1)
