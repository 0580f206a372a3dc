"""Cutting a stream of events at the bar lines (the report's MetricConsumer).

In 2/4, `3/8 3/8 1/4` gives the slices `3/8 1/8` and `1/4 1/4`; the second event is held out of one and into the other.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from ..music.payload import NO_PAYLOAD, Payload, joined, rests_merge
from ..piece import Event
from ..text import limits
from ..timing.bars import BarSpan
from .split.rhythm import Rhythm

COMMON_RESOLUTION = 960  # spares most bars a change of resolution


class Slice(NamedTuple):
    """What one voice has in one bar. `payloads` and `sources` have one entry for each printed event."""

    span: BarSpan
    rhythm: Rhythm
    payloads: list[Payload]
    sources: list[int]  # indices in the voice
    held_in: bool  # the first event began before this bar
    held_out: bool


NumberedEvent = tuple[int, Event]  # with its index in the voice
MOST_EVENTS = limits.EVENTS_IN_BAR.most


class _FillingBar:
    """A bar that takes events until it is full. Its times are ticks, which get finer when an event needs it."""

    def __init__(self, span: BarSpan) -> None:
        self.span, self.meter_length = span, span.meter.length
        denominators = span.length.denominator, span.lead.denominator, self.meter_length.denominator
        self.resolution = lcm(COMMON_RESOLUTION, *denominators)
        self.points = [self._ticks(span.lead)]
        self.end = self.points[0] + self._ticks(span.length)
        self.rests: list[bool] = []
        self.payloads: list[Payload] = []
        self.sources: list[int] = []
        self.overhang: NumberedEvent | None = None  # what is left of the last event at the bar line
        self.is_full = False

    def _ticks(self, time: Fraction) -> int:
        numerator, denominator = time.as_integer_ratio()
        return numerator * self.resolution // denominator

    def _refine(self, denominator: int) -> None:
        finer = denominator // gcd(self.resolution, denominator)
        self.resolution *= finer
        self.end *= finer
        self.points[:] = [point * finer for point in self.points]

    def take(self, events: Iterable[NumberedEvent]) -> None:
        """As many as it has room for."""
        points, rests = self.points, self.rests
        for source, (duration, rest, payload) in events:
            numerator, denominator = duration.as_integer_ratio()
            if self.resolution % denominator:
                self._refine(denominator)
            stop = points[-1] + numerator * (self.resolution // denominator)
            if rest and self._prolongs_silence(payload):
                points[-1] = stop
                self.payloads[-1] = joined(self.payloads[-1], payload)
            else:
                points.append(stop)
                rests.append(rest)
                self.payloads.append(payload)
                self.sources.append(source)
                if len(rests) > MOST_EVENTS:
                    raise limits.EVENTS_IN_BAR.error().located(prefix=f"bar {self.span.number}: ")
            if stop >= self.end:
                if stop > self.end:
                    self.overhang = source, Event(Fraction(stop - self.end, self.resolution), rest, payload)
                points[-1], self.is_full = self.end, True
                return

    def _prolongs_silence(self, payload: Payload) -> bool:
        """`r1/8 r1/8` is one quarter rest, but `r1/8 r1/8!fermata` stays two."""
        return bool(self.rests) and self.rests[-1] and rests_merge(self.payloads[-1], payload)

    def pad(self, source: int) -> None:
        self.take([(source, Event(Fraction(self.end - self.points[-1], self.resolution), True, NO_PAYLOAD))])

    def cut_short(self) -> None:
        self.span = self.span._replace(length=Fraction(self.points[-1] - self.points[0], self.resolution))
        self.is_full = True

    def rhythm(self) -> Rhythm:
        """A rhythm spans its whole meter, so unprinted rests stand for what a pickup or a short bar lacks."""
        points, rests, whole = self.points, self.rests, self._ticks(self.meter_length)
        lacks_start, lacks_end = points[0] > 0, points[-1] < whole
        if lacks_start:
            points, rests = [0, *points], [True, *rests]
        if lacks_end:
            points, rests = [*points, whole], [*rests, True]
        common = gcd(self.resolution, *points)
        reduced = tuple([point // common for point in points])
        return Rhythm(reduced, self.resolution // common, tuple(rests), lead=int(lacks_start), trail=int(lacks_end))


def slices(
    events: Iterable[Event], spans: Iterable[BarSpan], *, endless: bool = False, pad: bool = True
) -> Iterator[Slice]:
    """One slice for each span, with rests after the last event. `endless` spans stop with the events instead."""
    held_in = False
    for bar in _filled(events, spans, endless=endless, pad=pad):
        held_out = bar.overhang is not None
        yield Slice(bar.span, bar.rhythm(), bar.payloads, bar.sources, held_in, held_out)
        held_in = held_out


def rhythms_of(events: Iterable[Event], spans: Sequence[BarSpan], wanted: Collection[int]) -> dict[int, Rhythm]:
    """Those of some bars only, by their index."""
    bars = _filled(events, spans[: max(wanted, default=-1) + 1], endless=False, pad=True)
    return {index: bar.rhythm() for index, bar in enumerate(bars) if index in wanted}


def _filled(events: Iterable[Event], spans: Iterable[BarSpan], *, endless: bool, pad: bool) -> Iterator[_FillingBar]:
    stream = enumerate(events)
    source, overhang = 0, None
    for span in spans:
        bar = _FillingBar(span)
        if overhang:
            bar.take([overhang])
        if not bar.is_full:
            bar.take(stream)
        if bar.sources:
            source = bar.sources[-1]
        elif endless:
            return
        if endless and not pad and not bar.is_full:
            bar.cut_short()
        if not bar.is_full:
            bar.pad(source)
        overhang = bar.overhang
        yield bar
