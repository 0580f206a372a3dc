"""The meters of a part, from files that give bars or signatures rather than directives."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ..meter.signature import Meter, checked_meter, simple_meter
from ..piece import ZERO, MeterChange, PiecePart


def barred(signatures: Sequence[tuple[Fraction, Meter]], pickup: bool = True) -> PiecePart:
    """An empty part in which each signature starts a bar. A bar that is cut short gets a signature that fits it,
    but a short first bar may be a `pickup`. The signatures are in order of time, the first at 0."""
    starts: dict[Fraction, Meter] = {}
    for (at, meter), (until, _) in zip(signatures, [*signatures[1:], signatures[-1]], strict=True):
        starts[at] = meter
        if rest := (until - at) % meter.length:
            starts[until - rest] = fitting_meter(rest, meter)
    (_, first), *later = starts.items()
    pickup = pickup and bool(later) and later[0][0] == first.length < later[0][1].length
    changes: list[MeterChange] = []
    for at, meter in later if pickup else starts.items():
        if not changes or changes[-1].cycle != (meter,):
            changes.append(MeterChange(at if changes else ZERO, (meter,)))
    return PiecePart((), meters=tuple(changes), pickup=first.length if pickup else ZERO)


def fitting_meter(length: Fraction, like: Meter) -> Meter:
    unit = lcm(length.denominator, like.terms[-1].unit)
    return checked_meter(simple_meter(int(length * unit), unit))
