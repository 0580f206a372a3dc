"""The fixed clock: exactly where in the bars each second falls."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import cycle
from math import ceil
from typing import NamedTuple

from ...meter.tree import beat_lengths
from ...piece import ZERO, Piece, PiecePart, Tempo
from ...text import limits
from ...timing.performance import USUAL_TEMPO, whole_note_seconds
from ..settings import Bound
from ..timing import interpolated


class FixedClock(NamedTuple):
    """Rising `times` in seconds fall on `positions`, in whole notes on the common time line."""

    times: Sequence[Fraction]
    positions: Sequence[Fraction]

    def position(self, time: Fraction) -> Fraction:
        return interpolated(time, self.times, self.positions)

    def time(self, position: Fraction) -> Fraction:
        return interpolated(position, self.positions, self.times)

    def reach(self, time: Fraction, bound: Bound) -> tuple[Fraction, Fraction]:
        """The earliest and the latest position that something at this time may have."""
        if bound.in_seconds:
            return self.position(time - bound.amount), self.position(time + bound.amount)
        position = self.position(time)
        return position - bound.amount, position + bound.amount

    def later(self, by: Fraction) -> "FixedClock":
        return FixedClock(self.times, [position + by for position in self.positions])


def steady_clock(tempo: Tempo, downbeat: Fraction) -> FixedClock:
    """Its zero is the first downbeat."""
    return FixedClock([ZERO, whole_note_seconds(tempo)], [downbeat, downbeat + 1])


class MarkedClock:
    """Builds the clock of a score from its tempo marks, in order. It starts at 0, at the usual tempo."""

    def __init__(self) -> None:
        self._times, self._positions = [ZERO, whole_note_seconds(USUAL_TEMPO)], [ZERO, Fraction(1)]

    @property
    def clock(self) -> FixedClock:
        return FixedClock(self._times, self._positions)

    @property
    def last_mark(self) -> Fraction:
        return self._positions[-2]

    def mark(self, position: Fraction, tempo: Tempo) -> None:
        """The last point only carries the tempo on, so the mark takes its place."""
        time = self.clock.time(position)
        del self._times[-1], self._positions[-1]
        if self._positions[-1] != position:
            self._times.append(time)
            self._positions.append(position)
        self._times.append(time + whole_note_seconds(tempo))
        self._positions.append(position + 1)


def lead_for(part: PiecePart, needed: Fraction) -> Fraction:
    """How much must stand before the first downbeat to hold so much: whole beats, or whole cycles of meters."""
    limits.BARS.check(needed, remedy="Check the unit of the times, and the tempo.")
    meter, *others = meters = part.meters[0].cycle
    if others:
        length = sum((each.length for each in meters), ZERO)
        return ceil(needed / length) * length
    lead, beats = needed // meter.length * meter.length, cycle(reversed(beat_lengths(meter)))
    while lead < needed:
        lead += next(beats)
    return lead


def with_lead(frame: Piece, lead: Fraction) -> Piece:
    """What is less than a bar of the lead is a pickup."""
    parts = []
    for part in frame.parts:
        first, *later = part.meters
        meters = (first, *(replace(change, at=change.at + lead) for change in later))
        parts.append(replace(part, meters=meters, pickup=lead % sum(meter.length for meter in first.cycle)))
    return replace(frame, parts=tuple(parts))
