"""The pedal belongs to the whole instrument, and its marks stand under the lowest staff."""

from collections.abc import Sequence

from ..music.marks import Mark
from ..piece import Direction
from ..timing.notes import TimedNote

DOWN, UP = Mark("ped"), Mark("ped_stop")


def pedal_marks(notes: Sequence[TimedNote], staff: int) -> list[Direction]:
    """Those that came on the notes, in order of time. A pedal that is still down ends with the notes."""
    marks = {(note.start, mark) for note in notes for mark in note.payload.marks if mark.family == "pedal"}
    directions: list[Direction] = []
    for at in sorted({at for at, _ in marks}):
        if directions and directions[-1].mark == DOWN:
            directions.append(Direction(at, UP, staff))
        if (at, DOWN) in marks:
            directions.append(Direction(at, DOWN, staff))
    if directions and directions[-1].mark == DOWN:
        directions.append(Direction(max(note.end for note in notes), UP, staff))
    return directions


def without_pedal(note: TimedNote) -> TimedNote:
    if not note.payload.marks:
        return note
    return note._replace(payload=note.payload.without_marks(DOWN, UP))
