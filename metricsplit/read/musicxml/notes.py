"""One <note> as an entry of a Transcript."""

from fractions import Fraction
from functools import lru_cache

from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.marks import HIDDEN, KINDS, Mark
from ...music.payload import NO_PAYLOAD, Grace, Payload, in_order
from ...music.pitch import Chord
from ...music.transposition import UNISON, Interval
from ...notation.musicxml_names import HEADS, TYPES
from ...text.damage import AGAIN
from ..transcript.model import Entry, Lost
from .document import Element
from .heads import Percussion, pitch_of
from .notations import Verses, marks_in
from .values import Fields, text_in
from .walk import Timed
from .words import is_printed, staff_index

_HEADS = {name: kind for kind, name in HEADS.items()} | {"normal": "", "": ""}
_LOGS = {name: log for log, name in TYPES.items()}
BLACK = "#000000"
_ADORNMENTS = frozenset({"notations", "lyric", "tie", "notehead", "cue"})

wholes = lru_cache(maxsize=4096)(Fraction)
_staff = lru_cache(maxsize=64)(staff_index)


class NoteReader:
    """Reads the notes of one part, in the file's order."""

    def __init__(self, percussion: Percussion, verses: Verses, lost: Lost) -> None:
        self._percussion, self._verses, self._lost = percussion, verses, lost
        self.intervals: dict[int | None, Interval] = {}  # from written to sounding, by staff; under None, for all

    def interval(self, staff: int) -> Interval:
        if not self.intervals:
            return UNISON
        return self.intervals.get(staff) or self.intervals.get(None, UNISON)

    def entry(self, note: Timed, whole: int, chord: Entry | None) -> Entry:
        """`whole` is a whole note in ticks. A further note of a `chord` has its voice, and by default its staff."""
        element, _, onset, duration, fields, _ = note
        if chord:
            voice, staff = chord.voice, chord.staff
        else:
            voice, staff = (fields["voice"].text or "1").strip() if "voice" in fields else "1", 0
        if "staff" in fields:
            staff = _staff(fields["staff"].text)
        is_rest = "rest" in fields
        payload = NO_PAYLOAD if is_rest else Payload(self._pitches(fields, staff))
        if not _ADORNMENTS.isdisjoint(fields):
            payload = self._adorned(payload, element, fields)
        if not is_printed(element):
            if is_rest:
                payload = payload.with_marks(HIDDEN)
            else:
                self._lost.add("the hiding of notes (they are printed)")
        if element.get("color", BLACK).upper() not in (BLACK, "#FF000000"):
            self._lost.add("the colours of notes")
        grace = None if duration or is_rest else self._grace(fields)
        return Entry(wholes(onset, whole), wholes(duration, whole), payload, voice, staff, is_rest, grace)

    def _pitches(self, fields: Fields, staff: int) -> Chord:
        if "pitch" in fields:
            return pitch_of(fields["pitch"], fields.get("accidental"), self.interval(staff), self._lost)
        if "unpitched" not in fields:
            raise MetricsplitError("a note has no pitch and is no rest", remedy=AGAIN)
        return self._percussion.chord(fields, _HEADS.get(text_in(fields.get("notehead")), ""))

    def _grace(self, fields: Fields) -> Grace:
        if "grace" not in fields:
            self._lost.add("notes of no length (they become grace notes)")
            return Grace()
        if "dot" in fields:
            self._lost.add("dots on grace notes")
        return Grace(log=_LOGS.get(text_in(fields.get("type"))), slashed=fields["grace"].get("slash") == "yes")

    def _adorned(self, bare: Payload, element: Element, fields: Fields) -> Payload:
        marks: list[Mark] = []
        ties = [tie.get("type") for tie in element.iterchildren("tie")] if "tie" in fields else []
        if "notations" in fields:
            for notations in element.iterchildren("notations"):
                marks += marks_in(notations, self._lost)
                ties += [tied.get("type") for tied in notations.iterchildren("tied")]
        lyrics = self._verses.syllables(element.iterchildren("lyric"), self._lost) if "lyric" in fields else ()
        if "rest" in fields:
            if "cue" in fields:
                self._lost.add("the size of cue rests")
            return self._on_a_rest(marks, has_syllable=bool(lyrics))
        if "notehead" in fields:
            marks += self._head_marks(fields["notehead"], bare.pitches)
        if "cue" in fields:
            marks.append(Mark("cue"))
        if "let-ring" in ties:
            self._lost.add("ties that lead to no note")
        return Payload(
            bare.pitches,
            in_order(*marks) if len(marks) > 1 else tuple(marks),
            lyrics,
            tied=(0,) if "start" in ties else (),
            held=(0,) if "stop" in ties else (),
        )

    def _on_a_rest(self, marks: list[Mark], has_syllable: bool) -> Payload:
        kept = [mark for mark in marks if KINDS[mark.kind].on_rests]
        if has_syllable or len(kept) < len(marks):
            self._lost.add("syllables, slurs and articulations on rests")
        return NO_PAYLOAD.with_marks(*kept)

    def _head_marks(self, notehead: Element, pitches: Chord) -> list[Mark]:
        """A drum has its own head already."""
        marks, name = [], text_in(notehead)
        usual = pitches[0].head if pitches and isinstance(pitches[0], Drum) else ""
        if name not in _HEADS:
            self._lost.add("unusual note heads")
        elif _HEADS[name] not in ("", usual):
            marks.append(Mark(_HEADS[name]))
        if notehead.get("parentheses") == "yes":
            marks.append(Mark("ghost"))
        return marks
