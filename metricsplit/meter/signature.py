"""Time signatures, and meters: a signature together with the way its bar is divided."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple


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

    @property
    def length(self) -> Fraction:
        return _length(self.terms)

    @property
    def signature(self) -> str:
        return "+".join(map(str, self.terms))

    def __str__(self) -> str:
        return self.signature + (f" as {'+'.join(map(str, self.groups))}" if self.groups else "")


@lru_cache(maxsize=1024)
def _length(terms: tuple[Term, ...]) -> Fraction:
    return sum((Fraction(sum(term.counts), term.unit) for term in terms), Fraction(0))


def simple_meter(count: int, unit: int) -> Meter:
    return Meter((Term((count,), unit),))


COMMON_TIME = simple_meter(4, 4)
