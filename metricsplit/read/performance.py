"""The Performance: notes timed in seconds, which only the quantizer can turn into a Piece."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from .. import limits
from ..arithmetic import odd_part
from ..errors import MetricsplitError, Place
from ..piece import Piece, Tempo
from .notes import Note, notes_of
from .numbers import Decimals, exact, intended

TO_QUANTIZE = "Use `metricsplit quantize`, which moves notes to a rhythm that can be written."
USUAL_TEMPO = Tempo(Fraction(1, 4), Fraction(120))


@dataclass(frozen=True)
class Performance:
    """`frame` has everything but the notes: names, meters, pickup, keys, and any tempo as a rough guide.

    `beats` are times. They fall on `positions` in the piece or, without those, on each beat from the first downbeat.
    `click` says that they come from a sequencer, which the player may not have followed.
    """

    frame: Piece
    notes: tuple[tuple[Note, ...], ...]  # of each part
    beats: tuple[Fraction, ...] = ()
    positions: tuple[Fraction, ...] = ()
    click: bool = False


def opening_tempo(piece: Piece) -> Tempo | None:
    return next((each.sign for part in piece.parts for each in part.changes if isinstance(each.sign, Tempo)), None)


def played_strictly(frame: Piece, notes: Iterable[Iterable[Note]]) -> Performance:
    """Notes that are timed in whole notes, as a machine would play them at the opening tempo."""
    tempo = opening_tempo(frame) or USUAL_TEMPO
    whole = 60 / (tempo.beat * tempo.per_minute)
    played = tuple(
        tuple(each._replace(start=each.start * whole, end=each.end * whole) for each in own) for own in notes
    )
    return Performance(frame, played, (Fraction(0), whole), (Fraction(0), Fraction(1)))


def as_performance(piece: Piece) -> Performance:
    return played_strictly(piece, map(notes_of, piece.parts))


def rising(times: Sequence[tuple[Fraction, Place | None]], what: str) -> tuple[Fraction, ...]:
    limits.PERFORMED_NOTES.check(len(times))
    for (earlier, _), (later, place) in pairwise(times):
        if later <= earlier:
            problem = f"the {what} at {float(later):g} s does not come after that at {float(earlier):g} s"
            raise MetricsplitError(problem, place, "List the times in rising order, each once.")
    return tuple(time for time, _ in times)


def _is_everyday(value: Fraction, written: Fraction) -> bool:
    return odd_part(value.denominator) <= 9 and (value == written or value.denominator <= 48)


class MeasuredDecimals(Decimals):
    """Takes a decimal that is near no everyday fraction at face value, and remembers that there was one."""

    measured = False

    def read(self, text: str, place: Place | None = None) -> Fraction:
        with suppress(MetricsplitError):
            if "/" in text or _is_everyday(intended(text), exact(text)):
                return super().read(text, place)
        self.measured = True
        return exact(text)
