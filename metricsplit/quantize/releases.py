"""Where notes end. Players are far less exact here, so an end moves to a neighbouring onset if it plausibly can."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .clocks import interpolated
from .grid import Grid

TINY_GAP = 0.1  # seconds
HELD_SHARE = 0.6  # of the time until the next note; a note that is held longer fills it
OVERLAP_SHARE = 0.45  # of the next note; a shorter overlap is legato
EARLY_RELEASE = 1.15  # a written value is about this much longer than it is held


class Timing(NamedTuple):
    """Rising times in seconds, and the positions that they have."""

    times: Sequence[float]
    positions: Sequence[float]

    def position(self, time: float) -> float:
        return interpolated(time, self.times, self.positions)

    def time(self, position: float) -> float:
        return interpolated(position, self.positions, self.times)

    def through(self, times: Sequence[float], positions: Sequence[int]) -> "Timing":
        """A timing that meets every one of these notes, and goes on after the last at the pace of this one."""
        sample = min(times[0], times[-1] - 1), times[-1] + 1
        pace = (self.position(sample[1]) - self.position(sample[0])) / (sample[1] - sample[0])
        return Timing([*times, times[-1] + 1], [*positions, positions[-1] + pace])


def release(start: int, time: float, onsets: Sequence[int], timing: Timing, grid: Grid) -> int:
    """The end of a note that is let go at `time`. `onsets` are those of its own voice or part."""
    heard = max(timing.position(time), start)
    index = bisect_right(onsets, heard)
    before, after = onsets[index - 1], onsets[index] if index < len(onsets) else None
    beat = grid.beat(int(heard)).length
    share = (heard - before) / (after - before if after else beat / 2)
    if before > start and share < OVERLAP_SHARE and heard - before < beat / 2:
        return before
    bridged = max(beat / 2, (heard - start) * (EARLY_RELEASE - 1))
    if after and (timing.time(after) - time < TINY_GAP or (share > HELD_SHARE and after - heard < bridged)):
        return after
    length = min(heard - before, 2 * beat)
    aim, spread = heard + length * (EARLY_RELEASE - 1), max(length / 5, beat / 8)
    # The end should not bring in a finer division than the onset has.
    ends = [(at, cost) for at, cost in grid.between(aim - beat, aim + beat) if at >= before + grid.shortest]
    fitting = [(cost + ((at - aim) / spread) ** 2 + grid.awkwardness(before, at), at) for at, cost in ends]
    end = min(fitting)[1] if fitting else grid.following(before)
    return end if after is None or end + grid.shortest <= after else after
