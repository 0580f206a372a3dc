"""Measures, for formats in which the music runs on and a bar line is only one more sign in it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count, zip_longest
from math import ceil
from typing import NamedTuple

from ...meter.signature import COMMON_TIME, Meter
from ...piece import ZERO, Change, Direction
from ...text import limits
from .model import Entry, Lost, Measure

LONGEST_FREE_BAR = 16  # whole notes


class BarLine(NamedTuple):
    label: str = ""  # the number of the bar that it opens, if the file gives one
    drawn: bool = True


@dataclass
class Running:
    """A voice or a staff as it is read. All times count from the start of the piece."""

    entries: list[Entry] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    directions: list[Direction] = field(default_factory=list)
    meters: dict[Fraction, Meter | None] = field(default_factory=dict)


class _Span(NamedTuple):
    start: Fraction
    end: Fraction
    meter: Meter | None

    @property
    def bar(self) -> Fraction:
        """The length of its bars. It is several if it has room for two, since then bar lines are missing."""
        length = self.end - self.start
        if self.meter and length >= 2 * self.meter.length:
            return self.meter.length
        if not self.meter and length > LONGEST_FREE_BAR:
            return COMMON_TIME.length
        return length


def measures_of(
    music: Running, lines: dict[Fraction, BarLine], end: Fraction, voices: int, lost: Lost
) -> list[Measure]:
    """A new signature starts a measure too. A note may last beyond its own. The piece has so many `voices`."""
    spans = list(_spans(music.meters, lines, end))
    counts = [ceil((span.end - span.start) / span.bar) for span in spans]
    limits.BARS.check(voices * sum(counts))
    if len(spans) > 1 and max(counts) > 1:
        lost.add("bars of twice their length or more (bar lines are added)")
    bars = [
        _Span(span.start + index * span.bar, min(span.start + (index + 1) * span.bar, span.end), span.meter)
        for span, number in zip(spans, counts, strict=True)
        for index in range(number)
    ]
    return list(_filled(bars, music, lines)) if bars else []


def _spans(meters: dict[Fraction, Meter | None], lines: dict[Fraction, BarLine], end: Fraction) -> Iterator[_Span]:
    start, meter = ZERO, meters.get(ZERO)
    for time in sorted({*lines, *meters, end}):
        following = meters.get(time, meter)
        if start < time <= end and (time in lines or time == end or following != meter):
            yield _Span(start, time, meter)
            start, meter = time, following


def _filled(bars: Sequence[_Span], music: Running, lines: dict[Fraction, BarLine]) -> Iterator[Measure]:
    starts = [bar.start for bar in bars]
    entries: list[list[Entry]] = [[] for _ in bars]
    changes: list[list[Change]] = [[] for _ in bars]
    directions: list[list[Direction]] = [[] for _ in bars]
    index = 0
    for entry in music.entries:
        if not bars[index].start <= entry.onset < bars[index].end:
            index = bisect_right(starts, entry.onset) - 1
        entries[index].append(Entry(entry.onset - starts[index], *entry[1:]))
    for change in music.changes:
        index = bisect_right(starts, change.at) - 1
        changes[index].append(replace(change, at=change.at - starts[index]))
    for direction in music.directions:
        index = bisect_right(starts, direction.at) - 1
        directions[index].append(replace(direction, at=direction.at - starts[index]))
    has_pickup = bars[0].meter is not None and bars[0].end < bars[0].meter.length
    for index, (number, (start, end, meter)) in enumerate(zip(count(0 if has_pickup else 1), bars, strict=False)):
        yield Measure(
            lines.get(start, BarLine()).label or str(number),
            end - start,
            entries[index],
            meter,
            changes[index],
            directions[index],
            only_rests=not entries[index],
            runs_on=not lines.get(end, BarLine()).drawn,
        )


def together(voices: Sequence[Sequence[Measure]]) -> list[Measure]:
    """The measures of several voices, as those of one part."""
    merged = []
    for row in zip_longest(*voices):
        column: list[Measure] = list(filter(None, row))
        filled = [each for each in column if not each.only_rests]
        merged.append(
            column[0]._replace(
                length=max(each.length for each in filled or column),
                entries=[entry for each in column for entry in each.entries],
                changes=[change for each in column for change in each.changes],
                directions=[direction for each in column for direction in each.directions],
                only_rests=not filled,
            )
        )
    return merged
