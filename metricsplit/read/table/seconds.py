"""A table in seconds, read exactly where a tempo allows it."""

from ...arrange.lengths import with_ends
from ...arrange.voices import filled
from ...errors import MetricsplitError, Place
from ...piece import Piece
from ...timing.notes import is_detached
from ...timing.performance import Performance, opening_tempo
from ...timing.rounding import unrounded
from ..measured import TO_QUANTIZE, warn_of_gaps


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
    if any(map(is_detached, notes)):
        warn_of_gaps()
    return filled(frame, notes)
