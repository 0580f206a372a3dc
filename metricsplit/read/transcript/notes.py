"""The notes of a part on one time line, counted in whole ticks, and the lanes that will be its voices."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from operator import attrgetter
from typing import NamedTuple

from ...music.payload import Grace, Payload
from ...text import limits
from .model import Measure

by_start = attrgetter("start")


class Placed(NamedTuple):
    """An Entry, timed from the start of the piece."""

    start: int
    end: int
    payload: Payload
    voice: str
    staff: int
    rest: bool = False
    grace: Grace | None = None
    split_off: bool = False

    def carrying(self, payload: Payload) -> "Placed":
        return Placed(self.start, self.end, payload, *self[3:])


@dataclass(eq=False)
class Lane:
    """A voice in the making. Its notes are in order and do not overlap; a rest with a mark counts as one."""

    staff: int
    notes: list[Placed] = field(default_factory=list)
    rests: list[Placed] = field(default_factory=list)

    def index_at(self, time: int) -> int | None:
        """Of the note that starts then."""
        index = bisect_left(self.notes, time, key=by_start)
        if index < len(self.notes) and self.notes[index].start == time:
            return index
        return None

    def is_free(self, start: int, end: int) -> bool:
        index = bisect_left(self.notes, end, key=by_start)
        return index == 0 or self.notes[index - 1].end <= start

    def insert(self, run: Sequence[Placed]) -> None:
        index = bisect_left(self.notes, run[0].start, key=by_start)
        self.notes[index:index] = run


def common_denominator(denominators: Iterable[int]) -> int:
    """It is refused as soon as it grows too large to reckon with."""
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        limits.SCORE_TICK_BITS.check(common.bit_length())
    return common


class Ticks:
    """The ticks in which every time of a part is a whole number."""

    def __init__(self, measures: Sequence[Measure], starts: Sequence[Fraction]) -> None:
        denominators = {start.denominator for start in starts}
        for measure in measures:
            denominators.update([entry.onset.denominator for entry in measure.entries])
            denominators.update([entry.duration.denominator for entry in measure.entries])
        self.whole = common_denominator(denominators)
        self._times: dict[int, Fraction] = {}

    def of(self, time: Fraction) -> int:
        numerator, denominator = time.as_integer_ratio()
        return numerator * self.whole // denominator

    def time(self, ticks: int) -> Fraction:
        if ticks not in self._times:
            self._times[ticks] = Fraction(ticks, self.whole)
        return self._times[ticks]


def placed(measures: Sequence[Measure], lines: Sequence[int], ticks: Ticks) -> Iterator[Placed]:
    """In the file's order. `lines` are where the measures start. A rest never runs over the end of its own."""
    for measure, line, next_line in zip(measures, lines, lines[1:], strict=False):
        for onset, duration, payload, voice, staff, rest, grace, split_off in measure.entries:
            start = line + ticks.of(onset)
            end = start + ticks.of(duration)
            if rest and (end > next_line or measure.only_rests):
                end = next_line
            if end > start or not rest:
                yield Placed(start, end, payload, voice, staff, rest, grace, split_off)
