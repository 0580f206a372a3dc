"""How long a note lasts when its source does not say."""

from bisect import bisect_right
from collections.abc import Sequence

from ..piece import PiecePart
from ..timing.bars import bar_end, check_bar_count
from ..timing.notes import TimedNote


def with_ends(part: PiecePart, notes: Sequence[TimedNote]) -> list[TimedNote]:
    """A note with no end lasts until the next one, and the last until the end of its bar."""
    if all(note.end > note.start for note in notes):
        return list(notes)
    starts = sorted({note.start for note in notes})
    check_bar_count(part.meters, starts[-1])
    following = [*starts, bar_end(part, starts[-1])]
    ended = []
    for note in notes:
        if note.end <= note.start:
            note = note._replace(end=following[bisect_right(starts, note.start)])
        ended.append(note)
    return ended
