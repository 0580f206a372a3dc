"""Where notes end. Players are far less exact here than at the start, so an end takes the plainest place that it can.

That is an onset of its own hand or voice, or a beat. So no release brings a tuplet or a finer value with it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .grid import Grid
from .timing import Timing


class ReleaseRules(NamedTuple):
    held_out: float = 0.6  # of the time until the next note; a note that is held longer fills it
    pedalled: float = 0.3  # the same, where the pedal holds it on
    tiny_gap: float = 0.1  # seconds
    early: float = 1.15  # a written value is about this much longer than it is held
    overlap: float = 0.2  # seconds; a shorter one is legato
    overlap_share: float = 0.7  # of the next note; so is this
    staccato: float = 0.4  # of its written value; a note that is held for less gets a dot
    meeting: float = 0.3
    tie: float = 0.3
    syncope: float = 0.8


RULES = ReleaseRules()


class Release(NamedTuple):
    """A key that is struck at the position `start`, and let go at `time`."""

    start: int
    time: float
    pedalled: bool


class Strand:
    """One hand, or one voice that the source names, with the rising positions of its onsets."""

    def __init__(self, onsets: Sequence[int], timing: Timing, grid: Grid) -> None:
        self.onsets, self._timing, self._grid = onsets, timing, grid

    def following(self, position: int) -> int | None:
        index = bisect_right(self.onsets, position)
        return self.onsets[index] if index < len(self.onsets) else None

    def end_of(self, release: Release) -> int:
        following = self.following(release.start)
        if following is None:
            return self._plain_end(release)
        if self._is_held_over(release, following):
            return max(following, self._plain_end(release))
        if self._fills(release, following):
            return following
        end = self._plain_end(release)
        leaves_room_for_a_rest = end + self._grid.shortest <= following
        return end if leaves_room_for_a_rest else following

    def is_staccato(self, release: Release, end: int) -> bool:
        """It is far shorter than its value of a beat or less, and the silence after it can be heard."""
        start, written = self._timing.time(release.start), self._timing.time(end)
        is_short = release.time - start < RULES.staccato * (written - start)
        is_dry = not release.pedalled and written - release.time > RULES.tiny_gap
        beat = self._grid.beat(release.start)
        return is_short and is_dry and end <= beat.start + beat.length

    def _heard(self, release: Release) -> float:
        return max(self._timing.position(release.time), release.start)

    def _is_held_over(self, release: Release, following: int) -> bool:
        """A key that is let go just after the next is struck makes `4 4`, not a second voice."""
        beat = self._grid.beat(following).length
        next_length = min((self.following(following) or following + beat) - following, beat)
        is_audible = release.time - self._timing.time(following) > RULES.overlap
        return is_audible and self._heard(release) - following > RULES.overlap_share * next_length

    def _fills(self, release: Release, following: int) -> bool:
        """Within a beat any note does: `8 8`, not `32 r16. 8`. Beyond, one that sounds for most of its time does."""
        beat = self._grid.beat(release.start)
        if following <= beat.start + beat.length or self._timing.time(following) - release.time < RULES.tiny_gap:
            return True
        held, gap = self._heard(release) - release.start, following - self._heard(release)
        if release.pedalled:
            return held > RULES.pedalled * (held + gap) and gap < 2 * beat.length
        return held > RULES.held_out * (held + gap) and gap < max(RULES.syncope * beat.length, held * (RULES.early - 1))

    def _plain_end(self, release: Release) -> int:
        """The beat or onset that is nearest to where the note was meant to end: held for 1.8 beats, it is `2`."""
        heard = self._heard(release)
        beat = self._grid.beat(int(heard))
        aim = heard + min(heard - release.start, 2 * beat.length) * (RULES.early - 1)
        beat = self._grid.beat(int(aim))
        after = beat.start + beat.length
        first = self._grid.beat(release.start + self._grid.shortest - 1)
        onsets = self.onsets[bisect_left(self.onsets, beat.start) : bisect_right(self.onsets, after)]
        ends = {beat.start, after, first.start + first.length}
        ends.update(onset for onset in onsets if self._needs_no_bracket(release.start, onset))

        def cost(end: int) -> float:
            distance = abs(end - aim) / beat.length + RULES.tie * self._grid.awkwardness(release.start, end)
            return distance - RULES.meeting if end in onsets else distance

        return min(sorted(end for end in ends if end >= release.start + self._grid.shortest), key=cost)

    def _needs_no_bracket(self, start: int, end: int) -> bool:
        """A held note has a voice of its own, which must not get a tuplet only for ending inside one."""
        point = self._grid.start(end)
        plain = point.beat.natural * 2 ** point.division.bit_length()
        return plain % point.division == 0 or start > point.beat.start
