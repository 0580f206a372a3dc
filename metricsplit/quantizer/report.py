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
CLOCKS = {
    "beats": SOURCES["beats"],
    "click": SOURCES["click"],
    "tempo": "as given",
    "assumed": "assumed, since no tempo or beats were given",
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
        moves = _moves_told(self.moved) or ["no note moved"]
        return "; ".join([*_tempo_told(self.tempo, SOURCES.get(self.source)), *moves])


class BoundedReport(NamedTuple):
    """A Report under a bound, whose `source` is a key of CLOCKS. The errors are in seconds, over starts and ends."""

    tempo: Tempo | None
    source: str
    moved: tuple[Move, ...]
    mean_error: float
    largest_error: float

    def __str__(self) -> str:
        errors = f"mean error {1000 * self.mean_error:.1f} ms, largest {1000 * self.largest_error:.1f} ms"
        return "; ".join([*_tempo_told(self.tempo, CLOCKS.get(self.source)), errors, *_moves_told(self.moved)])


def _tempo_told(tempo: Tempo | None, whence: str | None) -> list[str]:
    if not (tempo and whence):
        return []
    return [f"tempo {tempo.beat} = {float(tempo.per_minute):g}, {whence}"]


def _moves_told(moved: tuple[Move, ...]) -> list[str]:
    if not moved:
        return []
    return [f"moved most: {', '.join(map(str, moved[:MOVES_PRINTED]))}"]


class Quantized(NamedTuple):
    piece: Piece
    report: Report | BoundedReport


class Notice(MetricsplitWarning):
    """A report, which travels with a run's warnings but is none."""

    def _body(self) -> str:
        return self.problem
