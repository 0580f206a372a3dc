"""A part from sounding pitch to written pitch, or back."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..music.harmony import transposed_symbol
from ..music.pitch import Key
from ..music.transposition import UNISON, Interval
from ..piece import ZERO, Change, Direction, PiecePart, Voice

IntervalAt = Callable[[Fraction], Interval]


def transposed(part: PiecePart, interval: Interval) -> PiecePart:
    """Its pitches, keys and chord symbols. A part with no key gets none, as is usual in music that has none."""
    if interval == UNISON:
        return part
    keys = [change for change in part.changes if isinstance(change.sign, Key)]

    def interval_at(time: Fraction) -> Interval:
        index = bisect_right(keys, time, key=lambda change: change.at)
        return _spelled_for(keys[index - 1], interval) if index else interval

    return replace(
        part,
        voices=tuple(_voice(voice, interval_at) for voice in part.voices),
        changes=tuple(_change(change, interval) for change in part.changes),
        directions=tuple(_direction(each, interval_at(each.at)) for each in part.directions),
    )


def _voice(voice: Voice, interval_at: IntervalAt) -> Voice:
    events, now = [], ZERO
    for event in voice.events:
        events.append(event._replace(payload=event.payload.transposed(interval_at(now))))
        now += event.duration
    return replace(voice, events=tuple(events))


def _spelled_for(change: Change, interval: Interval) -> Interval:
    assert isinstance(change.sign, Key)
    return interval.between(change.sign, change.sounding or interval.key(change.sign))


def _change(change: Change, interval: Interval) -> Change:
    if not isinstance(change.sign, Key):
        return change
    if change.sounding:
        return replace(change, sign=change.sounding, sounding=None)
    key = interval.key(change.sign)
    leads_back = interval.inverted.key(key) == change.sign
    return replace(change, sign=key, sounding=None if leads_back else change.sign)


def _direction(direction: Direction, interval: Interval) -> Direction:
    if direction.mark.kind != "chord":
        return direction
    return replace(direction, mark=direction.mark._replace(text=transposed_symbol(direction.mark.text, interval)))
