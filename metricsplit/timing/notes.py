"""Notes with a start and an end of their own, as MIDI files and tables have them."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..music.payload import NO_PAYLOAD, Payload
from ..piece import ZERO, PiecePart

GATED_SHARE, FEWEST_GATED = 0.8, 6  # so many notes must be shortened alike to show a gate


class TimedNote(NamedTuple):
    """`line` is the voice that the source names, if any. A note whose end is not known ends where it starts."""

    start: Fraction
    end: Fraction
    payload: Payload = NO_PAYLOAD
    line: int | None = None
    staff: int | None = None  # of its part, from 0, if the source names one; the payload may draw it on another
    rest: bool = False  # a silence that keeps its place, for the sake of its marks
    offset: int = 0  # in the piece's source, for messages
    numbered: bool = False  # its pitches came as key numbers, so their names are still open
    velocity: int | None = None  # from 1 to 127
    pedalled: bool = False  # the pedal was down when its key was let go
    sequenced: Fraction | None = None  # of a note that is timed in seconds: the exact place where a program put it


def notes_of(part: PiecePart) -> list[TimedNote]:
    notes = []
    for line, voice in enumerate(part.voices):
        now = ZERO
        for duration, rest, payload in voice.events:
            if not rest:
                notes.append(TimedNote(now, now + duration, payload, line, voice.staff))
            now += duration
    return sorted(notes, key=lambda note: note.start)


def is_detached(notes: Iterable[TimedNote]) -> bool:
    """Do most notes end just short of the next, as a finger leaves them, or all alike, as a sequencer's gate does?"""
    ends = {note.start: note.end for note in sorted(notes, key=lambda note: note.end)}
    slots = [_Slot(ends[start] - start, following - start) for start, following in pairwise(sorted(ends))]
    just_short = [slot for slot in slots if 0 < 4 * (slot.length - slot.held) < slot.length]
    return 2 * len(just_short) > len(slots) or _is_gated(slots)


class _Slot(NamedTuple):
    held: Fraction
    length: Fraction  # until the next onset

    @property
    def percent(self) -> int:
        return round(100 * self.held / self.length)


def _is_gated(slots: list[_Slot]) -> bool:
    """Quarters and eighths that are all held for 60% are. `8 r8 8 r8` alone may well have been written so."""
    short = Counter(slot.percent for slot in slots if 0 < slot.held < slot.length)
    if not short:
        return False
    [(percent, count)] = short.most_common(1)
    values = {slot.length for slot in slots if slot.percent == percent}
    may_be_written = percent in (25, 50, 75) and len(values) == 1
    return count >= max(FEWEST_GATED, GATED_SHARE * len(slots)) and not may_be_written
