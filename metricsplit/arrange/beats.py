"""The bars and beats of a part, to look times up in."""

from bisect import bisect_right
from fractions import Fraction

from ..meter.tree import beat_lengths
from ..piece import PiecePart
from ..timing.bars import BarSpan, check_bar_count, written_bars


class BeatMap:
    def __init__(self, part: PiecePart, until: Fraction) -> None:
        check_bar_count(part.meters, until)
        self.bars: list[BarSpan] = []
        for span, _ in written_bars(part.meters, part.pickup):
            if span.start > until:
                break
            self.bars.append(span)
        self.starts = [bar.start for bar in self.bars]
        self._rough_starts = list(map(float, self.starts))  # floats compare far faster

    def index(self, time: Fraction) -> int:
        """Of the bar that holds this time, from 0."""
        index = bisect_right(self._rough_starts, float(time)) - 1
        return index - 1 if time < self.starts[index] else index

    def beat(self, time: Fraction) -> tuple[Fraction, Fraction]:
        """The start and end of the beat that holds this time. In a pickup, it may start before the bar."""
        bar = self.bars[self.index(time)]
        start = bar.start - bar.lead
        for length in beat_lengths(bar.meter):
            if time < start + length:
                return start, min(start + length, bar.start + bar.length)
            start += length
        return start, bar.start + bar.length
