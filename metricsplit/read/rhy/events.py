"""The events of one voice, while it is read: the time reached, and the signs that are still open."""

import re
from array import array
from fractions import Fraction
from math import lcm
from typing import Any

from ...errors import MetricsplitError, Place, Source
from ...music.marks import Mark
from ...music.pitch import C_MAJOR, Chord, Key
from ...piece import ONE, Event
from ...text import limits
from ...text.numbers import Decimals
from .durations import counted_event
from .slurs import Slurs
from .timed_marks import LaterHalf, TimedMark, move_to_events

_UNFINISHED = {
    "~": ("this tie leads nowhere", "Add the note."),
    "{": ("no note follows these grace notes", "Add the note."),
    "[": ("this beam never ends", "Add a ']' after its last note."),
}
KNOWN_TOKENS = 4096


class EventList:
    """Grows by one event at a time. Notes that name no pitch have none yet."""

    def __init__(self, source: Source, decimals: Decimals, unit: Fraction = ONE, key: Key = C_MAJOR) -> None:
        self.source, self.decimals, self.unit, self.key = source, decimals, unit, key
        self.events: list[Event] = []
        self.offsets = array("q")
        self.bar_checks: list[tuple[Fraction, int]] = []
        self.open: dict[str, int] = {}  # the offsets of signs that wait for their other half: ~ ( [ {
        self.slurs = Slurs()
        self.timed_marks: list[TimedMark] = []
        self.keys_ahead: list[tuple[Fraction, Key]] = []  # that other voices have given, the latest first
        self.later_half: LaterHalf | None = None  # if the last token continued a tie
        self._ticks, self._resolution = 0, 1
        self._known: dict[str, tuple[int, Event]] = {}
        self.repeated = 1  # how many events the last token made
        self.ahead: dict[str, Any] = {}  # payload for the next event
        self._chord: Chord = ()

    @property
    def now(self) -> Fraction:
        return Fraction(self._ticks, self._resolution)

    def set_context(self, unit: Fraction, key: Key) -> None:
        self.unit, self.key, self._known = unit, key, {}

    def reach_keys(self) -> None:
        while self.keys_ahead and self.keys_ahead[-1][0] <= self.now:
            self.set_context(self.unit, self.keys_ahead.pop()[1])

    def mark_now(self, mark: Mark, place: Place) -> None:
        self.timed_marks.append(TimedMark(self.now, mark, place))

    def take(self) -> list[Event]:
        """The events so far, which are then forgotten."""
        move_to_events(self.timed_marks, self.events)
        self.timed_marks, self.slurs = [], Slurs()
        events, self.events, self.offsets = self.events, [], array("q")
        self._ticks, self._resolution = 0, 1
        return events

    def check_closed(self) -> None:
        self.slurs.check_closed(self.source)
        for sign, offset in self.open.items():
            problem, remedy = _UNFINISHED[sign]
            raise MetricsplitError(problem, Place(self.source, offset), remedy)

    def read(self, match: re.Match[str], offset: int) -> None:
        """Appends what a word such as `3*1/12:C4` stands for."""
        if self.keys_ahead:
            self.reach_keys()
        count, event = self._known.get(match[0]) or self._parsed(match, offset)
        self.append(count, event, offset)

    def _parsed(self, match: re.Match[str], offset: int) -> tuple[int, Event]:
        known = counted_event(match, self.unit, self.key, self.decimals, Place(self.source, offset))
        if len(self._known) < KNOWN_TOKENS:
            self._known[match[0]] = known
        return known

    def append(self, count: int, event: Event, offset: int) -> None:
        numerator, denominator = event.duration.as_integer_ratio()
        if self._resolution % denominator:
            finer = lcm(self._resolution, denominator)
            self._ticks, self._resolution = self._ticks * (finer // self._resolution), finer
        self._ticks += count * numerator * (self._resolution // denominator)
        self.later_half = None
        if self.open and "~" in self.open:
            self._tie(count, event)
        elif count == 1:
            self.events.append(event)
            self.offsets.append(offset)
        else:
            limits.EVENTS.check(len(self.events) + count)
            self.events += [event] * count
            self.offsets += array("q", [offset]) * count
        self.repeated, self._chord = count, event.payload.pitches or self._chord
        if self.open:
            self._apply_open_signs(count)

    def _tie(self, count: int, event: Event) -> None:
        held, place = self.events[-1], Place(self.source, self.open.pop("~"))
        if count > 1:
            raise MetricsplitError("a tie cannot lead into a repetition", place, "Write the tied note by itself.")
        if held.rest != event.rest:
            raise MetricsplitError("a tie cannot join a note and a rest", place, "Remove the tie.")
        pitches = event.payload.pitches
        if pitches and self._chord and {each.midi for each in pitches} != {each.midi for each in self._chord}:
            raise MetricsplitError(
                "a tie cannot join different pitches", place, "For a slur, write ( and ) around them."
            )
        if "{" in self.open:
            raise MetricsplitError("grace notes cannot stand inside a tie", place, "Put them before its first note.")
        if "marks" in self.ahead:  # the slur of `1/4~ (1/4 1/4)` starts on the whole event
            self.slurs.move_back(len(self.events))
        self.later_half = LaterHalf(event.duration, [])
        self.events[-1] = held._replace(duration=held.duration + event.duration)
        if pitches and not held.payload.pitches:
            self.change(-1, pitches=pitches)

    def _apply_open_signs(self, count: int) -> None:
        if self.ahead:
            if self.events[-1].rest and self.ahead.keys() - {"beam", "grace_notes"}:
                raise MetricsplitError("a slur needs a note, not a rest", remedy="Move it to a note.")
            self.change(-count, **self.ahead)
            self.ahead = {}
            self.open.pop("{", None)
        if "[" in self.open:
            for index in range(-count, 0):
                self.change(index, beam="join")

    def change(self, index: int, **fields: Any) -> None:
        event = self.events[index]
        marks = fields.pop("marks", ())
        payload = event.payload._replace(**fields) if fields else event.payload
        self.events[index] = Event(event.duration, event.rest, payload.with_marks(*marks) if marks else payload)
