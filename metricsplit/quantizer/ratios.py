"""Plausible ratios between two intervals (Murphy, "Quantisation Revisited", 2011)."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import floor, log

POWERS = 2  # the paper's M: one side of a ratio is at most 2 ** M


def near_divides(a: int, b: int, slack: int) -> int | None:
    """The multiple of `a` within `slack` of `b`, if there is one (Algorithm 4.2)."""
    remainder = b % a
    if remainder <= slack:
        return b - remainder
    if remainder >= a - slack:
        return a + b - remainder
    return None


def converging(first: int, second: int, delta: Fraction | float, powers: int = POWERS) -> set[Fraction]:
    """Algorithm 4.1: the range stays the same as the power of two grows, so the ratios close in on the exact one."""

    def ratios(a: int, b: int) -> Iterator[Fraction]:
        for power in range(powers + 1):
            if multiple := near_divides(a, b << power, floor(delta * a)):
                yield Fraction(a << power, multiple)

    return _both_ways(ratios, first, second)


def diverging(first: int, second: int, delta: Fraction | float, powers: int = POWERS) -> set[Fraction]:
    """Algorithm 6.1: the range grows with the power of two."""

    def ratios(a: int, b: int) -> Iterator[Fraction]:
        for power in range(powers + 1):
            for multiple in _near_multiples(a, b << power, floor(delta * (a << power))):
                yield Fraction(a << power, multiple)

    return _both_ways(ratios, first, second)


def _both_ways(ratios: Callable[[int, int], Iterator[Fraction]], first: int, second: int) -> set[Fraction]:
    """The power of two may stand on either side: 2:3 and 3:2."""
    return {*ratios(first, second), *(1 / ratio for ratio in ratios(second, first))}


def _near_multiples(a: int, b: int, reach: int) -> Iterator[int]:
    """Steps through the range in windows so narrow that each holds at most one multiple (Theorem 4.6)."""
    slack = min(reach, (a - 1) // 2)
    last = b + reach - slack
    for centre in (*range(b - reach + slack, last, 2 * slack + 1), last):
        multiple = near_divides(a, centre, slack)
        if multiple and multiple > 0:
            yield multiple


def psi(disparity: float, rubato: float = 0.0) -> float:
    """The tolerance that suffices for intervals of which one is `disparity` times the other (equation 8)."""
    return log(disparity + rubato - 0.85) / 4 + 1 / 2 + rubato / 3


def plausible(first: int, second: int, rubato: float = 0.0, powers: int = POWERS) -> set[Fraction]:
    return diverging(first, second, psi(max(first, second) / min(first, second), rubato), powers)
