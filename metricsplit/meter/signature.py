"""Time signatures, and meters: a signature together with the way its bar is divided."""

from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from ..errors import MetricsplitError, Place
from ..music.ticks import odd_primes
from ..text import limits


class Term(NamedTuple):
    """One fraction of a signature: 2+2+3/8 has the counts (2, 2, 3) and the unit 8."""

    counts: tuple[int, ...]
    unit: int

    def __str__(self) -> str:
        return f"{'+'.join(map(str, self.counts))}/{self.unit}"


class Meter(NamedTuple):
    """`terms` is what is printed; `groups` (7/8 as 3+2+2) or `mts` replace the conventional tree."""

    terms: tuple[Term, ...]
    groups: tuple[int, ...] = ()
    mts: str = ""
    symbol: str = ""  # "common" or "cut", if that sign is printed in place of the numbers

    @property
    def length(self) -> Fraction:
        return _length(self.terms)

    @property
    def signature(self) -> str:
        return "+".join(map(str, self.terms))

    def __str__(self) -> str:
        printed = {"common": "C", "cut": "cut"}.get(self.symbol, self.signature)
        return f"{printed} as {'+'.join(map(str, self.groups))}" if self.groups else printed


@lru_cache(maxsize=1024)
def _length(terms: tuple[Term, ...]) -> Fraction:
    return sum((Fraction(sum(term.counts), term.unit) for term in terms), Fraction(0))


def simple_meter(count: int, unit: int) -> Meter:
    return Meter((Term((count,), unit),))


COMMON_TIME = simple_meter(4, 4)
SYMBOLS = {"common": COMMON_TIME._replace(symbol="common"), "cut": simple_meter(2, 2)._replace(symbol="cut")}


def fitting_meter(length: Fraction, like: Meter) -> Meter:
    """A meter of this length, counted in the units of another if it can be."""
    unit = lcm(length.denominator, like.terms[-1].unit)
    return checked_meter(simple_meter(int(length * unit), unit))


def checked_meter(meter: Meter) -> Meter:
    count = sum(sum(term.counts) for term in meter.terms)
    if meter.groups and (len(meter.terms) > 1 or sum(meter.groups) != count):
        problem = f"the groups {'+'.join(map(str, meter.groups))} do not make up {meter.signature}"
        raise MetricsplitError(problem, remedy="Write it like 7/8 as 3+2+2.")
    limits.TREE_NODES.check(2 * count)
    limits.BAR_LENGTH.check(meter.length)
    for term in meter.terms:
        odd_primes(term.unit)
        limits.HALVINGS.check((term.unit & -term.unit).bit_length() - 1)
    return meter


def checked_pickup(pickup: Fraction, meter: Meter, place: Place | None = None) -> Fraction:
    """A pickup as long as its bar is none."""
    if pickup > meter.length:
        raise MetricsplitError(f"a pickup of {pickup} is longer than a bar of {meter.length}", place, "Shorten it.")
    return pickup % meter.length
