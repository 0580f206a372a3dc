"""What is anchored in time goes where its notes go: clefs, keys, tempos, hairpins, words and the pedal."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..errors import warn
from ..music.marks import FORM
from ..piece import ZERO, Change, Direction, Piece, PiecePart, Pin
from ..timing.performance import Performance
from .moves import bars_until
from .timing import interpolated

SIMPLE = 48  # the largest denominator of a place at which a sign may stay
SIXTEENTH = Fraction(1, 16)


class Moved(NamedTuple):
    """From the old positions of a part's notes to their new ones. `same_bars` if the bar lines keep their times."""

    starts: Mapping[Fraction, Fraction]
    ends: Mapping[Fraction, Fraction]
    same_bars: bool = True


def with_signs_moved(part: PiecePart, moved: Moved) -> PiecePart:
    anchors = sorted({each.at for each in part.changes} | {each.at for each in part.directions})
    if not (anchors and moved.starts):
        return part
    carrier = _Carrier(part, moved, anchors[-1])
    # Signs keep their order, so that no hairpin ends before it starts.
    places = dict(zip(anchors, accumulate(map(carrier.place, anchors), max), strict=True))

    def change(old: Change) -> Change:
        if old.at == ZERO or isinstance(old.sign, Pin):
            return old
        return replace(old, at=places[old.at])

    def direction(old: Direction) -> Direction:
        if old.mark.family in FORM and carrier.is_bar_line(old.at):
            return old
        return replace(old, at=places[old.at])

    changes = sorted(map(change, filter(carrier.still_holds, part.changes)), key=lambda each: each.at)
    directions = sorted(map(direction, part.directions), key=lambda each: each.at)
    return replace(part, changes=tuple(changes), directions=tuple(directions))


def frame_for(performance: Performance, starts: Iterable[Mapping[Fraction, Fraction]], same_bars: bool) -> Piece:
    """Its frame with the signs moved, given for each part the new position of each onset, by its time in seconds."""
    frame, (times, positions) = performance.frame, performance.frame_clock
    if not times:
        return frame
    parts = []
    for part, own in zip(frame.parts, starts, strict=True):
        if part.directions or any(change.at for change in part.changes):
            old = {interpolated(time, times, positions): position for time, position in own.items()}
            part = with_signs_moved(part, Moved(old, ends={}, same_bars=same_bars))
        parts.append(part)
    return replace(frame, parts=tuple(parts))


class _Carrier:
    def __init__(self, part: PiecePart, moved: Moved, last: Fraction) -> None:
        self._moved, self._downbeat = moved, part.pickup
        self._old = sorted(moved.starts)
        self._new = list(accumulate((moved.starts[at] for at in self._old), max))
        bars = bars_until(part, last)
        self._bar_lines = [*(bar.start for bar in bars), bars[-1].start + bars[-1].length]
        self._changed = sorted(old for old, new in (*moved.starts.items(), *moved.ends.items()) if old != new)

    def is_bar_line(self, at: Fraction) -> bool:
        return self._moved.same_bars and self._bar_lines[bisect_left(self._bar_lines, at)] == at

    def place(self, at: Fraction) -> Fraction:
        """A sign on a note goes with it. One between two notes stays between them, at a place that can be counted."""
        if at in self._moved.starts:
            return self._moved.starts[at]
        if at in self._moved.ends and not self.is_bar_line(at):
            return self._moved.ends[at]
        place = at
        if not self._moved.same_bars:
            place = self._among_the_notes(at)
        if not self._moved.same_bars or (place - self._downbeat).denominator > SIMPLE:
            place = self._downbeat + round((place - self._downbeat) / SIXTEENTH) * SIXTEENTH
        following = bisect_right(self._old, at)
        if following < len(self._old):
            place = min(place, self._new[following])
        if following > 0 and not self.is_bar_line(at):
            place = max(place, self._new[following - 1])
        return max(place, ZERO)

    def _among_the_notes(self, at: Fraction) -> Fraction:
        if len(self._old) == 1:
            return at - self._old[0] + self._new[0]
        return interpolated(at, self._old, self._new)

    def still_holds(self, change: Change) -> bool:
        """A pinned spelling is of no use once the rhythm of its bar has changed."""
        if not isinstance(change.sign, Pin):
            return True
        bar = bisect_right(self._bar_lines, change.at)
        start, end = self._bar_lines[bar - 1], self._bar_lines[bar]
        if bisect_left(self._changed, start) == bisect_left(self._changed, end):
            return True
        warn("a pinned spelling is left out, since the notes of its bar have moved", change.place)
        return False
