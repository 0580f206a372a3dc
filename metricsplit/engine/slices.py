"""Cutting a stream of events at the bar lines (the report's MetricConsumer)."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from ..music.payload import NO_PAYLOAD, Payload, joined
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


def slices(
    events: Iterable[Event], spans: Iterable[BarSpan], endless: bool = False, pad: bool = True
) -> Iterator[Slice]:
    """One slice for each span, with rests after the last event. `endless` spans stop with the events instead."""
    stream = enumerate(events)
    index, rest, payload = 0, False, NO_PAYLOAD
    left, per = 0, 1  # what remains of the current event, as a fraction
    for span in spans:
        resolution = lcm(
            COMMON_RESOLUTION, span.length.denominator, span.lead.denominator, span.meter.length.denominator
        )
        now = _ticks(span.lead, resolution)
        end = now + _ticks(span.length, resolution)
        points, held_in = [now], left > 0
        rests: list[bool] = []
        payloads: list[Payload] = []
        sources: list[int] = []
        while now < end:
            if not left:
                try:
                    index, (duration, rest, payload) = next(stream)
                    left, per = duration.as_integer_ratio()
                except StopIteration:
                    if endless and not rests:
                        return
                    if endless and not pad:
                        span = span._replace(length=Fraction(now - points[0], resolution))
                        break
                    left, per, rest, payload = end - now, resolution, True, NO_PAYLOAD
            if resolution % per:
                finer = per // gcd(resolution, per)
                resolution, now, end, points = resolution * finer, now * finer, end * finer, [p * finer for p in points]
            now += left * (resolution // per)
            left = 0
            if now > end:
                common = gcd(now - end, resolution)
                now, left, per = end, (now - end) // common, resolution // common
            if rest and rests and rests[-1] and not (payload.marked or payloads[-1].marked):
                points[-1], payloads[-1] = now, joined(payloads[-1], payload)
            else:
                points.append(now)
                rests.append(rest)
                payloads.append(payload)
                sources.append(index)
                if len(rests) > limits.EVENTS_IN_BAR.most:
                    raise limits.EVENTS_IN_BAR.error().located(prefix=f"bar {span.number}: ")
        rhythm = _whole_bar(points, resolution, rests, _ticks(span.meter.length, resolution))
        yield Slice(span, rhythm, payloads, sources, held_in, left > 0)


def _ticks(time: Fraction, resolution: int) -> int:
    numerator, denominator = time.as_integer_ratio()
    return numerator * resolution // denominator


def _whole_bar(points: list[int], resolution: int, rests: list[bool], length: int) -> Rhythm:
    lead, trail = int(points[0] > 0), int(points[-1] < length)
    if lead or trail:
        points, rests = [0] * lead + points + [length] * trail, [True] * lead + rests + [True] * trail
    common = gcd(resolution, *points)
    return Rhythm(tuple([point // common for point in points]), resolution // common, tuple(rests), lead, trail)
