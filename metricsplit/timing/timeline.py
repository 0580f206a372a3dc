"""Reading a Score back: its events, and when they and its bar lines fall on the common time line."""

from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..music.payload import Payload, joined, rests_merge
from ..music.pitch import Key
from ..music.transposition import UNISON
from ..piece import ZERO, Event
from ..score import Bar, BarRest, Line, Score, Staff, timed


class TimedEvent(NamedTuple):
    """`onset` and `duration` are common time; `written` is the duration in the part's own values."""

    onset: Fraction
    duration: Fraction
    written: Fraction
    bar: int
    rest: bool
    payload: Payload


class PartTimes(NamedTuple):
    name: str
    bar_lines: tuple[Fraction, ...]  # the start of every bar, and the end of the last
    scales: tuple[Fraction, ...]  # of every bar
    voices: tuple[tuple[TimedEvent, ...], ...]


class Timeline(NamedTuple):
    parts: tuple[PartTimes, ...]
    common_bar_lines: tuple[Fraction, ...]


def _one_silence(before: Event | TimedEvent, rest: bool, payload: Payload) -> bool:
    return before.rest and rest and rests_merge(before.payload, payload)


def line_events(line: Line) -> tuple[list[Event], bool]:
    """The events of one voice in one bar, and whether the last is tied to the next bar."""
    events: list[Event] = []
    tie = False
    for symbol, length in timed(line):
        rest = isinstance(symbol, BarRest) or symbol.rest
        if events and (tie or _one_silence(events[-1], rest, symbol.payload)):
            events[-1] = Event(events[-1].duration + length, rest, joined(events[-1].payload, symbol.payload))
        else:
            events.append(Event(length, rest, symbol.payload))
        tie = not isinstance(symbol, BarRest) and symbol.tie
    return events, tie


def voice_events(staff: Staff, voice: int) -> list[TimedEvent]:
    events: list[TimedEvent] = []
    now, tie = ZERO, False
    for bar in staff.bars:
        own, tie_out = line_events(bar.voices[voice])
        for written, rest, payload in own:
            duration = written * bar.scale
            if events and (tie or _one_silence(events[-1], rest, payload)):
                held = events[-1]
                payload = joined(held.payload, payload)
                events[-1] = TimedEvent(
                    held.onset, held.duration + duration, held.written + written, held.bar, rest, payload
                )
            else:
                events.append(TimedEvent(now, duration, written, bar.number, rest, payload))
            now, tie = now + duration, False
        tie = tie_out
    return events


def sounding_events(staff: Staff, voice: int) -> list[TimedEvent]:
    """As `voice_events`, but with the pitches that are heard in place of the written ones."""
    events, interval = voice_events(staff, voice), staff.transposition
    if interval == UNISON:
        return events
    times, intervals = [ZERO], [interval]
    for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
        for change in bar.changes:
            if isinstance(change.sign, Key):
                times.append(onset + change.at * bar.scale)
                intervals.append(interval.between(change.sign, change.sounding or interval.key(change.sign)))
    return [
        event._replace(payload=event.payload.transposed(intervals[bisect_right(times, event.onset) - 1]))
        for event in events
    ]


def bar_lines(bars: Iterable[Bar]) -> list[Fraction]:
    return list(accumulate((bar.length * bar.scale for bar in bars), initial=ZERO))


def timeline_of(score: Score) -> Timeline:
    parts = tuple(
        PartTimes(
            staff.name,
            tuple(bar_lines(staff.bars)),
            tuple(bar.scale for bar in staff.bars),
            tuple(tuple(sounding_events(staff, voice)) for voice in range(len(staff.bars[0].voices))),
        )
        for staff in score.staves
    )
    return Timeline(parts, tuple(sorted(set.intersection(*(set(part.bar_lines) for part in parts)))))


def is_polymetric(score: Score) -> bool:
    """Do the staves differ in where their bars fall, or is any of them scaled?"""
    if any(bar.scale != 1 for staff in score.staves for bar in staff.bars):
        return True
    first, *others = ([(bar.length, bar.meter.length) for bar in staff.bars] for staff in score.staves)
    return any(other != first for other in others)
