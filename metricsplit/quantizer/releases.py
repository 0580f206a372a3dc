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
MEETING = 1.0  # the reward for ending where another note starts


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
    beat = grid.beat(int(heard)).length
    index = bisect_right(onsets, start)
    if index == len(onsets):
        return _simple_end(start, heard, onsets, grid)
    following = onsets[index]
    if heard < following:
        bridged = max(beat / 2, (heard - start) * (EARLY_RELEASE - 1))
        held = heard - start > HELD_SHARE * (following - start) and following - heard < bridged
        if held or timing.time(following) - time < TINY_GAP:
            return following
        end = _simple_end(start, heard, onsets, grid)
        return end if end + grid.shortest <= following else following
    next_length = onsets[index + 1] - following if index + 1 < len(onsets) else beat
    if heard - following < min(OVERLAP_SHARE * next_length, beat / 2):
        return following
    return _simple_end(start, heard, onsets, grid)


def _simple_end(start: int, heard: float, onsets: Sequence[int], grid: Grid) -> int:
    """The longer the note, the farther its end may move to reach a simple place, or one where another note starts."""
    beat = grid.beat(int(heard)).length
    length = min(heard - start, 4 * beat)
    aim, spread = heard + length * (EARLY_RELEASE - 1) / 2, max(length / 6, beat / 8)
    met = set(onsets[bisect_right(onsets, aim - beat - 1) : bisect_right(onsets, aim + beat)])
    ends = [
        ((cost + grid.awkwardness(start, at)) / 2 + ((at - aim) / spread) ** 2 - MEETING * (at in met), at)
        for at, cost in grid.between(max(aim - beat, start + grid.shortest), aim + beat)
    ]
    return min(ends)[1] if ends else grid.following(start)
