"""Notes with a start and an end of their own, as MIDI files and tables have them."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..music.payload import NO_PAYLOAD, Payload
from ..piece import ZERO, PiecePart


class TimedNote(NamedTuple):
    """`line` is the voice that the source names, if any. A note whose end is not known ends where it starts."""

    start: Fraction
    end: Fraction
    payload: Payload = NO_PAYLOAD
    line: int | None = None
    staff: int | None = None  # of its part, from 0, if the source names one; the payload may draw it on another
    rest: bool = False  # a silence that keeps its place, for the sake of its marks
    offset: int = 0  # in the piece's source, for messages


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
    """Do most notes end just short of the next, as a sequencer or a finger leaves them?"""
    ends = {note.start: note.end for note in sorted(notes, key=lambda note: note.end)}
    slots = list(pairwise(sorted(ends)))
    return 2 * sum(0 < 4 * (following - ends[start]) < following - start for start, following in slots) > len(slots)
