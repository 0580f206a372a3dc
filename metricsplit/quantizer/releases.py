"""Where notes end. Players are far less exact here, so an end moves to a neighbouring onset if it plausibly can."""

from bisect import bisect_right
from collections.abc import Sequence

from .grid import Grid
from .timing import Timing

TINY_GAP = 0.1  # seconds
HELD_SHARE = 0.6  # of the time until the next note; a note that is held longer fills it
OVERLAP_SHARE = 0.45  # of the next note; a shorter overlap is legato
EARLY_RELEASE = 1.15  # a written value is about this much longer than it is held
MEETING = 1.0  # the reward for ending where another note starts
LONG_NOTE = 4  # beats; a longer note is let go no less exactly
SPREADS_IN_A_NOTE, SPREADS_IN_A_BEAT = 6, 8  # an end is off by a sixth of its note, or at least an eighth of a beat


def release(start: int, time: float, onsets: Sequence[int], timing: Timing, grid: Grid) -> int:
    """The end of a note that is let go at `time`. `onsets` are those of its own voice or part."""
    heard = max(timing.position(time), start)
    beat = grid.beat(int(heard)).length
    index = bisect_right(onsets, start)
    if index == len(onsets):
        return _simple_end(start, heard, onsets, grid)
    following = onsets[index]

    if heard >= following:
        next_length = beat
        if index + 1 < len(onsets):
            next_length = onsets[index + 1] - following
        if _is_legato_overlap(heard - following, next_length, beat):
            return following
        return _simple_end(start, heard, onsets, grid)

    if _is_held_out(start, heard, following, beat) or timing.time(following) - time < TINY_GAP:
        return following
    end = _simple_end(start, heard, onsets, grid)
    leaves_room_for_a_rest = end + grid.shortest <= following
    if leaves_room_for_a_rest:
        return end
    return following


def _is_legato_overlap(overlap: float, next_length: int, beat: int) -> bool:
    """A key that is let go just after the next is struck makes `4 4`, not a second voice."""
    return overlap < min(OVERLAP_SHARE * next_length, beat / 2)


def _is_held_out(start: int, heard: float, following: int, beat: int) -> bool:
    """A note that sounds for most of its time fills it, `4 4` and not `8. r16 4`, unless the gap is long: `2. r4 4`."""
    held, gap = heard - start, following - heard
    longest_gap = max(beat / 2, held * (EARLY_RELEASE - 1))
    return held > HELD_SHARE * (following - start) and gap < longest_gap


def _simple_end(start: int, heard: float, onsets: Sequence[int], grid: Grid) -> int:
    """The longer the note, the farther its end may move to reach a simple place, or one where another note starts.

    A note that is held for 1.8 beats is `2`, not `4..` and a rest.
    """
    beat = grid.beat(int(heard)).length
    length = min(heard - start, LONG_NOTE * beat)
    aim = heard + length * (EARLY_RELEASE - 1) / 2
    spread = max(length / SPREADS_IN_A_NOTE, beat / SPREADS_IN_A_BEAT)
    met = set(onsets[bisect_right(onsets, aim - beat - 1) : bisect_right(onsets, aim + beat)])
    costs = {}
    for at, unlikely in grid.between(max(aim - beat, start + grid.shortest), aim + beat):
        costs[at] = (unlikely + grid.awkwardness(start, at)) / 2 + ((at - aim) / spread) ** 2
        if at in met:
            costs[at] -= MEETING
    if not costs:
        return grid.following(start)
    return min(costs, key=costs.__getitem__)
