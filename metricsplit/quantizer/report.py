"""What the quantizer tells of its work."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitWarning
from ..piece import Piece, Tempo

MOVES_PRINTED = 3
SOURCES = {
    "beats": "from the beats",
    "click": "from the beats of the file",
    "tempo": "found near the given tempo",
    "estimated": "estimated, since no tempo or beats were given",
}


class Move(NamedTuple):
    """The `note`th onset (from 1), played at `time`, is written `by` seconds later, `at` whole notes into `bar`."""

    note: int
    time: float
    by: float
    bar: int
    at: Fraction

    def __str__(self) -> str:
        return f"note {self.note} at {self.time:.3f} s by {1000 * self.by:+.0f} ms (bar {self.bar})"


class Report(NamedTuple):
    """`source` is a key of SOURCES, or "written" for music that needed no tempo. `moved` starts with the largest."""

    tempo: Tempo | None
    source: str
    moved: tuple[Move, ...] = ()

    def __str__(self) -> str:
        moves = "no note moved"
        if self.moved:
            moves = f"moved most: {', '.join(map(str, self.moved[:MOVES_PRINTED]))}"
        if not self.tempo or self.source not in SOURCES:
            return moves
        return f"tempo {self.tempo.beat} = {float(self.tempo.per_minute):g}, {SOURCES[self.source]}; {moves}"


class Quantized(NamedTuple):
    piece: Piece
    report: Report


class Notice(MetricsplitWarning):
    """A report, which travels with a run's warnings but is none."""

    def _body(self) -> str:
        return self.problem
