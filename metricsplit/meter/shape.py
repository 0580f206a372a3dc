"""The finite top of a metric tree, without positions."""

from fractions import Fraction
from typing import NamedTuple


class Shape(NamedTuple):
    """A leaf halves without end. Each of the `alternatives` divides the same length in another way."""

    length: Fraction
    children: "tuple[Shape, ...]" = ()
    alternatives: "tuple[Shape, ...]" = ()
    given: bool = False  # the length is written in the MTS
    beat: bool | None = None  # None: a node is a beat if it is the first of at most a dotted quarter
