"""The Performance: notes timed in seconds, which only the quantizer can turn into a Piece."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ..errors import MetricsplitError, Place
from ..piece import Piece, Tempo
from ..text import limits
from .notes import TimedNote, notes_of

USUAL_TEMPO = Tempo(Fraction(1, 4), Fraction(120))  # as in a MIDI file that names none


@dataclass(frozen=True)
class Performance:
    """`frame` has everything but the notes: names, meters, pickup, keys, and any tempo as a rough guide.

    `beats` are times. They fall on `positions` in the piece or, without those, on each beat from the first downbeat.
    `click` says that they come from a sequencer, which the player may not have followed.
    """

    frame: Piece
    notes: tuple[tuple[TimedNote, ...], ...]  # of each part
    beats: tuple[Fraction, ...] = ()
    positions: tuple[Fraction, ...] = ()
    click: bool = False
    replaced: "Performance | None" = None  # the same with the beats that it came with, if it has others now

    @property
    def is_written(self) -> bool:
        """Are these just the notes of the frame's own voices, played strictly?"""
        return bool(self.positions) and not self.click and any(part.voices for part in self.frame.parts)

    @property
    def frame_clock(self) -> tuple[Sequence[Fraction], Sequence[Fraction]]:
        """Times and their positions, by which the signs of the frame were placed. Empty if it has no such clock."""
        if self.replaced:
            return self.replaced.frame_clock
        if self.positions:
            return self.beats, self.positions
        return (), ()

    def with_beats(self, beats: tuple[Fraction, ...]) -> "Performance":
        return replace(self, beats=beats, positions=(), click=False, replaced=self)


def opening_tempo(piece: Piece) -> Tempo | None:
    return next((each.sign for part in piece.parts for each in part.changes if isinstance(each.sign, Tempo)), None)


def whole_note_seconds(tempo: Tempo) -> Fraction:
    return 60 / (tempo.beat * tempo.per_minute)


def played_strictly(frame: Piece, notes: Iterable[Iterable[TimedNote]]) -> Performance:
    """Notes that are timed in whole notes, as a machine would play them at the opening tempo."""
    whole = whole_note_seconds(opening_tempo(frame) or USUAL_TEMPO)
    played = tuple(
        tuple(each._replace(start=each.start * whole, end=each.end * whole) for each in own) for own in notes
    )
    return Performance(frame, played, (Fraction(0), whole), (Fraction(0), Fraction(1)))


def as_performance(piece: Piece) -> Performance:
    return played_strictly(piece, map(notes_of, piece.parts))


def times_of(parts: Iterable[Iterable[TimedNote]]) -> list[Fraction]:
    """Every time at which a note starts or ends, in rising order."""
    return sorted({time for notes in parts for note in notes for time in (note.start, note.end)})


def rising(times: Sequence[tuple[Fraction, Place | None]], what: str) -> tuple[Fraction, ...]:
    limits.PERFORMED_NOTES.check(len(times))
    for (earlier, _), (later, place) in pairwise(times):
        if later <= earlier:
            problem = f"the {what} at {float(later):g} s does not come after that at {float(earlier):g} s"
            raise MetricsplitError(problem, place, "List the times in rising order, each once.")
    return tuple(time for time, _ in times)
