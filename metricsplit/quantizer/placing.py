"""The position of each attack: by the given beats, by a rough tempo, or by a tempo that is first estimated."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import inf, log, log2
from statistics import median
from typing import NamedTuple

from .clocks import DriftingTempo, GivenBeats
from .grid import Grid
from .search import Placement, best_reading
from .timing import Timing

USUAL_BEAT = 0.62  # seconds
BEAT_RANGE = 0.35  # the spread of its logarithm
SAMPLE = 80  # notes from which a tempo is estimated
ALIKE = 1.25  # intervals within this factor of each other stand for the same value
RUBATO_PER_TOLERANCE = 1 / 4  # how much a tolerance above 1 widens the plausible ratios


class BeatKind(NamedTuple):
    """Halving the beat changes nothing that can be heard, so `counts` only puts twos against threes."""

    seconds: float  # at a walking pace
    counts: tuple[int, ...]  # of the usual interval in a beat, apart from halvings


PLAIN_BEAT = BeatKind(USUAL_BEAT, counts=(1, 3))
DOTTED_BEAT = BeatKind(USUAL_BEAT * 1.25, counts=(3, 9))


class Placer(NamedTuple):
    grid: Grid
    start: int  # the earliest position
    tolerance: float
    joins: Sequence[float] = ()  # for each attack, the cost of being one chord with the one before

    @property
    def _rubato(self) -> float:
        return max(0.0, self.tolerance - 1) * RUBATO_PER_TOLERANCE

    def by_beats(self, times: Sequence[float], beats: Timing, pins: Mapping[int, int]) -> Placement:
        """`pins` has the positions that are known already, by attack. Two such attacks are never joined."""
        clock = GivenBeats(times, self.grid, self.start, beats, self.tolerance, pins)
        joins = [inf if note in pins and note - 1 in pins else cost for note, cost in enumerate(self.joins)]
        return best_reading(times, self.grid, clock, self._rubato, joins)

    def by_tempo(self, times: Sequence[float], pace: float) -> Placement:
        """`pace` is in seconds a tick."""
        clock = DriftingTempo(times, self.grid, self.start, pace, self.tolerance)
        return best_reading(times, self.grid, clock, self._rubato, self.joins)

    def likely_pace(self, times: Sequence[float]) -> float:
        """The usual interval is a simple part of a beat. Each is tried on the opening, favouring a walking pace.

        Notes 0.2 s apart are sixteenths of a beat of 0.8 s, or triplets of one of 0.6 s.
        """
        beat = self.grid.beat(self.start)
        if len(times) < 2:
            return USUAL_BEAT / beat.length
        kind = PLAIN_BEAT
        if beat.is_dotted:
            kind = DOTTED_BEAT

        def cost(seconds: float) -> float:
            unusual = (log(seconds / kind.seconds) / BEAT_RANGE) ** 2 / 2
            return unusual + self.by_tempo(times[:SAMPLE], seconds / beat.length).cost

        usual = _usual_interval(times)
        beats = [_nearest_octave(usual * count, kind.seconds) for count in kind.counts]
        return min(beats, key=cost) / beat.length


def _usual_interval(times: Sequence[float]) -> float:
    intervals = sorted(later - earlier for earlier, later in pairwise(times))
    middle = intervals[(len(intervals) - 1) // 2]
    return median(each for each in intervals if 1 / ALIKE * middle <= each <= ALIKE * middle)


def _nearest_octave(seconds: float, liked: float) -> float:
    """Doubled or halved until it is nearest to `liked`."""
    return seconds * 2.0 ** round(log2(liked / seconds))
