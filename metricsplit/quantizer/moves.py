"""Which notes the quantizer moved most."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nlargest
from itertools import takewhile

from ..piece import ZERO, PiecePart, Tempo
from ..timing.bars import BarSpan, check_bar_count, written_bars
from ..timing.notes import notes_of
from ..timing.performance import USUAL_TEMPO, whole_note_seconds
from .grid import Grid
from .report import Move
from .timing import Timing

MOVES_REPORTED = 10
NOTICEABLE = 0.002  # seconds
NEIGHBOURS = 2  # on each side, that set the time where there are no beats


def largest_moves(times: list[float], positions: list[int], beats: Timing | None, grid: Grid) -> dict[int, float]:
    """Seconds from where each note was played to where it would be in time with the beats or with its neighbours."""
    moves = {}
    swung = [position + grid.start(grid.place(position)).delay for position in positions]
    for note, (time, position) in enumerate(zip(times, swung, strict=True)):
        timing = beats or _by_neighbours(note, times, swung)
        if timing.positions[0] < timing.positions[-1]:
            moves[note] = timing.time(position) - time
    return most_noticeable(moves)


def _by_neighbours(note: int, times: Sequence[float], positions: Sequence[float]) -> Timing:
    first, last = max(0, note - NEIGHBOURS), min(len(times) - 1, note + NEIGHBOURS)
    return Timing([times[first], times[last]], [positions[first], positions[last]])


def most_noticeable(moves: Mapping[int, float]) -> dict[int, float]:
    """Of moves that are equal to a microsecond, the earlier comes first."""
    noticeable = [note for note, by in moves.items() if abs(by) > NOTICEABLE]
    largest = nlargest(MOVES_REPORTED, noticeable, key=lambda note: round(abs(moves[note]), 6))
    return {note: moves[note] for note in largest}


def located(
    moves: dict[int, float], places: dict[int, Fraction], times: Sequence[float], part: PiecePart
) -> tuple[Move, ...]:
    """Each move with the bar in which its note is written."""
    bars = bars_until(part, max(places.values(), default=ZERO))
    found = []
    for note, by in moves.items():
        bar = bars[bisect_right(bars, places[note], key=lambda span: span.start) - 1]
        found.append(Move(note=note + 1, time=times[note], by=by, bar=bar.number, at=places[note] - bar.start))
    return tuple(found)


def written_moves(given: PiecePart, moved: PiecePart, tempo: Tempo | None) -> tuple[Move, ...]:
    """Between two parts that have the same notes in the same voices."""
    whole = whole_note_seconds(tempo or USUAL_TEMPO)
    before, after = (sorted(notes_of(part), key=lambda note: note.line or 0) for part in (given, moved))
    pairs = sorted({(old.start, new.start) for old, new in zip(before, after, strict=True)})
    moves = most_noticeable({note: float((new - old) * whole) for note, (old, new) in enumerate(pairs)})
    return located(moves, {note: pairs[note][1] for note in moves}, [float(old * whole) for old, _ in pairs], moved)


def bars_until(part: PiecePart, last: Fraction) -> list[BarSpan]:
    """Its bars, up to the one that holds this time."""
    check_bar_count(part.meters, last)
    bars = (span for span, _ in written_bars(part.meters, part.pickup))
    return list(takewhile(lambda span: span.start <= last, bars))
