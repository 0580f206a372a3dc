"""The meters, scales and pickup of one part of a rhythm file, and its bar checks."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ...errors import MetricsplitError, Place, Source
from ...meter.signature import Meter, checked_pickup, fitting_meter
from ...piece import ONE, ZERO, AutoScale, MeterChange
from ...timing.bars import written_bars


class OddBar(NamedTuple):
    """What `bar:`, or a `pickup:` after the start, says of the bar that follows it."""

    length: Fraction
    upbeat: bool
    place: Place


class MeterReader:
    def __init__(self) -> None:
        self.cycles: dict[Fraction, MeterChange] = {ZERO: MeterChange()}
        self.scales: dict[Fraction, tuple[Fraction | AutoScale, Place]] = {}
        self.pickup: tuple[Fraction, Place | None] = ZERO, None
        self.odd_bars: dict[Fraction, OddBar] = {}

    def finish(self) -> tuple[tuple[MeterChange, ...], Fraction]:
        changes: list[MeterChange] = []
        pickup, place = self.pickup
        pickup = checked_pickup(pickup, self.cycles[ZERO].cycle[0], place)
        scale: Fraction | AutoScale = ONE
        for at in sorted(self.cycles.keys() | self.scales.keys() | self.odd_bars.keys()):
            change = self.cycles.get(at) or MeterChange(at, _cycle_at(changes[-1], at, pickup))
            scale, place = self.scales.get(at, (scale, change.place))
            changes.append(change if scale is ONE and change.place else replace(change, scale=scale, place=place))
            if at in self.odd_bars:
                changes[-1] = _with_odd_bar(changes[-1], self.odd_bars[at], pickup)
        return tuple(changes), pickup


def _with_odd_bar(change: MeterChange, bar: OddBar, pickup: Fraction) -> MeterChange:
    if pickup and not change.at:
        raise MetricsplitError("the pickup already gives this bar its length", bar.place, "Remove one of them.")
    meter = change.cycle[0]
    if bar.upbeat:
        checked_pickup(bar.length, meter, bar.place)
    if bar.length > meter.length:
        try:
            fitting_meter(bar.length, meter)
        except MetricsplitError as error:
            raise error.located(bar.place) from None
    return replace(change, length=bar.length, upbeat=bar.upbeat, place=bar.place)


def _cycle_at(change: MeterChange, at: Fraction, pickup: Fraction) -> tuple[Meter, ...]:
    """The cycle of signatures as it goes on from a later bar line."""
    first = pickup if pickup and not change.at else change.length
    missing = change.cycle[0].length - first if first else ZERO
    into = (at - change.at + missing) % sum(meter.length for meter in change.cycle)
    index = bisect_right(list(accumulate(meter.length for meter in change.cycle)), into)
    return change.cycle[index:] + change.cycle[:index]


def check_bars(
    meters: Sequence[MeterChange], pickup: Fraction, checks: Iterable[tuple[Fraction, int]], source: Source
) -> None:
    """`checks` are the times at which bar lines are claimed, in order, each with its offset in the source."""
    bars = written_bars(meters, pickup)
    end = ZERO
    for time, offset in checks:
        previous = end
        while time > end:
            span, _ = next(bars)
            end += span.length
        if time != end:
            over, under = time - span.start, end - time
            # After more than a bar without a check, the nearer bar line is the one that was meant.
            overfull = span.start > previous and (over < under or span.start - previous <= span.length)
            problem = (
                f"bar {span.number - 1} is over by {over}" if overfull else f"bar {span.number} is under by {under}"
            )
            remedy = f"It falls {over} into bar {span.number} ({span.meter}). Correct the durations, or move the '|'."
            raise MetricsplitError(f"bar check failed: {problem}", Place(source, offset), remedy)
