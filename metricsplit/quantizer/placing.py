"""The position of each attack: by the given beats, by a rough tempo, or by a tempo that is first estimated."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import cos, log, log2, pi, sqrt
from statistics import median
from typing import NamedTuple

from .clocks import DriftingTempo, GivenBeats, interpolated
from .grid import Grid
from .search import best_reading

USUAL_BEAT = 0.62  # seconds
BEAT_RANGE = 0.35  # the spread of its logarithm
SAMPLE = 80  # notes from which a tempo is estimated
NOTES_IN_A_BEAT = {False: (1, 3), True: (3, 9)}  # plain or dotted, and apart from halvings


class Placer(NamedTuple):
    grid: Grid
    start: int  # the earliest position
    tolerance: float

    @property
    def _rubato(self) -> float:
        return max(0.0, self.tolerance - 1) / 4

    def by_beats(self, times: Sequence[float], beats: Sequence[float], positions: Sequence[float]) -> list[int]:
        clock = GivenBeats(times, self.grid, self.start, beats, positions, self.tolerance)
        return best_reading(times, self.grid, clock, self._rubato)[1]

    def by_tempo(self, times: Sequence[float], pace: float) -> tuple[float, list[int]]:
        """With the cost of the reading. `pace` is in seconds a tick."""
        clock = DriftingTempo(times, self.grid, self.start, pace, self.tolerance)
        return best_reading(times, self.grid, clock, self._rubato)

    def likely_pace(self, times: Sequence[float]) -> float:
        """The usual interval is a simple part of a beat. Each is tried on the opening, favouring a walking pace."""
        beat, sample = self.grid.beat(self.start), times[:SAMPLE]
        if len(times) < 2:
            return USUAL_BEAT / beat.length
        intervals = sorted(later - earlier for earlier, later in pairwise(times))
        middle = intervals[(len(intervals) - 1) // 2]
        usual = median(each for each in intervals if 0.8 * middle <= each <= 1.25 * middle)
        liked = USUAL_BEAT * (1.25 if beat.natural > 1 else 1)
        # Halving the beat changes nothing that can be heard, so only twos against threes are put to the test.
        beats = [_nearest_octave(usual * count, liked) for count in NOTES_IN_A_BEAT[beat.natural > 1]]
        paces = {seconds / beat.length: (log(seconds / liked) / BEAT_RANGE) ** 2 / 2 for seconds in beats}
        return min(paces, key=lambda pace: paces[pace] + self.by_tempo(sample, pace)[0])


def _nearest_octave(seconds: float, liked: float) -> float:
    return seconds * 2.0 ** round(log2(liked / seconds))


def follows_click(times: Sequence[float], beats: Sequence[Fraction], positions: Sequence[Fraction]) -> bool:
    """Do the notes gather around some simple division of a sequencer's quarters, far more than chance would have it?"""
    xs, ys = [float(beat) for beat in beats], [4 * float(position) for position in positions]
    quarters = [interpolated(time, xs, ys) for time in times]
    nearness = max(sum(cos(2 * pi * count * at) for at in quarters) for count in (1, 2, 3, 4, 6, 8)) / len(quarters)
    return nearness > min(0.8, 0.2 + 1.2 / sqrt(len(quarters)))
