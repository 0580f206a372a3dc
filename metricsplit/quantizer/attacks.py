"""The moments at which something is struck, in all parts together: a spread chord is one."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..timing.notes import TimedNote


class Attack(NamedTuple):
    time: Fraction
    notes: list[tuple[int, TimedNote]]  # each with the index of its part


def attacks_of(parts: Sequence[Sequence[TimedNote]], window: float) -> list[Attack]:
    """Notes within `window` seconds of the first go together, unless a voice or a pitch would sound twice."""
    struck = sorted(((part, note) for part, notes in enumerate(parts) for note in notes), key=lambda n: n[1].start)
    groups: list[list[tuple[int, TimedNote]]] = []
    busy: set[object] = set()
    for part, note in struck:
        player = (part, note.payload.pitches if note.line is None else note.line)
        late = not groups or note.start - groups[-1][0][1].start > window
        if late or (player in busy and note.start > groups[-1][-1][1].start):
            groups.append([])
            busy = set()
        groups[-1].append((part, note))
        busy.add(player)
    return [Attack(group[(len(group) - 1) // 2][1].start, group) for group in groups]
