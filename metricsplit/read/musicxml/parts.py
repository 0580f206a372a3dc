"""One <part>, measure by measure."""

from fractions import Fraction

from ...errors import MetricsplitError
from ...meter.signature import Meter
from ...music.harmony import transposed_symbol
from ...music.marks import Mark
from ...music.pitch import C_MAJOR
from ...music.transposition import UNISON, Interval
from ...piece import ZERO, Change, Direction
from ..transcript.chords import chords_of
from ..transcript.model import Entry, Lost, Measure, TranscribedPart
from .attributes import clef_of, key_of, meter_of, transposition_of
from .directions import barline_marks, direction_marks, dynamics_in, name_lost_jumps, tempo_of
from .document import Element
from .harmony import symbol_of
from .heads import Percussion
from .notations import Verses, name_of
from .notes import NoteReader, wholes
from .part_list import ListedPart
from .values import text_in
from .walk import Timed, TimedMeasure, walk
from .words import is_printed, one_line, staff_index

_NOT_MUSIC = ("backup", "forward", "print", "bookmark", "link", "grouping", "listening")
_LOST = {"figured-bass": "figured bass"}


class PartReader:
    def __init__(self, element: Element, listed: ListedPart, lost: Lost) -> None:
        self._element, self._listed, self._lost = element, listed, lost
        self._percussion = Percussion(element, listed, lost)
        self._notes = NoteReader(self._percussion, Verses(element), lost)
        self._has_dynamics_on_notes = element.find("measure/note/notations/dynamics") is not None
        self.is_rounded = False
        self._staves = 1
        self._meter: Meter | None = None
        self._key = C_MAJOR  # as written
        self._transpositions: dict[int | None, Interval] = {}  # by staff; under None, for all
        self._played: dict[Interval, None] = {}  # those under which it has notes, in order
        self._changes: list[Change] = []  # of the measure at hand
        self._directions: list[Direction] = []

    def read(self) -> TranscribedPart:
        measures = []
        for number, timed in enumerate(walk(self._element), 1):
            label = timed.element.get("number", "").strip()[:20] or str(number)
            try:
                measures.append(self._measure(timed, label))
            except MetricsplitError as error:
                raise error.located(prefix=f"part {self._element.get('id', '')[:20]}, bar {label}: ") from None
        if len(self._played) > 1:
            self._lost.add("changes of transposition (the notes sound the same)")
        if self._element.xpath("measure/note/type[@size='cue'][not(../cue or ../grace)]"):
            self._lost.add("the size of small notes that are played")
        listed = self._listed
        transposition = next(iter(self._played or self._transpositions.values()), UNISON)
        instrument = self._percussion.instrument(listed.instrument._replace(transposition=transposition))
        return TranscribedPart(measures, listed.name, listed.short, instrument, listed.group, self._staves)

    def _measure(self, timed: TimedMeasure, label: str) -> Measure:
        self._changes, self._directions = [], []
        self.is_rounded |= timed.is_rounded
        length, meter = wholes(timed.end, timed.whole), self._meter
        chords: list[list[Entry]] = []
        for child in timed.children:
            if child.tag == "note":
                self._note(child, timed.whole, chords)
            elif child.tag not in _NOT_MUSIC:
                self._sign(child.element, wholes(child.onset, timed.whole), length)
                if child.onset <= 0:
                    meter = self._meter  # a later signature is for the next bar
        entries = [entry for chord in chords for entry in chords_of(chord)]
        only_rests = all(entry.rest for entry in entries)
        if not only_rests:
            staves = sorted({entry.staff for entry in entries if not entry.rest})
            self._played.update(dict.fromkeys(map(self._transposition, staves)))
        elif meter and length == 1 and all(entry.duration == 1 for entry in entries):
            length = meter.length if _has_whole_rests(timed) else length
        last = timed.element[-1] if len(timed.element) else None
        return Measure(
            label,
            length,
            entries,
            meter,
            self._changes,
            self._directions,
            only_rests=only_rests and _has_bar_rests(timed),
            uncounted=timed.element.get("implicit") == "yes",
            runs_on=last is not None and last.tag == "barline" and one_line(last.find("bar-style")) == "none",
        )

    def _transposition(self, staff: int | None) -> Interval:
        return self._transpositions.get(staff) or self._transpositions.get(None, UNISON)

    def _note(self, note: Timed, whole: int, chords: list[list[Entry]]) -> None:
        is_in_chord = note.in_chord and not chords[-1][0].rest and bool(note.duration) == bool(chords[-1][0].duration)
        entry = self._notes.entry(note, whole, chords[-1][0] if is_in_chord else None)
        if is_in_chord:
            chords[-1].append(entry)
        else:
            chords.append([entry])
        if self._has_dynamics_on_notes:
            for dynamics in note.element.iterfind("notations/dynamics"):
                self._directions += [Direction(entry.onset, mark, entry.staff) for mark in dynamics_in(dynamics)]

    def _sign(self, element: Element, at: Fraction, length: Fraction) -> None:
        tag, lost = element.tag, self._lost
        if tag == "attributes":
            self._attributes(element, at)
        elif tag in ("direction", "sound"):
            name_lost_jumps(element, lost)
            if tag == "direction":
                staff = staff_index(element.findtext("staff"))
                self._directions += [Direction(at, mark, staff) for mark in direction_marks(element, lost)]
            if tempo := tempo_of(element, lost):
                self._changes.append(Change(at, tempo))
        elif tag == "barline":
            at = {"left": ZERO, "middle": at}.get(element.get("location", "right"), length)
            self._directions += [Direction(at, mark) for mark in barline_marks(element, lost)]
        elif tag != "harmony":
            lost.add(name_of(tag, _LOST))
        elif is_printed(element) and (symbol := symbol_of(element, lost)):
            staff = staff_index(element.findtext("staff"))
            if (interval := self._notes.interval(staff)) != UNISON:
                symbol = transposed_symbol(symbol, interval)
            self._directions.append(Direction(at, Mark("chord", symbol), staff))

    def _attributes(self, attributes: Element, at: Fraction) -> None:
        """A key is read last, since it is written in the transposition that stands after it."""
        lost = self._lost
        for element in sorted(attributes, key=lambda each: each.tag == "key"):
            tag = element.tag
            staff = staff_index(element.get("number")) if element.get("number") else None
            if tag == "transpose" and not self._percussion.is_unpitched:
                if staff is None:
                    self._transpositions.clear()
                self._transpositions[staff] = transposition_of(element, lost)
            elif tag == "key":
                self._key = key_of(element, lost)
                self._changes.append(Change(at, self._transposition(staff).key(self._key), staff=staff))
            elif tag == "time" and not staff:
                self._meter = meter_of(element, lost)
            elif tag == "time" and meter_of(element, lost) != self._meter:
                lost.add("different time signatures on the staves of one part")
            elif tag == "clef" and not self._percussion.has_one_line:
                self._changes.append(Change(at, clef_of(element, lost), staff=staff or None))
            elif tag == "staves":
                self._staves = max(self._staves, staff_index(element.text) + 1)
            elif tag == "directive" and (words := one_line(element)):
                self._directions.append(Direction(at, Mark("words", words)))
            elif tag == "measure-style" and element.find("multiple-rest") is None:
                lost.add("slashes and signs for repeated bars")
            elif one_line(element.find("staff-lines")) not in ("", "5") and not self._percussion.has_one_line:
                lost.add("staves with other than five lines")
        self._notes.intervals = {staff: each.in_key(self._key) for staff, each in self._transpositions.items()}


def _rests(measure: TimedMeasure) -> list[Timed]:
    return [child for child in measure.children if "rest" in child.fields]


def _has_bar_rests(measure: TimedMeasure) -> bool:
    """Each of its rests stands for the whole bar: it says so, or has no value but a whole rest's."""
    rests = _rests(measure)
    return bool(rests) and all(
        not rest.onset
        and (rest.fields["rest"].get("measure") == "yes" or text_in(rest.fields.get("type")) in ("", "whole"))
        for rest in rests
    )


def _has_whole_rests(measure: TimedMeasure) -> bool:
    """Some programs give the whole rest of an empty bar four beats in any meter."""
    return bool(_rests(measure)) and all(text_in(rest.fields.get("type")) == "whole" for rest in _rests(measure))
