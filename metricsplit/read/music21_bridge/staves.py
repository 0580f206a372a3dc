"""One music21 part, as the meters, signs and notes of one of ours."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from music21 import bar, clef, dynamics, harmony, instrument, key, layout, meter, note, spanner, stream, tempo

from ...arrange.bars import barred
from ...meter.signature import COMMON_TIME, Meter, fitting_meter
from ...music.marks import DYNAMICS, SLUR, SLUR_STOP, Mark
from ...music.payload import NO_PAYLOAD, Grace, Payload, joined
from ...music.pitch import Chord
from ...piece import ZERO, Change, PiecePart
from ...timing.notes import TimedNote
from .marks import chord_of, kind, meter_of, payload_of, sign_of, wholes

_UNSEEN = (layout.LayoutBase, spanner.Spanner, meter.TimeSignatureBase)


class StaffReader:
    """`slurs` holds the identities of the notes on which slurs start, and of those on which they stop."""

    def __init__(self, staff: Any, slurs: tuple[set[int], set[int]], lost: set[str]) -> None:
        self._slurs, self._lost = slurs, lost
        self.notes: list[TimedNote] = []
        self.end = ZERO
        self._changes: dict[tuple[Fraction, type], Change] = {}
        self._dynamics: dict[Fraction, str] = {}
        self._tied: dict[tuple[float | None, Fraction], list[int]] = {}  # notes that wait to go on, by pitch and end
        self._graces: dict[int, tuple[Chord, ...]] = {}
        elements = sorted(_elements(staff, ZERO, 0), key=lambda each: each[0])
        self._heads = {
            (at, line, height)
            for at, line, element in elements
            if isinstance(element, note.NotRest)
            for height in [pitch.midi for pitch in element.pitches] or [None]
        }
        for at, line, element in elements:
            self._read(at, line, element)
        if any(self._graces.values()):
            lost.add("grace notes that lead to no note")
        self._add_dynamics()
        changes = tuple(sorted(self._changes.values(), key=lambda change: change.at))
        name = " ".join(str(getattr(staff, "partName", None) or "").split())
        self.part = replace(_meters(staff), name=name, changes=changes)

    def _read(self, at: Fraction, line: int, element: Any) -> None:
        if isinstance(element, note.GeneralNote) and not isinstance(element, harmony.Harmony):
            self._sound(at, line, element)
        elif isinstance(element, clef.Clef | key.KeySignature | tempo.MetronomeMark):
            if sign := sign_of(element, self._lost):
                self._changes[at, type(sign)] = Change(at, sign)
        elif isinstance(element, dynamics.Dynamic) and element.value in DYNAMICS:
            self._dynamics[at] = element.value
        elif isinstance(element, instrument.Instrument):
            if element.transposition and element.transposition.semitones:
                self._lost.add("transpositions of instruments")
        elif isinstance(element, bar.Barline) and not isinstance(element, bar.Repeat):
            if element.type not in ("regular", "final"):
                self._lost.add("special bar lines")
        elif not isinstance(element, _UNSEEN) and type(element).__module__.split(".")[1] not in ("humdrum", "metadata"):
            self._lost.add(kind(element))

    def _sound(self, start: Fraction, line: int, element: Any) -> None:
        end = start + wholes(element.duration.quarterLength)
        self.end = max(self.end, end)
        payload, pitches = payload_of(element, self._lost), chord_of(element, self._lost)
        if element.isRest:
            self._lost |= {"marks on rests"} if payload != NO_PAYLOAD else set()
            return
        if end == start:
            self._graces[line] = (*self._graces.get(line, ()), pitches)
            return
        slurs = (mark for mark, ends in zip((SLUR, SLUR_STOP), self._slurs, strict=True) if id(element) in ends)
        payload = payload._replace(grace_notes=tuple(map(Grace, self._graces.pop(line, ())))).with_marks(*slurs)
        heads = list(getattr(element, "notes", [element]))
        self._lost |= {"chords of drums"} if len(heads) > max(1, len(pitches)) else set()
        for head, pitch in zip(heads, pitches, strict=True) if len(heads) == len(pitches) else [(element, None)]:
            own = payload._replace(pitches=(pitch,) if pitch else pitches)
            index = self._held(TimedNote(start, end, own, line), pitch.midi if pitch else None)
            if head.tie and head.tie.type in ("start", "continue"):
                self._tied.setdefault((pitch.midi if pitch else None, end), []).append(index)
            payload = NO_PAYLOAD

    def _held(self, new: TimedNote, height: float | None) -> int:
        """Adds the note, or lengthens the one that is tied to it. The result is its index."""
        waiting = self._tied.get((height, new.start), [])
        # A tie may lead into another voice, unless its own goes on with the same pitch.
        own = [each for each in waiting if self.notes[each].line == new.line]
        free = [each for each in waiting if (new.start, self.notes[each].line, height) not in self._heads]
        index = next(iter(own + free), None)
        if index is None:
            self.notes.append(new)
            return len(self.notes) - 1
        waiting.remove(index)
        held = self.notes[index]
        self.notes[index] = held._replace(end=new.end, payload=self._tied_payload(held.payload, new.payload))
        return index

    def _tied_payload(self, first: Payload, second: Payload) -> Payload:
        if second.syllable or second.graces:
            self._lost.add("syllables and grace notes inside ties")
        return joined(first, second)

    def _add_dynamics(self) -> None:
        """Each goes to the next note that starts."""
        for at, dynamic in self._dynamics.items():
            index = bisect_left(self.notes, at, key=lambda each: each.start)
            if index < len(self.notes) and not self.notes[index].payload.dynamic:
                self.notes[index] = self.notes[index]._replace(
                    payload=self.notes[index].payload.with_marks(Mark("dynamic", dynamic))
                )


def _elements(container: Any, start: Fraction, line: int) -> Iterator[tuple[Fraction, int, Any]]:
    """Everything inside, with its time and its voice."""
    voices = 0
    for element in container.elements:
        at = start + wholes(container.elementOffset(element))
        if isinstance(element, stream.Voice):
            yield from _elements(element, at, voices)
            voices += 1
        elif isinstance(element, stream.Stream):
            yield from _elements(element, at, line)
        else:
            yield at, line, element


def _meters(staff: Any) -> PiecePart:
    written = {at: meter_of(each) for at, _, each in _elements(staff, ZERO, 0) if isinstance(each, meter.TimeSignature)}
    signatures = sorted(({ZERO: COMMON_TIME} | written).items())
    lines = sorted({wholes(staff.elementOffset(each)) for each in staff.getElementsByClass(stream.Measure)} | {ZERO})
    return barred(list(_bars(lines, signatures)) if len(lines) > 1 else signatures)


def _bars(lines: Sequence[Fraction], signatures: Sequence[tuple[Fraction, Meter]]) -> Iterator[tuple[Fraction, Meter]]:
    """A bar that a repeat sign has cut in two is whole again, and one that is too long gets its own signature."""
    index = current = 0
    while index < len(lines):
        start = lines[index]
        while current + 1 < len(signatures) and signatures[current + 1][0] <= start:
            current += 1
        nominal = signatures[current][1]
        lengths = [line - start for line in lines[index + 1 : index + 3]]
        yield start, fitting_meter(lengths[0], nominal) if lengths and lengths[0] > nominal.length else nominal
        index += 2 if index and lengths[1:] == [nominal.length] else 1
