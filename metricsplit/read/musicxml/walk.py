"""The exact time of everything in a part's measures. The document is only read.

Each measure counts from its own start, in whole ticks of its own, so a bar that does not add up shifts no other.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from lxml import etree

from ...errors import MetricsplitError
from ...text import limits
from ...text.damage import AGAIN
from .document import Element
from .values import Fields, Number, number_in, written_length

FINE_DIVISIONS = 24  # with fewer, being off by one is no rounding
_WITH_OFFSET = frozenset({"direction", "harmony", "sound", "listening"})
_NO_FIELDS: Fields = {}


class Timed(NamedTuple):
    """A child of a measure. A <backup> has a negative duration; a grace note and whatever is no note have none."""

    element: Element
    tag: str
    onset: int  # with its <offset>, so it may lie outside the measure
    duration: int
    fields: Fields  # a note's children by their tag; of several with one tag, the last
    in_chord: bool  # a further note of the chord before it


class TimedMeasure(NamedTuple):
    element: Element
    children: list[Timed]
    whole: int  # ticks in a whole note
    divisions: Number  # as in force at its end
    notes_end: int  # where its last note or rest ends
    end: int  # the same, or later if a <forward> goes further
    is_rounded: bool  # some durations were taken from their written values
    backs_out: bool  # a <backup> went before its start, and was stopped there

    def time(self, ticks: int) -> Fraction:
        """In whole notes."""
        return Fraction(ticks, self.whole)


def walk(part: Element) -> Iterator[TimedMeasure]:
    divisions: Number = 1
    for index, element in enumerate(part.iterchildren("measure"), 1):
        try:
            measure = walk_measure(element, divisions)
        except MetricsplitError as error:
            where = f"part {part.get('id', '')[:20]}, bar {element.get('number', str(index))[:20]}: "
            raise error.located(prefix=where) from None
        divisions = measure.divisions
        yield measure


def walk_measure(measure: Element, divisions: Number) -> TimedMeasure:
    """`divisions` are those in force before it."""
    cursor = _Cursor(divisions)
    for element in measure.iterchildren(etree.Element):
        tag = element.tag
        if tag == "note":
            cursor.note(element)
        elif tag in ("backup", "forward"):
            cursor.move(element)
        else:
            cursor.other(element)
    return cursor.finished(measure)


_Row: TypeAlias = tuple[Element, str, Number, Number, Fields, bool]  # a Timed whose ticks may not be whole yet


class _Cursor:
    """Counts in the divisions in which the measure starts. Whole numbers stay `int`, which is what makes it fast."""

    def __init__(self, divisions: Number) -> None:
        self.divisions = self.unit = divisions
        self.rows: list[_Row] = []
        self.now: Number = 0
        self.end: Number = 0
        self.notes_end: Number = 0
        self.last_note = -1
        self.finer = 1  # what makes every time so far a whole number
        self.drift: Number = 0  # how far the file's own count is ahead of ours
        self.meant: dict[Number, Number] = {0: 0}  # our time for each that the file has counted to
        self.is_rounded = self.backs_out = self.has_offsets = False

    def note(self, element: Element) -> None:
        fields = {child.tag: child for child in element}
        stated = duration = self._duration(element, fields)
        if self.divisions >= FINE_DIVISIONS and stated and "time-modification" in fields:
            duration = self._unrounded(stated, written_length(element, fields) * 4 * self.unit)
        in_chord = "chord" in fields and self.last_note >= 0
        if in_chord:
            onset = self._join_chord()
        else:
            onset = self.now
            self.now += duration
            if duration != stated:
                self.drift += stated - duration
            self.meant[self.now + self.drift] = self.now
        if onset + duration > self.notes_end:
            self.notes_end = onset + duration
        self.last_note = len(self.rows)
        self.rows.append((element, "note", onset, duration, fields, in_chord))

    def move(self, element: Element) -> None:
        distance = self._length(element.find("duration"))
        if element.tag == "backup":
            distance = -distance
        counted = self.now + self.drift + distance
        if counted < 0:
            counted, self.backs_out = 0, True
        target = self.meant.get(counted, counted)
        self.rows.append((element, element.tag, self.now, target - self.now, _NO_FIELDS, False))
        self.now, self.drift = target, counted - target
        self.end = max(self.end, target)

    def other(self, element: Element) -> None:
        tag, onset = element.tag, self.now
        if tag == "attributes":
            self._change_divisions(element.find("divisions"))
        elif tag in _WITH_OFFSET and (offset := element.find("offset")) is not None:
            counted = self.now + self.drift + self._ticks(number_in(offset))
            onset, self.has_offsets = self.meant.get(counted, counted - self.drift), True
        self.rows.append((element, tag, onset, 0, _NO_FIELDS, False))

    def finished(self, element: Element) -> TimedMeasure:
        whole = self._counted(4 * self.unit)
        end = max(self.end, self.notes_end)
        limits.BAR_LENGTH.check(end // whole)
        rows, finer = self.rows, self.finer
        if finer > 1:
            rows = [
                (each, tag, int(onset * finer), int(duration * finer), fields, in_chord)
                for each, tag, onset, duration, fields, in_chord in rows
            ]
        return TimedMeasure(
            element,
            list(map(Timed._make, rows)),
            whole=int(whole * finer),
            divisions=self.divisions,
            notes_end=int(self.notes_end * finer),
            end=int(end * finer),
            is_rounded=self.is_rounded,
            backs_out=self.backs_out,
        )

    def _duration(self, note: Element, fields: Fields) -> Number:
        if "grace" in fields:
            return 0
        if "duration" not in fields:
            return self._counted(written_length(note, fields) * 4 * self.unit)
        return self._length(fields["duration"])

    def _unrounded(self, stated: Number, written: Fraction) -> Number:
        """Some programs round each <duration> to their <divisions>, so that a triplet eighth is 85 of 256."""
        if written == stated or abs(written - stated) >= min(self._ticks(2), Fraction(stated, 8)):
            return stated
        self.is_rounded = True
        return self._counted(written)

    def _join_chord(self) -> Number:
        """The chord's onset. A direction that stands between its notes belongs there too."""
        onset = self.rows[self.last_note][2]
        for index in range(self.last_note + 1, len(self.rows)):
            element, tag, at, *_ = self.rows[index]
            if tag not in ("backup", "forward"):
                self.rows[index] = (element, tag, at - self.now + onset, 0, _NO_FIELDS, False)
        return onset

    def _change_divisions(self, element: Element | None) -> None:
        if element is None:
            return
        self.divisions = number_in(element)
        if self.divisions <= 0:
            raise MetricsplitError("<divisions> must be above 0", remedy=AGAIN)
        if not (self.end or self.notes_end or self.has_offsets):
            self.unit = self.divisions

    def _length(self, element: Element | None) -> Number:
        if element is None:
            return 0
        length = number_in(element)
        if length < 0:
            raise MetricsplitError("a <duration> is negative", remedy=AGAIN)
        return self._ticks(length)

    def _ticks(self, count: Number) -> Number:
        if self.unit is self.divisions and type(count) is int:
            return count
        return self._counted(Fraction(count) * self.unit / self.divisions)

    def _counted(self, ticks: Number) -> Number:
        if ticks.denominator == 1:
            return ticks.numerator
        self.finer = lcm(self.finer, ticks.denominator)
        limits.TICK_BITS.check(self.finer.bit_length())
        return ticks
