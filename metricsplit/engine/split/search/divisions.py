"""What the search may divide a span by, and what each number leaves to be done inside the bracket.

A span is known here by its `shares`, the denominators of its onsets as fractions of it: those of `3:2{ 8. 16 8 }` lie
at 1/2 and 2/3, so its shares are 2 and 3. The odd part of a share is its factor.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from ....music.ticks import is_power_of_two, odd_part, odd_primes
from ....text import limits
from . import cost
from .cost import LARGEST_READABLE


class Division(NamedTuple):
    actual: int
    subdivision: int  # the cost of the onsets between its units
    inner_brackets: int  # at the least


@lru_cache(maxsize=2**14)
def divisions(
    shares: tuple[int, ...], units: int, *, leaf: bool, short: bool, nesting: bool, convenience: bool
) -> list[Division]:
    """The ways to divide a span of `units` (an odd number). A leaf always has one. A `short` span is under a half."""
    factors = {odd_part(share) for share in shares} - {1}
    if leaf and not factors:  # halving would reach these onsets, but the ticks have run out
        raise limits.HALVINGS.error()
    everything = lcm(*factors)
    if not leaf and gcd(everything, units) > 1:  # one bracket for all onsets would need another to undo it
        if nesting and units == 3:
            return [division(number, shares) for number in _against_three(shares, factors)]
        return []
    numbers = []
    if everything > 1 and _fits_one_bracket(everything, len(shares)):
        numbers.append(everything)
    if everything == 3 and _is_sextuplet(shares, short):
        numbers.append(6)
    if nesting and len(odd_primes(everything)) > 1:
        numbers += _outer_numbers(factors)
    if nesting and convenience and not leaf and units > 1:
        numbers += _outer_duplets(shares, units, everything)
    if leaf and not numbers:
        numbers.append(_last_resort(factors))
    return [division(_near(number, units), shares) for number in numbers]


def duplets(units: int) -> tuple[int, ...]:
    """Three units take `2:3{ 8 8 }` or `4:3{ 8 8 8 8 }`; others only four notes, as `8:9{ 4 4 4 4 }`."""
    if units == 3:
        return (2, 4)
    return (_near(4, units),)


def marked_units(shares: Iterable[int], actual: int) -> int:
    """How many of a bracket's units start with a symbol of their own for certain: the first, and each at an onset."""
    return 1 + len([share for share in shares if actual % share == 0])


def _fits_one_bracket(number: int, onsets: int) -> bool:
    """A number above 16 is printed only if it is prime, or if about half of its units are struck."""
    return number <= max(LARGEST_READABLE, 2 * onsets + 2) or len(odd_primes(number)) == 1


def _is_sextuplet(shares: tuple[int, ...], short: bool) -> bool:
    """`6:4{ 16 16 16 16 16 16 }`. From a half note on, its middle is a beat: `3:2{ 8 8 8 } 3:2{ 8 8 8 }`."""
    return short and 6 in shares and 2 in shares


def _outer_numbers(factors: set[int]) -> list[int]:
    """Numbers that hold some onsets by themselves, or all in common, and leave the others to one readable bracket.

    The 3 of `3:2{ 2 2 5:4{ 8 8 8 8 8 } }` is one.
    """
    common = gcd(*factors)
    return [
        number
        for number in range(3, LARGEST_READABLE, 2)
        if (number in factors or common % number == 0)
        and any(factor % number == 0 and factor > number for factor in factors)
        and all(factor // gcd(factor, number) <= LARGEST_READABLE for factor in factors)
    ]


def _against_three(shares: tuple[int, ...], factors: set[int]) -> list[int]:
    """Numbers in the time of three with triplets inside: `5:3{ 8 8 3:2{ 16 16 16 } 8 8 }` in 3/8.

    Most of the bracket's units must be struck, and no onset may do without it.
    """
    return [
        number
        for number in _outer_numbers(factors)
        if number % 3 and all(factor % number == 0 for factor in factors) and 2 * marked_units(shares, number) > number
    ]


def _outer_duplets(shares: tuple[int, ...], units: int, everything: int) -> tuple[int, ...]:
    """A duplet or quadruplet around other tuplets, if its pulse is struck: `4:3{ 4 5:4{ 16 16 16 16 16 } 4 4 }`."""
    if everything == 1 or 2 not in shares:
        return ()
    if shares.count(4) == 2:
        return (4,)
    if len(odd_primes(everything)) > 1:
        return duplets(units)[:1]
    return ()


def _last_resort(factors: set[int]) -> int:
    """The smallest prime that all onsets need, or else that any needs."""
    common = gcd(*factors)
    if common > 1:
        return odd_primes(common)[0]
    return odd_primes(lcm(*factors))[0]


def _near(number: int, units: int) -> int:
    """A ratio stays near one: three equal notes in 7/8 are `6:7{ 4 4 4 }`, not 3:7."""
    if 2 * number < units < LARGEST_READABLE:
        return 2 * number
    return number


@lru_cache(maxsize=2**14)
def division(actual: int, shares: tuple[int, ...]) -> Division:
    left = [share // gcd(share, actual) for share in shares]  # as shares of one unit
    primes = {prime for share in left for prime in odd_primes(share)}
    inner_brackets = len({max(prime, 5) for prime in primes})  # threes and fives can share a bracket
    return Division(actual, _subdivision_cost(actual, shares, left), inner_brackets)


def _subdivision_cost(actual: int, shares: tuple[int, ...], left: list[int]) -> int:
    """Each halving of a unit costs. A triplet's middle is free, as in `3:2{ 8. 16 8 }`, but its sixths are dear."""
    halvings = sum([share.bit_length() - 1 for share in left if is_power_of_two(share)])
    if actual == 6:
        return cost.SUBDIVIDED_SEXTUPLET * halvings
    if actual != 3:
        return cost.SUBDIVIDED * halvings
    halvings -= shares.count(2) + shares.count(6)
    sixths = [share for share in shares if share > 3 and odd_part(share) == 3]
    return cost.SUBDIVIDED * halvings + cost.SIXTH * len(sixths)
