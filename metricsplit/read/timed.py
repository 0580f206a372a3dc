"""Notes from a list of times: giving them ends, and reading seconds exactly where a tempo allows it."""

from bisect import bisect_right
from collections.abc import Sequence

from ..barring import check_bar_count
from ..errors import MetricsplitError, Place
from ..piece import Part, Piece
from .bars import bar_end
from .notes import Note, filled
from .performance import TO_QUANTIZE, Performance, opening_tempo
from .rounding import unrounded


def with_ends(part: Part, notes: Sequence[Note]) -> list[Note]:
    """A note with no end lasts until the next one, and the last until the end of its bar."""
    ended = [note for note in notes if note.end > note.start]
    if len(ended) == len(notes):
        return ended
    starts = sorted({note.start for note in notes})
    check_bar_count(part.meters, starts[-1])
    following = [*starts, bar_end(part, starts[-1])]
    return [
        note if note.end > note.start else note._replace(end=following[bisect_right(starts, note.start)])
        for note in notes
    ]


def exact_piece(performance: Performance, place: Place) -> Piece:
    """For seconds that are exact at the given tempo, with the piece starting at 0."""
    frame, tempo = performance.frame, opening_tempo(performance.frame)
    if not tempo:
        remedy = "Use `metricsplit quantize` or, if they are exact, give --tempo or --unit."
        raise MetricsplitError("these times are in seconds, not in note values", place, remedy)
    times = {time for notes in performance.notes for note in notes for time in note[:2]}
    beats = unrounded({time: time * tempo.per_minute / 60 for time in times}, 60 / tempo.per_minute)
    if not beats or min(beats.values()) < 0:
        raise MetricsplitError("these times fit no exact rhythm at this tempo", place, TO_QUANTIZE)
    notes = [
        with_ends(part, [n._replace(start=beats[n.start] * tempo.beat, end=beats[n.end] * tempo.beat) for n in own])
        for part, own in zip(frame.parts, performance.notes, strict=True)
    ]
    return filled(frame, notes)
