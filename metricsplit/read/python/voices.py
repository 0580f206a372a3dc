"""Which voice and staff a Note belongs to, as far as it says."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...arrange.slurs import loose_ends
from ...errors import MetricsplitError, Place, Source
from ...music.pitch import Chord
from ...notes import Note, Rest
from ...piece import Event
from ...text import limits
from ...timing.notes import TimedNote


class NamedLine(NamedTuple):
    """Notes that follow one another: those of a numbered voice, wherever they are drawn, or else those of a staff."""

    voice: int = 0
    staff: int = 0


def line_of(item: Note | Rest) -> NamedLine:
    for number in (item.voice, item.staff):
        if number is not None and not 1 <= number <= limits.VOICES.most:
            raise MetricsplitError(
                f"there is no voice or staff {number}", remedy=f"Count from 1 to {limits.VOICES.most}."
            )
    if item.voice is None and item.staff not in (None, 1):
        return NamedLine(staff=item.staff or 0)
    return NamedLine(voice=item.voice or 1)


class Voices:
    def __init__(self, items: Sequence[Note | Rest]) -> None:
        self._have_onsets = any(item.onset is not None for item in items)
        self._name_staves = any(item.staff is not None for item in items)
        self._homes: dict[NamedLine, int] = {}
        self.lowest_staff = max((item.staff or 1 for item in items), default=1) - 1
        self._last_pitches: dict[NamedLine, Chord] = {}

    def staff_of(self, item: Note | Rest) -> int:
        """The one that it names, or else its voice's, which is that of the voice's first note."""
        home = self._homes.setdefault(line_of(item), (item.staff or 1) - 1)
        return home if item.staff is None else item.staff - 1

    def placed(self, item: Note | Rest, event: Event, onset: Fraction) -> TimedNote:
        """A note with no pitch repeats the one before it."""
        line, payload = line_of(item), event.payload
        if not event.rest:
            self._last_pitches[line] = payload.pitches or self._last_pitches.get(line, ())
            payload = payload._replace(pitches=self._last_pitches[line])
        staff, home = self.staff_of(item), self._homes[line]
        if item.voice is not None and staff != home:
            payload = payload._replace(staff=staff)
        is_free = self._have_onsets and item.voice is None
        return TimedNote(
            onset,
            onset + event.duration,
            payload,
            line=None if is_free else line.voice,
            staff=home if self._name_staves else None,
            rest=event.rest,
        )

    @staticmethod
    def check_slurs(notes: Sequence[TimedNote], listing: Source) -> None:
        """Where the voices are left to us, so is what becomes of their slurs."""
        for line in dict.fromkeys((note.line, note.staff) for note in notes if note.line is not None):
            own = sorted((note for note in notes if (note.line, note.staff) == line), key=lambda note: note.start)
            for index, mark in loose_ends([note.payload for note in own]):
                problem = "no slur is open" if mark.closes else "this slur never ends"
                raise MetricsplitError(
                    problem, Place(listing, own[index].offset), "Mark its first note '(' and its last ')'."
                )
