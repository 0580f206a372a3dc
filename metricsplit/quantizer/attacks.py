"""The moments at which something is struck, in all parts together: a spread chord is one."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..timing.notes import TimedNote


class Struck(NamedTuple):
    part: int  # its index
    note: TimedNote


class Attack(NamedTuple):
    time: Fraction
    notes: list[Struck]

    @property
    def sequenced(self) -> Fraction | None:
        return _sequenced(self.notes)


def attacks_of(parts: Sequence[Sequence[TimedNote]], window: float) -> list[Attack]:
    """Notes within `window` seconds of the first go together, unless a voice or a pitch would sound twice.

    C E G at 0, 10 and 30 ms are one attack, at the time of the middle note. C and C at 0 and 30 ms are two.
    """
    everything = [Struck(part, note) for part, notes in enumerate(parts) for note in notes]
    groups: list[list[Struck]] = []
    busy: set[Hashable] = set()
    for struck in sorted(everything, key=lambda each: float(each.note.start)):
        start, player = struck.note.start, _player(struck)
        too_late = not groups or start - groups[-1][0].note.start > window
        struck_again = player in busy and start > groups[-1][-1].note.start
        if too_late or struck_again or _is_sequenced_apart(struck, groups[-1]):
            groups.append([])
            busy = set()
        groups[-1].append(struck)
        busy.add(player)
    return [Attack(group[(len(group) - 1) // 2].note.start, group) for group in groups]


def _sequenced(notes: Sequence[Struck]) -> Fraction | None:
    return next((note.sequenced for _, note in notes if note.sequenced is not None), None)


def _is_sequenced_apart(struck: Struck, group: Sequence[Struck]) -> bool:
    """A program's triplet and its sixteenth are two attacks, however close they come."""
    return struck.note.sequenced is not None and _sequenced(group) not in (None, struck.note.sequenced)


def _player(struck: Struck) -> Hashable:
    """What cannot sound twice in one attack: a voice or, where the source names none, a key."""
    if struck.note.line is None:
        return struck.part, struck.note.payload.pitches
    return struck.part, struck.note.line
