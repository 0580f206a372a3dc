"""Which notes the quantizer moved most."""

from bisect import bisect_right
from fractions import Fraction
from heapq import nlargest
from itertools import takewhile

from ..piece import ZERO, PiecePart
from ..timing.bars import written_bars
from .grid import Grid
from .releases import Timing
from .report import Move

MOVES_REPORTED = 10
NOTICEABLE = 0.002  # seconds


def largest_moves(
    times: list[float], positions: list[int], timing: Timing, beats: bool, grid: Grid
) -> dict[int, float]:
    """Seconds from where each note was played to where it would be in time with the beats or with its neighbours."""
    moves = {}
    swung = [position + grid.start(grid.place(position)).delay for position in positions]
    for note, (time, position) in enumerate(zip(times, swung, strict=True)):
        around = max(0, note - 2), min(len(times) - 1, note + 2)
        local = timing if beats else Timing([times[each] for each in around], [swung[each] for each in around])
        if local.positions[0] < local.positions[-1] and abs(by := local.time(position) - time) > NOTICEABLE:
            moves[note] = by
    return dict(nlargest(MOVES_REPORTED, moves.items(), key=lambda move: round(abs(move[1]), 6)))


def located(
    moves: dict[int, float], places: dict[int, Fraction], times: list[float], part: PiecePart
) -> tuple[Move, ...]:
    last = max(places.values(), default=ZERO)
    spans = list(
        takewhile(lambda span: span.start <= last, (span for span, _ in written_bars(part.meters, part.pickup)))
    )
    bars = {note: spans[bisect_right(spans, at, key=lambda span: span.start) - 1] for note, at in places.items()}
    return tuple(
        Move(note + 1, times[note], by, bars[note].number, places[note] - bars[note].start)
        for note, by in moves.items()
    )
