"""One music21 Part or PartStaff, measure by measure."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from music21 import bar, harmony, instrument, meter, note, stream

from ...arrange.bars import barred
from ...meter.signature import COMMON_TIME, Meter
from ...music.harmony import transposed_symbol
from ...music.marks import Goes, Mark
from ...music.pitch import Key
from ...music.transposition import UNISON
from ...piece import ZERO, Change, Direction, Tempo
from ...timing.bars import check_bar_count, written_bars
from ..transcript.model import Entry, Lost, Measure
from .marks import Ends, bar_line_mark, mark_in_time, marks_on, name_of
from .notes import entries_of
from .signs import meter_of, sign_of, transposition_of, wholes
from .surroundings import Surroundings

_NOT_MUSIC = {"LayoutBase", "Spanner", "SpannerAnchor", "TimeSignatureBase", "Metadata", "Clef", "KeySignature"}


class Found(NamedTuple):
    at: Fraction
    voice: str
    element: Any


class StaffReader:
    def __init__(self, staff: Any, index: int, ends: Ends, lost: Lost) -> None:
        """`index` is its place among the staves of its part."""
        self._staff, self._index, self._ends, self._lost = staff, index, ends, lost
        self._interval = UNISON  # from its pitches to those that sound
        self._meter: Meter | None = None

    def measures(self, around: Surroundings) -> list[Measure]:
        measures = list(self._staff.getElementsByClass(stream.Measure))
        starts = [wholes(self._staff.elementOffset(each)) for each in measures]
        outside = [each for each in _direct(self._staff) if not isinstance(each.element, stream.Measure)]
        holds_notes = any(isinstance(each.element, note.GeneralNote | stream.Stream) for each in outside)
        signs = [Found(at, "1", sign) for at, sign in around.signs]
        if not measures or around.start or starts[0] or holds_notes or _has_gaps(measures, starts):
            return self._barred(sorted([*signs, *_inside(self._staff, around.start, "1")], key=lambda each: each.at))
        rows = _shared_out([*signs, *outside], starts)
        return [self._written(*each) for each in zip(measures, rows, strict=True)]

    def _written(self, measure: Any, outside: Sequence[Found]) -> Measure:
        found = sorted([*outside, *_inside(measure, ZERO, "1")], key=lambda each: each.at)
        signatures = [each for each in found if isinstance(each.element, meter.TimeSignature)]
        in_force = self._meter
        for at, _, signature in signatures:
            self._meter = meter_of(signature)
            if not at:
                in_force = self._meter  # a later one is for the next bar
        read = self._measure(str(measure.number), found, in_force)
        length = read.length or (read.meter or COMMON_TIME).length
        signs = [
            (ZERO, bar_line_mark(measure.leftBarline, self._lost) if measure.leftBarline else None),
            (length, bar_line_mark(measure.rightBarline, self._lost) if measure.rightBarline else None),
            *((ZERO, mark) for mark in self._ends.starts.get(id(measure), ())),
            *((length, mark) for mark in self._ends.stops.get(id(measure), ())),
        ]
        rests = [each.element for each in found if isinstance(each.element, note.Rest)]
        is_silent = len(rests) == len(read.entries) == 1
        return read._replace(
            directions=[*read.directions, *(Direction(at, mark) for at, mark in signs if mark)],
            only_rests=is_silent and (rests[0].fullMeasure in (True, "always") or read.length == 1),
            uncounted=bool(measure.paddingLeft),
            runs_on=bool(measure.rightBarline) and measure.rightBarline.type == "none",
        )

    def _barred(self, found: Sequence[Found]) -> list[Measure]:
        """Where there are no measures to go by, every note stays at its offset, and the signatures make the bars."""
        signatures = {at: meter_of(each) for at, _, each in found if isinstance(each, meter.TimeSignature)}
        part = barred(sorted(({ZERO: COMMON_TIME} | signatures).items()))
        end = max((at + wholes(each.duration.quarterLength) for at, _, each in found), default=ZERO)
        check_bar_count(part.meters, end)
        spans = []
        for span, _ in written_bars(part.meters, part.pickup):
            spans.append(span)
            if span.start + span.length >= end:
                break
        return [
            self._measure(str(span.number), row, span.meter)._replace(length=span.length, uncounted=bool(span.lead))
            for span, row in zip(spans, _shared_out(found, [span.start for span in spans]), strict=True)
        ]

    def _measure(self, label: str, found: Sequence[Found], in_force: Meter | None) -> Measure:
        entries: list[Entry] = []
        changes, directions = [], []
        for at, voice, element in sorted(found, key=lambda each: (each.at, not _is_instrument(each.element))):
            starts, stops = self._ends.starts.get(id(element), ()), self._ends.stops.get(id(element), ())
            end = at + wholes(element.duration.quarterLength)
            timed = [*((at, mark) for mark in starts), *((end, mark) for mark in stops)]
            directions += [Direction(time, mark, self._index) for time, mark in timed if mark.goes is Goes.IN_TIME]
            if isinstance(element, note.GeneralNote) and not isinstance(element, harmony.Harmony):
                marks = [*marks_on(element, self._lost), *(mark for _, mark in timed if mark.goes is not Goes.IN_TIME)]
                place = Entry(at, ZERO, voice=f"{self._index}:{voice}", staff=self._index)
                entries += entries_of(element, place, marks, self._interval, self._lost)
                continue
            change, mark = self._change(at, element), self._mark(element)
            changes += [change] if change else []
            directions += [Direction(at, mark, self._index)] if mark else []
            if not (change or mark):
                self._other(element)
        length = max((entry.onset + entry.duration for entry in entries), default=ZERO)
        return Measure(label, length, entries, in_force, changes, directions)

    def _change(self, at: Fraction, element: Any) -> Change | None:
        sign = sign_of(element, self._lost)
        if sign is None:
            return None
        change = Change(at, self._interval.key(sign) if isinstance(sign, Key) else sign)
        return change if isinstance(sign, Tempo) else replace(change, staff=self._index)

    def _mark(self, element: Any) -> Mark | None:
        mark = mark_in_time(element)
        if mark and mark.kind == "chord":
            return mark._replace(text=transposed_symbol(mark.text, self._interval))
        return mark

    def _other(self, element: Any) -> None:
        if _is_instrument(element):
            if self._staff.atSoundingPitch is not True:
                self._interval = transposition_of(element)
        elif not _NOT_MUSIC & element.classSet and not _says_nothing(element):
            self._lost.add(name_of(element))


def _is_instrument(element: Any) -> bool:
    return isinstance(element, instrument.Instrument)


def _says_nothing(element: Any) -> bool:
    """Bar lines are read with their measures."""
    is_blank = bool({"TextExpression", "MetronomeMark"} & element.classSet)
    return is_blank or isinstance(element, bar.Barline) or type(element).__module__.startswith("music21.humdrum")


def _direct(container: Any) -> Iterator[Found]:
    return (Found(wholes(container.elementOffset(each)), "1", each) for each in container.elements)


def _inside(container: Any, start: Fraction, voice: str) -> Iterator[Found]:
    """Everything in it, however deep, with its time and its voice."""
    voices = 0
    for offset, _, element in _direct(container):
        if isinstance(element, stream.Voice):
            voices += 1
            yield from _inside(element, start + offset, str(voices))
        elif isinstance(element, stream.Stream):
            yield from _inside(element, start + offset, voice)
        else:
            yield Found(start + offset, voice, element)


def _has_gaps(measures: Sequence[Any], starts: Sequence[Fraction]) -> bool:
    """A program has put a measure a whole bar or more after the end of the one before."""
    for measure, start, following in zip(measures, starts, starts[1:], strict=False):
        gap = following - start - wholes(measure.highestTime)
        if gap > 0 and measure.highestTime and gap >= wholes(measure.barDuration.quarterLength):
            return True
    return False


def _shared_out(found: Sequence[Found], starts: Sequence[Fraction]) -> list[list[Found]]:
    """For each bar, what starts in it, timed from there."""
    rows: list[list[Found]] = [[] for _ in starts]
    for each in found:
        index = max(0, bisect_right(starts, each.at) - 1)
        rows[index].append(each._replace(at=each.at - starts[index]))
    return rows
