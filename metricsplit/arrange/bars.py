"""The meters of a part, from files that give bars or signatures rather than directives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitError
from ..meter.signature import Meter, checked_pickup, fitting_meter
from ..piece import ZERO, MeterChange, PiecePart


class WrittenBar(NamedTuple):
    """A bar, which may be shorter or longer than its signature says. An `upbeat` lacks its beginning."""

    meter: Meter
    length: Fraction
    upbeat: bool = False


def with_bars(part: PiecePart, bars: Iterable[WrittenBar]) -> PiecePart:
    """The part with the meters and the pickup that give these bars. Short and long ones keep their signature."""
    changes: list[MeterChange] = []
    now = pickup = ZERO
    for meter, length, upbeat in bars:
        if upbeat and not changes:
            pickup = length
            changes.append(MeterChange(now, (meter,)))
        elif length != meter.length:
            changes.append(MeterChange(now, (meter,), length=length, upbeat=upbeat))
        elif not changes or changes[-1].cycle != (meter,):
            changes.append(MeterChange(now, (meter,)))
        now += length
    return replace(part, meters=tuple(changes), pickup=pickup)


def with_pickup(part: PiecePart, pickup: Fraction) -> PiecePart:
    """The part with its first bar line here. Each later meter starts at the same note as before.

    The bar before it is cut short if need be: with a pickup of 1/4, `3/4: 2. | 2. | 2/4: 2` has bars of one, three,
    two and two quarters.
    """
    first, *later = part.meters
    pickup = checked_pickup(pickup, first.cycle[0])
    if pickup == (part.pickup or first.length or ZERO):
        return replace(part, pickup=pickup)
    changes = [replace(first, length=None, upbeat=False)]
    for change in later:
        before = changes[-1]
        if (change.cycle, change.scale) == (before.cycle, before.scale):
            continue  # a short or long bar among the old bar lines
        if change.at < pickup:
            raise MetricsplitError(f"the meter changes inside a pickup of {pickup}", remedy="Shorten it.")
        if remainder := _last_bar(before.cycle, change.at - max(before.at, pickup)):
            short = replace(before, at=change.at - remainder, length=remainder)
            changes[-1:] = [short] if short.at == before.at else [before, short]
        changes.append(replace(change, length=None, upbeat=False))
    return replace(part, meters=tuple(changes), pickup=pickup)


def _last_bar(cycle: Sequence[Meter], stretch: Fraction) -> Fraction:
    """What is left of a stretch of time after the whole bars in it."""
    stretch %= sum(meter.length for meter in cycle)
    for meter in cycle:
        if stretch < meter.length:
            break
        stretch -= meter.length
    return stretch


def barred(signatures: Sequence[tuple[Fraction, Meter]], pickup: bool = True) -> PiecePart:
    """An empty part in which each signature starts a bar. The signatures are in order of time, the first at 0.

    With `pickup`, a short first bar is one: a bar of 1/4 before 3/4 is an upbeat in 3/4.
    """
    meters = _with_short_bars(signatures)
    upbeat = ZERO
    if pickup and _opens_with_short_bar(meters):
        (_, short), (_, full), *later = meters
        upbeat, meters = short.length, [(ZERO, full), *later]
    changes: list[MeterChange] = []
    for at, meter in meters:
        if not changes:
            changes.append(MeterChange(ZERO, (meter,)))
        elif changes[-1].cycle != (meter,):
            changes.append(MeterChange(at, (meter,)))
    return PiecePart((), meters=tuple(changes), pickup=upbeat)


def _with_short_bars(signatures: Sequence[tuple[Fraction, Meter]]) -> list[tuple[Fraction, Meter]]:
    """A bar that is cut short gets a signature that fits it: six quarters of 4/4 are a bar of 4/4 and one of 2/4."""
    starts: dict[Fraction, Meter] = {}
    for (at, meter), (until, _) in zip(signatures, [*signatures[1:], signatures[-1]], strict=True):
        starts[at] = meter
        if remainder := (until - at) % meter.length:
            starts[until - remainder] = fitting_meter(remainder, meter)
    return list(starts.items())


def _opens_with_short_bar(meters: Sequence[tuple[Fraction, Meter]]) -> bool:
    """The first meter lasts for one bar, and the next is longer."""
    if len(meters) < 2:
        return False
    (_, first), (change_at, second) = meters[:2]
    return change_at == first.length and first.length < second.length
