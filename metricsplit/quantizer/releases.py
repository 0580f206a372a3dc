"""Where notes end. Players are far less exact here than at the start, so an end takes the plainest place that it can.

That is an onset of its own hand or voice, or a beat. So no release brings a tuplet with it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .grid import Grid
from .places import Beat
from .timing import Timing

TINY_GAP = 0.1  # seconds
HELD_SHARE, PEDALLED_SHARE = 0.6, 0.3  # of the time until the next note; a note that is held longer fills it
LONGEST_GAP, LONGEST_PEDALLED_GAP = 0.8, 2  # beats that it may fill
OVERLAP, OVERLAP_SHARE = 0.2, 0.7  # in seconds, and of the next note; an overlap below either is legato
EARLY_RELEASE = 0.15  # a written value is about this much longer than it is held,
LONG_NOTE = 2  # up to so many beats
HELD_RELEASE = 0.04  # the same for a note that is held while its hand plays on
STACCATO_SHARE = 0.51  # of its written value; a note that is held for less is staccato
MEETING, AWKWARD = 0.3, 0.3  # in beats: the pull of an onset on an end, and the push of a value that needs ties


class Release(NamedTuple):
    """A key that is struck at the position `start`, and let go at `time`."""

    start: int
    time: float
    pedalled: bool


class HandOnsets:
    """One hand, with the rising positions of its onsets."""

    def __init__(self, onsets: Sequence[int], timing: Timing, grid: Grid) -> None:
        self.onsets, self._timing, self._grid = onsets, timing, grid

    def end_of(self, release: Release) -> int:
        following = self._following(release.start)
        if following is None:
            return self._plain_end(release)
        if self._is_held_over(release, following):
            return max(following, self._plain_end(release, early=HELD_RELEASE))
        if self._fills(release, following):
            return following
        end = self._plain_end(release)
        leaves_room_for_a_rest = end + self._grid.shortest <= following
        return end if leaves_room_for_a_rest else following

    def is_staccato(self, release: Release, end: int) -> bool:
        """It is far shorter than its value of a beat or less, and the silence after it can be heard."""
        start, written = self._timing.time(release.start), self._timing.time(end)
        is_short = release.time - start < STACCATO_SHARE * (written - start)
        is_dry = not release.pedalled and written - release.time > TINY_GAP
        return is_short and is_dry and end <= self._beat_end(release.start)

    def _following(self, position: int) -> int | None:
        index = bisect_right(self.onsets, position)
        return self.onsets[index] if index < len(self.onsets) else None

    def _beat_end(self, position: int) -> int:
        beat = self._grid.beat(position)
        return beat.start + beat.length

    def _heard(self, release: Release) -> float:
        return max(self._timing.position(release.time), release.start)

    def _is_held_over(self, release: Release, following: int) -> bool:
        """A key that is let go just after the next is struck makes `4 4`, not a second voice."""
        beat = self._grid.beat(following).length
        next_length = min((self._following(following) or following + beat) - following, beat)
        is_audible = release.time - self._timing.time(following) > OVERLAP
        return is_audible and self._heard(release) - following > OVERLAP_SHARE * next_length

    def _fills(self, release: Release, following: int) -> bool:
        """Within a beat any note does: `8 8`, not `32 r16. 8`."""
        return following <= self._beat_end(release.start) or self._is_held_out(release, following)

    def _is_held_out(self, release: Release, following: int) -> bool:
        """A note that sounds for most of its time fills it, `2 4` and not `4. r8 4`, unless the gap is long."""
        if self._timing.time(following) - release.time < TINY_GAP:
            return True
        held, gap = self._heard(release) - release.start, following - self._heard(release)
        beat = self._grid.beat(release.start).length
        if release.pedalled:
            return held > PEDALLED_SHARE * (held + gap) and gap < LONGEST_PEDALLED_GAP * beat
        return held > HELD_SHARE * (held + gap) and gap < max(LONGEST_GAP * beat, EARLY_RELEASE * held)

    def _plain_end(self, release: Release, early: float = EARLY_RELEASE) -> int:
        """The place that is nearest to where the note was meant to end: held for 1.8 beats, it is `2`."""
        start, heard = release.start, self._heard(release)
        aim = heard + early * min(heard - start, LONG_NOTE * self._grid.beat(int(heard)).length)
        beat, earliest = self._grid.beat(int(aim)), start + self._grid.shortest
        onsets = self.onsets[
            bisect_left(self.onsets, beat.start) : bisect_left(self.onsets, beat.start + beat.length + 1)
        ]
        ends = {self._beat_end(earliest - 1), *self._places(beat, onsets)}
        ends.update(onset for onset in onsets if start > beat.start or self._is_plain(onset))

        def cost(end: int) -> float:
            distance = abs(end - aim) / beat.length + AWKWARD * self._unlikely(start, end)
            return distance - MEETING if end in onsets else distance

        return min(sorted(end for end in ends if end >= earliest), key=cost)

    def _places(self, beat: Beat, onsets: Sequence[int]) -> Iterator[int]:
        """Where a note may end in a beat that has these onsets, other than on them."""
        yield from (beat.start, beat.start + beat.length)

    def _unlikely(self, start: int, end: int) -> float:
        return self._grid.awkwardness(start, end)

    def _is_plain(self, position: int) -> bool:
        """It lies in no tuplet. A held note has a voice of its own, which would get one only for its end."""
        point = self._grid.start(position)
        return (point.beat.natural << point.division.bit_length()) % point.division == 0


class NamedVoice(HandOnsets):
    """A voice that the source names. Its silences were more likely meant, so `8 r8` stays and gets no staccato."""

    def is_staccato(self, release: Release, end: int) -> bool:
        return False

    def _fills(self, release: Release, following: int) -> bool:
        gap = following - self._heard(release)
        return self._is_held_out(release, following) and 2 * gap < self._grid.beat(release.start).length

    def _places(self, beat: Beat, onsets: Sequence[int]) -> Iterator[int]:
        """The sixteenths of a quarter or, if its onsets make a tuplet, the parts of that."""
        tuplets = [self._grid.start(onset).division for onset in onsets if not self._is_plain(onset)]
        parts = max(tuplets, default=6 if beat.is_dotted else 4)
        for at, _ in self._grid.between(beat.start, beat.start + beat.length):
            if parts % self._grid.start(at).division == 0:
                yield at

    def _unlikely(self, start: int, end: int) -> float:
        return self._grid.awkwardness(start, end) / 4
