"""Places one voice after another on a common clock, and keeps account of how far everything moved."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError, Place
from ...piece import ZERO, Piece, Tempo
from ...timing.bars import BarSpan, common_time, own_time
from ..moves import bars_until, located, most_noticeable
from ..report import BoundedReport, Move
from ..settings import Bound
from .clock import FixedClock
from .edges import Edge, NoPlaceError, Window
from .voice import Means, lightest


class FreeVoice(NamedTuple):
    """One voice of the part with this index. For each of its edges, `times` has the seconds."""

    part: int
    edges: Sequence[Edge]
    times: Sequence[Fraction]
    onsets: Sequence[int]  # the edges at which a note starts
    places: Sequence[Place | None] = ()  # of each onset in the source, if known
    opens: bool = False  # its first edge is the start of the piece, and cannot move


class BoundedPlacer:
    """`bars` are those of each part. What is struck at the very same time in two voices stays together."""

    def __init__(
        self, frame: Piece, bars: Sequence[Sequence[BarSpan]], clock: FixedClock, bound: Bound, means: Means
    ) -> None:
        self._frame, self._bars, self._clock, self._bound, self._means = frame, bars, clock, bound, means
        self._written: dict[Fraction, Fraction] = {}  # the common position of each time that has one
        self._errors: list[float] = []
        self._moves: list[Move] = []

    def fix(self, time: Fraction, position: Fraction) -> None:
        """Notes at this time are to stand at this common position."""
        self._written.setdefault(time, position)

    def place(self, line: FreeVoice) -> list[Fraction]:
        """The position of each edge, in the written values of its part."""
        bars, onsets = self._bars[line.part], set(line.onsets)
        windows = [self._window(time, bars, index in onsets) for index, time in enumerate(line.times)]
        if line.opens:
            windows[0] = Window(ZERO, ZERO, ZERO)
        try:
            positions = lightest(line.edges, windows, self._frame.parts[line.part], self._means)
        except NoPlaceError as error:
            raise self._refusal(line, error.edge, windows[error.edge]) from None
        common = [common_time(bars, position) for position in positions]
        for edge in line.onsets:
            self.fix(line.times[edge], common[edge])
        self._account(line, positions, common)
        return positions

    def _window(self, time: Fraction, bars: Sequence[BarSpan], is_onset: bool) -> Window:
        def written(common: Fraction) -> Fraction:
            if common < 0:
                return common
            return own_time(bars, common)

        earliest, latest = self._clock.reach(time, self._bound)
        window = Window(written(self._clock.position(time)), written(earliest), written(latest))
        if is_onset and time in self._written:
            return window._replace(wish=written(self._written[time]))
        return window

    def _account(self, line: FreeVoice, positions: Sequence[Fraction], common: Sequence[Fraction]) -> None:
        errors = [float(self._clock.time(at) - time) for at, time in zip(common, line.times, strict=True)]
        ends = [index for index in range(1, len(errors)) if not line.edges[index - 1].silent]
        self._errors += [abs(errors[edge]) for edge in {*line.onsets, *ends}]
        moves = most_noticeable({note: errors[edge] for note, edge in enumerate(line.onsets)})
        places = {note: positions[line.onsets[note]] for note in moves}
        times = [float(line.times[edge]) for edge in line.onsets]
        self._moves += located(moves, places, times, self._frame.parts[line.part])

    def report(self, tempo: Tempo | None, source: str) -> BoundedReport:
        largest = most_noticeable({index: move.by for index, move in enumerate(self._moves)})
        errors = self._errors or [0.0]
        moved = tuple(self._moves[index] for index in largest)
        return BoundedReport(tempo, source, moved, mean_error=sum(errors) / len(errors), largest_error=max(errors))

    def _refusal(self, line: FreeVoice, edge: int, window: Window) -> MetricsplitError:
        part = self._frame.parts[line.part]
        number = max(1, sum(1 for onset in line.onsets if onset <= edge))
        note = f"note {number}"
        if edge not in line.onsets:
            note = f"the end of {note}"
        if part.name:
            note += f" of {part.name}"
        elif len(self._frame.parts) > 1:
            note += f" of part {line.part + 1}"
        place = None
        if line.places:
            place = line.places[number - 1]
        note += f", at {float(line.times[edge]):.3f} s"
        if window.latest < 0:
            return MetricsplitError(f"{note}, comes before the pickup", place, "Give a longer pickup, or none.")
        bar = bars_until(part, max(window.exact, ZERO))[-1]
        problem = f"{note} in bar {bar.number}, has no place within {self._bound}"
        return MetricsplitError(problem, place, "Allow a larger --max-error, a shorter --shortest or more --tuplets.")
