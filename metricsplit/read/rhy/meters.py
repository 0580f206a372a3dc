"""The meters, scales and pickup of one part of a rhythm file, and its bar checks."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from ...errors import MetricsplitError, Place, Source
from ...meter.signature import Meter, checked_pickup
from ...piece import ONE, ZERO, AutoScale, MeterChange
from ...timing.bars import written_bars


class MeterReader:
    def __init__(self) -> None:
        self.cycles: dict[Fraction, MeterChange] = {ZERO: MeterChange()}
        self.scales: dict[Fraction, tuple[Fraction | AutoScale, Place]] = {}
        self.pickup: tuple[Fraction, Place | None] = ZERO, None

    def finish(self) -> tuple[tuple[MeterChange, ...], Fraction]:
        changes: list[MeterChange] = []
        pickup, place = self.pickup
        pickup = checked_pickup(pickup, self.cycles[ZERO].cycle[0], place)
        scale: Fraction | AutoScale = ONE
        for at in sorted(self.cycles.keys() | self.scales.keys()):
            change = self.cycles.get(at) or MeterChange(at, _cycle_at(changes[-1], at, pickup))
            scale, place = self.scales.get(at, (scale, change.place))
            changes.append(change if scale is ONE and change.place else replace(change, scale=scale, place=place))
        return tuple(changes), pickup


def _cycle_at(change: MeterChange, at: Fraction, pickup: Fraction) -> tuple[Meter, ...]:
    """The cycle of signatures as it goes on from a later bar line."""
    missing = change.cycle[0].length - pickup if pickup and not change.at else ZERO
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
