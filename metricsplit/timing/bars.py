"""Where the bars of each part fall, in its own values and on the common time line (Clocksin's explicit polymetres)."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import cycle
from math import lcm
from typing import NamedTuple

from ..errors import MetricsplitError
from ..meter.signature import Meter, fitting_meter
from ..piece import ONE, ZERO, AutoScale, Event, MeterChange, Piece, PiecePart
from ..text import limits


class BarSpan(NamedTuple):
    """A bar. `start` and `length` are written values; `lead` is what a pickup lacks at its beginning."""

    number: int
    meter: Meter
    start: Fraction
    length: Fraction
    lead: Fraction = ZERO
    scale: Fraction = ONE
    onset: Fraction = ZERO  # on the common time line
    signature: Meter | None = None  # what is printed, if `meter` was fitted to a long bar or grouped by its rhythm

    @property
    def common_end(self) -> Fraction:
        return self.onset + (self.length if self.scale is ONE else self.length * self.scale)


def total(events: Iterable[Event]) -> Fraction:
    """The events' durations added up, without the cost of a Fraction for every step."""
    ticks, resolution = 0, 1
    for event in events:
        numerator, denominator = event.duration.as_integer_ratio()
        if resolution % denominator:
            finer = lcm(resolution, denominator)
            ticks, resolution = ticks * (finer // resolution), finer
        ticks += numerator * (resolution // denominator)
    return Fraction(ticks, resolution)


def written_bars(meters: Sequence[MeterChange], pickup: Fraction) -> Iterator[tuple[BarSpan, MeterChange]]:
    """A part's bars without end, each with the change that governs it."""
    start, number = ZERO, 0
    for change, following in zip(meters, [*meters[1:], None], strict=True):
        length, upbeat = change.length, change.upbeat
        if pickup and not start:
            length, upbeat = pickup, True
        for meter in cycle(change.cycle):
            if length:
                span = _irregular_bar(number, meter, start, length, upbeat)
            else:
                span = BarSpan(number + 1, meter, start, meter.length)
            start, number, length = start + span.length, span.number, None
            if not following or start < following.at:
                yield span, change
                continue
            if start > following.at:
                raise MetricsplitError(
                    f"the meter or scale changes inside bar {span.number}, {following.at - span.start} after its start",
                    following.place,
                    f"Fill the bar with another {start - following.at}, or move the change to a bar line.",
                )
            yield span, change
            break


def _irregular_bar(before: int, meter: Meter, start: Fraction, length: Fraction, upbeat: bool) -> BarSpan:
    """An upbeat is not counted: it has the number of the bar `before`, or 0 as a pickup."""
    if length > meter.length:
        return BarSpan(before + 1, fitting_meter(length, meter), start, length, signature=meter)
    if upbeat and length < meter.length:
        return BarSpan(before, meter, start, length, lead=meter.length - length)
    return BarSpan(before + 1, meter, start, length)


def check_bar_count(meters: Sequence[MeterChange], end: Fraction) -> None:
    """Refuses too many bars at once, without counting them one by one."""
    last = meters[-1]
    limits.BARS.check(last.at // _longest_bar(meters) + (end - last.at) // _longest_bar([last]))


class _Clock:
    """The bars of all parts, worked out as far as they are asked for."""

    def __init__(self, parts: Sequence[PiecePart]) -> None:
        self.parts = parts
        self.spans: list[list[BarSpan]] = [[] for _ in parts]
        self._written = [written_bars(part.meters, part.pickup) for part in parts]
        self._waiting: set[int] = set()

    def extend(self, part: int) -> BarSpan:
        spans = self.spans[part]
        span, change = next(self._written[part])
        limits.BARS.check(len(spans), change.place)
        onset = span.start  # as long as nothing has been scaled
        if spans and (spans[-1].scale is not ONE or spans[-1].onset is not spans[-1].start):
            onset = spans[-1].common_end
        scale = self._auto(part, span, onset, change) if isinstance(change.scale, AutoScale) else change.scale
        spans.append(BarSpan(span.number, span.meter, span.start, span.length, span.lead, scale, onset, span.signature))
        return spans[-1]

    def _auto(self, part: int, span: BarSpan, onset: Fraction, change: MeterChange) -> Fraction:
        assert isinstance(change.scale, AutoScale)
        if part in self._waiting:
            problem = "these parts take their scale from each other"
            raise MetricsplitError(problem, change.place, "Give one of them a number, such as 'scale: 1'.")
        self._waiting.add(part)
        others = self.spans[change.scale.reference]
        while not others or others[-1].common_end <= onset:
            self.extend(change.scale.reference)
        self._waiting.remove(part)
        other = others[bisect_right(others, onset, key=lambda each: each.onset) - 1]
        scale = other.meter.length * other.scale / span.meter.length
        if other.onset != onset:
            problem = f"bar {span.number} starts inside bar {other.number} of the reference part"
            raise MetricsplitError(problem, change.place, "Start 'scale: auto' where the bar lines meet.")
        if onset + span.length * scale != other.common_end:
            needed = other.length * other.scale / scale
            remedy = f"Write 'pickup: {needed}' in this part." if other.lead else "Remove this part's pickup."
            raise MetricsplitError("the pickups of this part and its reference differ in length", change.place, remedy)
        return scale


def bar_spans(piece: Piece, pad: bool) -> list[list[BarSpan]]:
    """The bars of each part. All parts end together, so where bar lines do not meet a last bar is cut short."""
    clock = _Clock(piece.parts)
    lengths = [max((total(voice.events) for voice in part.voices), default=ZERO) for part in piece.parts]
    _check_size(piece.parts, lengths)
    end = ZERO
    for index, (part, length) in enumerate(zip(piece.parts, lengths, strict=True)):
        check_bar_count(part.meters, length)
        spans = clock.spans[index]
        while not spans or spans[-1].start + spans[-1].length < length:
            clock.extend(index)
        if last := next((span for span in reversed(spans) if span.start < length), None):
            end = max(end, last.common_end if pad else last.onset + (length - last.start) * last.scale)
    if not end:
        raise MetricsplitError("there is no rhythm here", remedy="Give durations, such as 1/4 1/8 1/8 r1/2.")
    for index, spans in enumerate(clock.spans):
        while spans[-1].common_end < end:
            clock.extend(index)
        limits.BARS.check(sum(len(own) * len(part.voices) for own, part in zip(clock.spans, piece.parts, strict=True)))
    return [_until(spans, end) for spans in clock.spans]


def _check_size(parts: Sequence[PiecePart], lengths: Sequence[Fraction]) -> None:
    """The longest part fills all others with rests. That many bars are refused before they are counted."""
    scales = [[change.scale for change in part.meters if isinstance(change.scale, Fraction)] for part in parts]
    fixed = [index for index, part in enumerate(parts) if len(scales[index]) == len(part.meters)]
    end = max((lengths[index] * min(scales[index]) for index in fixed), default=ZERO)
    bars = (len(parts[i].voices) * (end // (_longest_bar(parts[i].meters) * max(scales[i]))) for i in fixed)
    limits.BARS.check(sum(bars))


def _longest_bar(meters: Sequence[MeterChange]) -> Fraction:
    return max(meter.length for meter in {meter for change in meters for meter in change.cycle})


def _until(spans: list[BarSpan], end: Fraction) -> list[BarSpan]:
    last = next(index for index in reversed(range(len(spans))) if spans[index].onset < end)
    return [*spans[:last], spans[last]._replace(length=(end - spans[last].onset) / spans[last].scale)]


def common_time(spans: Sequence[BarSpan], time: Fraction) -> Fraction:
    """When a time of the part with these bars falls on the common time line."""
    span = spans[bisect_right(spans, time, key=lambda each: each.start) - 1]
    return span.onset + (time - span.start) * span.scale


def own_time(spans: Sequence[BarSpan], common: Fraction) -> Fraction:
    span = spans[bisect_right(spans, common, key=lambda each: each.onset) - 1]
    return span.start + (common - span.onset) / span.scale


def bar_end(part: PiecePart, time: Fraction) -> Fraction:
    """The first bar line after this time."""
    ends = (span.start + span.length for span, _ in written_bars(part.meters, part.pickup))
    return next(end for end in ends if end > time)
