"""Event tokens and the marks between them, gathered into the events of one voice."""

import re
from array import array
from fractions import Fraction
from math import lcm
from typing import Any

from lark import Token

from ...errors import MetricsplitError, Place, Source
from ...music.marks import Mark, parse_mark
from ...music.payload import STEMS
from ...music.pitch import C_MAJOR, Chord, Key
from ...piece import ONE, Event
from ...text import limits
from ...text.numbers import Decimals
from ...text.parsing import position
from .durations import EVENT, counted_event
from .graces import with_graces
from .marks import bar_sign_marks, free_mark, has_a_time, is_slur, marked, marked_indices, word_of
from .slurs import SlurEnd, Slurs
from .syntax import refuse_decimal_comma
from .timed_marks import LaterHalf, TimedMark, move_to_events

_UNFINISHED = {
    "~": ("this tie leads nowhere", "Add the note."),
    "{": ("no note follows these grace notes", "Add the note."),
    "[": ("this beam never ends", "Add a ']' after its last note."),
}
KNOWN_TOKENS = 4096


class EventList:
    """Grows by one token at a time. Notes that name no pitch have none yet."""

    def __init__(self, source: Source, decimals: Decimals, unit: Fraction = ONE, key: Key = C_MAJOR) -> None:
        self.source, self.decimals, self.unit, self.key = source, decimals, unit, key
        self.events: list[Event] = []
        self.offsets = array("q")
        self.bar_checks: list[tuple[Fraction, int]] = []
        self.open: dict[str, int] = {}  # the offsets of signs that wait for their other half: ~ ( [ {
        self.slurs = Slurs()
        self.timed_marks: list[TimedMark] = []
        self.keys_ahead: list[tuple[Fraction, Key]] = []  # that other voices have given, the latest first
        self._later_half: LaterHalf | None = None  # if the last token continued a tie
        self._ticks, self._resolution = 0, 1
        self._known: dict[str, tuple[int, Event]] = {}
        self._repeated = 1  # how many events the last token made
        self._ahead: dict[str, Any] = {}  # payload for the next event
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

    def add(self, token: Token) -> None:
        offset = start = position(token)
        try:
            if token.type == "EVENTS":
                for match in EVENT.finditer(token):
                    offset = start + match.start()
                    if self.keys_ahead:
                        self.reach_keys()
                    count, event = self._known.get(match[0]) or self._read(match, offset)
                    self.append(count, event, offset)
            elif token.type == "SIGN":
                self._sign(token)
            elif token.type == "MARK":
                self._mark(token)
            elif token.type == "BAR_SIGN":
                for mark in bar_sign_marks(token):
                    self.mark_now(mark, Place(self.source, offset))
            elif token.type == "GRACES":
                self._graces(token)
            else:
                refuse_decimal_comma(token)
        except MetricsplitError as error:
            raise error.located(Place(self.source, offset)) from None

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

    def _read(self, match: re.Match[str], offset: int) -> tuple[int, Event]:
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
        self._later_half = None
        if self.open and "~" in self.open:
            self._tie(count, event)
        elif count == 1:
            self.events.append(event)
            self.offsets.append(offset)
        else:
            limits.EVENTS.check(len(self.events) + count)
            self.events += [event] * count
            self.offsets += array("q", [offset]) * count
        self._repeated, self._chord = count, event.payload.pitches or self._chord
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
        if "marks" in self._ahead:  # the slur of `1/4~ (1/4 1/4)` starts on the whole event
            self.slurs.move_back(len(self.events))
        self._later_half = LaterHalf(event.duration, [])
        self.events[-1] = held._replace(duration=held.duration + event.duration)
        if pitches and not held.payload.pitches:
            self._change(-1, pitches=pitches)

    def _apply_open_signs(self, count: int) -> None:
        if self._ahead:
            if self.events[-1].rest and self._ahead.keys() - {"beam"}:
                raise MetricsplitError("a slur or grace note needs a note, not a rest", remedy="Move it to a note.")
            self._change(-count, **self._ahead)
            self._ahead = {}
            self.open.pop("{", None)
        if "[" in self.open:
            for index in range(-count, 0):
                self._change(index, beam="join")

    def _change(self, index: int, **fields: Any) -> None:
        event = self.events[index]
        marks = fields.pop("marks", ())
        payload = event.payload._replace(**fields) if fields else event.payload
        self.events[index] = Event(event.duration, event.rest, payload.with_marks(*marks) if marks else payload)

    def _last(self, sign: str) -> Event:
        if not self.events:
            raise MetricsplitError(f"'{sign}' must follow an event", remedy="Move it behind a duration.")
        return self.events[-1]

    def _sign(self, token: Token) -> None:
        sign, offset = str(token), position(token)
        if sign == "|":
            self.bar_checks.append((self.now, offset))
        elif sign == "(":
            self._open_slur(offset)
        elif sign == ")":
            self._slur(self.slurs.stop(SlurEnd(len(self.events) - 1)))
        elif sign == "[":
            self._open_beam(offset)
        elif sign == "]":
            self._close_beam()
        elif sign == "~":
            self._last(sign)
            if self._repeated > 1:
                raise MetricsplitError("a repetition cannot be tied", remedy="Write its last note by itself.")
            self.open[sign] = offset
        else:
            self._last(sign)
            self._change(-1, beam="join" if sign == "=" else "break")

    def _clings(self, offset: int) -> bool:
        """As in LilyPond, a `(` or `[` that clings to the event before it belongs to that event."""
        text = self.source.text
        return bool(self.events) and text[offset - 1] not in " \t\n,|([" and text[offset + 1] in " \t\n"

    def _open_beam(self, offset: int) -> None:
        if "[" in self.open:
            raise MetricsplitError("a beam is already open", remedy="End that one first.")
        self.open["["] = offset
        before = len(self.events) - 1
        if self._clings(offset):
            self._change(-1, beam="join")
            before -= 1
        if before >= 0:
            self._change(before, beam="break")

    def _close_beam(self) -> None:
        if self.open.pop("[", None) is None:
            raise MetricsplitError("no beam is open", remedy="Add a '[' before its first note.")
        self._last("]")
        self._change(-1, beam="break")

    def _open_slur(self, offset: int) -> None:
        if self._clings(offset):
            self._slur(self.slurs.start(SlurEnd(len(self.events) - 1), offset))
        else:
            mark = self.slurs.start(SlurEnd(len(self.events)), offset)
            self._ahead["marks"] = (*self._ahead.get("marks", ()), mark)
            self._note_open_slurs()

    def _slur(self, end: Mark) -> None:
        if self._last(")").rest:
            raise MetricsplitError("a slur needs a note, not a rest", remedy="Move it to a note.")
        self._change(-1, marks=(end,))
        self._note_open_slurs()

    def _note_open_slurs(self) -> None:
        self.open.pop("(", None)
        for slur in self.slurs.open.values():
            self.open["("] = slur.offset

    def _mark(self, token: Token) -> None:
        word, place = word_of(str(token)), Place(self.source, position(token))
        if token.startswith("@"):
            self.mark_now(free_mark(word), place)
        elif self._later_half and has_a_time(word):
            mark = parse_mark(word)
            at = self._later_half.time_of(mark, self.now)
            self._later_half.marks.append(mark)
            self.timed_marks.append(TimedMark(at, mark, place, len(self.events) - 1))
        else:
            self._mark_events(word, place)

    def _mark_events(self, word: str, place: Place) -> None:
        last = self._last(f"!{word[:40]}")
        if word in STEMS and last.payload.stem not in ("", word):
            remedy = "Remove one. Tied notes are one event, which takes one stem direction."
            raise MetricsplitError(f"this event already has '!{last.payload.stem}'", remedy=remedy)
        indices = marked_indices(word, range(len(self.events) - self._repeated, len(self.events)))
        for index in indices:
            event = self.events[index]
            self.events[index] = Event(event.duration, event.rest, marked(event.payload, word, event.rest, self.key))
        if is_slur(word):
            self.slurs.follow(parse_mark(word), SlurEnd(indices[0]), place.offset)
            self._note_open_slurs()

    def _graces(self, token: Token) -> None:
        self.reach_keys()
        before = self._ahead.get("grace_notes", ())
        graces = with_graces(before, token, position(token), self.key, self.slurs, len(self.events))
        self._ahead["grace_notes"] = tuple(graces)
        self.open["{"] = position(token)
        self._note_open_slurs()
