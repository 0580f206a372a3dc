"""New divisions below a leaf, for onsets that halving cannot reach (Ph-Div, 2.8)."""

from collections import defaultdict
from fractions import Fraction
from math import gcd, lcm

from ....meter.shape import Shape
from ....music.ticks import is_power_of_two, odd_part, odd_primes
from ....style import Style
from ....text import limits
from ..match import Fit, Points, fit_children, halve

SEPARATION_DEPTH = 6  # halvings, after which recursive separation gives up and nests
TRIANGLE_ROWS = 64  # beyond this, the spectral analysis tries only the prime factors themselves
# The report's penalties for a section, by the number of odd factors that it still needs.
ODD_PENALTIES = (0, 3, 6, 18)
EVEN_PENALTIES = (0, 1, 4)
NOTHING_PARTED = 1000


def divide(leaf: Shape, points: Points, style: Style, plan: tuple[int, ...] = (), depth: int = 0) -> Fit:
    factors = {odd_part(point.denominator) for point in points} - {1}
    if not factors:
        return halve(leaf, points)
    plan = plan or stacking_plan(points, factors, style, depth)
    count = plan[0]
    divided = leaf._replace(children=(Shape(leaf.length / count),) * count)
    fit = fit_children(divided, points, lambda child, inner: divide(child, inner, style, plan[1:], depth + 1))
    return fit._replace(synthetic=fit.synthetic + count)


def stacking_plan(points: Points, factors: set[int], style: Style, depth: int) -> tuple[int, ...]:
    """The numbers to divide by, from the top down. `factors` are the odd parts of the points' denominators."""
    if len(factors) == 1:
        [factor] = factors
        if _prefers_one_bracket(factor, style):
            return _one_bracket(factor, style)
        return _stacked(factor, style)
    if style.recursive_separation and depth < SEPARATION_DEPTH:
        return (2,)
    if (common := gcd(*factors)) > 1:
        return _one_bracket(common, style)
    return _by_spectrum(points, factors, style)


def _prefers_one_bracket(factor: int, style: Style) -> bool:
    switches = {9: style.prefer_one_bracket_9_to_8, 15: style.prefer_one_bracket_15_to_16}
    return style.prefer_one_bracket or switches.get(factor, False)


def _stacked(factor: int, style: Style) -> tuple[int, ...]:
    """A bracket for each prime: fifteen equal notes are three quintuplets in a triplet, or the other way round."""
    if style.finer_division_down_not_up:
        return odd_primes(factor)
    return odd_primes(factor)[::-1]


def _one_bracket(factor: int, style: Style) -> tuple[int, ...]:
    if factor > limits.TREE_NODES.most:
        return _stacked(factor, style)
    return (factor,)


def _by_spectrum(points: Points, factors: set[int], style: Style) -> tuple[int, ...]:
    """The division that parts unrelated factors best: halves, for `3:2{ 16 16 16 } 5:4{ 32 32 32 32 32 }`."""
    everything = lcm(*factors)
    primes = odd_primes(everything)
    # A divisor with a factor that no point has earns the report's infinite penalty, so it is not tried.
    rows = {count for count in range(2, min(max(factors), TRIANGLE_ROWS) + 1) if everything % odd_part(count) == 0}
    penalties = {count: _penalty(points, count, len(primes)) for count in rows | set(primes)}
    best = sorted(count for count, penalty in penalties.items() if penalty == min(penalties.values()))
    if halvings := [count.bit_length() - 1 for count in best if is_power_of_two(count)]:
        return (2,) * halvings[-1]
    if style.finer_division_down_not_up:
        return (best[0],)
    return (best[-1],)


def _penalty(points: Points, count: int, all_factors: int) -> int:
    """For the odd factors that each of `count` equal sections would still need."""
    sections: defaultdict[int, int] = defaultdict(lambda: 1)
    for point in points:
        scaled: Fraction = point * count
        sections[int(scaled)] = lcm(sections[int(scaled)], odd_part(scaled.denominator))
    needs = [len(odd_primes(factor)) for factor in sections.values()]
    if count % 2:
        return sum(ODD_PENALTIES[min(need, 3)] for need in needs)
    return sum(NOTHING_PARTED if need >= all_factors else EVEN_PENALTIES[min(need, 2)] for need in needs)
