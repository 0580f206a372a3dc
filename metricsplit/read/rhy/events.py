"""Event tokens and the marks between them, gathered into the events of one voice."""

import re
from array import array
from fractions import Fraction
from math import lcm
from typing import Any

from lark import Token

from ...errors import MetricsplitError, Place, Source
from ...music.marks import DYNAMICS, SLUR, SLUR_STOP, Mark
from ...music.payload import NO_PAYLOAD, STEMS, Grace, Payload, with_word
from ...music.pitch import C_MAJOR, Chord, Key, parse_chord
from ...piece import ONE, Event
from ...text import limits
from ...text.numbers import Decimals
from ...text.parsing import check_digits, position
from .syntax import refuse_decimal_comma

EVENT = re.compile(r"(?:([0-9]+)\s*\*\s*)?([rR-]?)([^: ]+):?(\S*)")
_OPENED = {"(": "slur", "[": "beam"}
KNOWN_TOKENS = 4096


class EventList:
    """Grows by one token at a time. Notes that name no pitch have none yet."""

    def __init__(self, source: Source, decimals: Decimals, unit: Fraction = ONE, key: Key = C_MAJOR) -> None:
        self.source, self.decimals, self.unit, self.key = source, decimals, unit, key
        self.events: list[Event] = []
        self.offsets = array("q")
        self.bar_checks: list[tuple[Fraction, int]] = []
        self.open: dict[str, int] = {}  # the offsets of signs that wait for their other half: ~ ( [ {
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

    def add(self, token: Token) -> None:
        offset = start = position(token)
        try:
            if token.type == "EVENTS":
                for match in EVENT.finditer(token):
                    offset = start + match.start()
                    count, event = self._known.get(match[0]) or self._read(match, offset)
                    self.append(count, event, offset)
            elif token.type == "SIGN":
                self._sign(token)
            elif token.type == "MARK":
                self._mark(token[1:].lower())
            elif token.type == "GRACES":
                self._graces(token)
            else:
                refuse_decimal_comma(token)
        except MetricsplitError as error:
            raise error.located(Place(self.source, offset)) from None

    def take(self) -> list[Event]:
        """The events so far, which are then forgotten."""
        events, self.events, self.offsets = self.events, [], array("q")
        self._ticks, self._resolution = 0, 1
        return events

    def check_closed(self) -> None:
        for sign, offset in self.open.items():
            problem = {"~": "this tie leads nowhere", "{": "no note follows these grace notes"}.get(sign)
            remedy = "Add the note." if problem else f"Add a '{')' if sign == '(' else ']'}' after its last note."
            raise MetricsplitError(problem or f"this {_OPENED[sign]} never ends", Place(self.source, offset), remedy)

    def _read(self, match: re.Match[str], offset: int) -> tuple[int, Event]:
        repetition, rest, number, chord = match.groups()
        check_digits(match[0])
        count = int(repetition or 1)
        limits.REPETITION.check(count)
        duration = self.decimals.read(number, Place(self.source, offset)) * self.unit
        if not duration or not count:
            raise MetricsplitError("this event takes no time", remedy="Remove it, or write a grace note: {D5} 1/4:C5.")
        if rest and chord:
            raise MetricsplitError("a rest cannot have a pitch", remedy="Remove the pitch or the rest sign.")
        known = count, Event(duration, bool(rest), Payload(parse_chord(chord, self.key)) if chord else NO_PAYLOAD)
        if len(self._known) < KNOWN_TOKENS:
            self._known[match[0]] = known
        return known

    def append(self, count: int, event: Event, offset: int) -> None:
        numerator, denominator = event.duration.as_integer_ratio()
        if self._resolution % denominator:
            finer = lcm(self._resolution, denominator)
            self._ticks, self._resolution = self._ticks * (finer // self._resolution), finer
        self._ticks += count * numerator * (self._resolution // denominator)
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
        self.events[index] = event._replace(payload=event.payload._replace(**fields).with_marks(*marks))

    def _last(self, sign: str) -> Event:
        if not self.events:
            raise MetricsplitError(f"'{sign}' must follow an event", remedy="Move it behind a duration.")
        return self.events[-1]

    def _sign(self, token: Token) -> None:
        sign, offset = str(token), position(token)
        if sign == "|":
            self.bar_checks.append((self.now, offset))
        elif sign in _OPENED:
            self._open(sign, offset)
        elif sign in ")]":
            self._close(sign)
        elif sign == "~":
            self._last(sign)
            if self._repeated > 1:
                raise MetricsplitError("a repetition cannot be tied", remedy="Write its last note by itself.")
            self.open[sign] = offset
        else:
            self._last(sign)
            self._change(-1, beam="join" if sign == "=" else "break")

    def _open(self, sign: str, offset: int) -> None:
        if sign in self.open:
            raise MetricsplitError(f"a {_OPENED[sign]} is already open", remedy="End that one first.")
        self.open[sign] = offset
        # As in LilyPond, a sign that clings to the event before it belongs to that event.
        text = self.source.text
        clings = bool(self.events) and text[offset - 1] not in " \t\n,|([" and text[offset + 1] in " \t\n"
        if sign == "(" and clings:
            self._slur(SLUR)
        elif sign == "(":
            self._ahead["marks"] = (SLUR,)
        else:
            if len(self.events) > clings:
                self._change(-1 - clings, beam="break")
            if clings:
                self._change(-1, beam="join")

    def _close(self, sign: str) -> None:
        opening = "(" if sign == ")" else "["
        opened = self.open.pop(opening, None)
        if opened is None:
            raise MetricsplitError(f"no {_OPENED[opening]} is open", remedy=f"Add a '{opening}' before its first note.")
        last = self._last(sign).payload
        if sign == "]":
            self._change(-1, beam="break")
        elif last.slur_start or "marks" in self._ahead:
            raise MetricsplitError("a slur needs two notes", remedy="Remove it, or extend it.")
        else:
            self._slur(SLUR_STOP)

    def _slur(self, end: Mark) -> None:
        if self.events[-1].rest:
            raise MetricsplitError("a slur needs a note, not a rest", remedy="Move it to a note.")
        self._change(-1, marks=(end,))

    def _mark(self, name: str) -> None:
        """On a repetition, a dynamic goes to the first note and any other mark to all."""
        last = self._last(f"!{name}")
        if name in STEMS and last.payload.stem not in ("", name):
            remedy = "Remove one. Tied notes are one event, which takes one stem direction."
            raise MetricsplitError(f"this event already has '!{last.payload.stem}'", remedy=remedy)
        first = -self._repeated
        for index in (first,) if name in DYNAMICS else range(first, 0):
            event = self.events[index]
            self.events[index] = event._replace(payload=with_word(event.payload, name, event.rest, self.key))

    def _graces(self, token: Token) -> None:
        names = token[1:-1].replace(",", " ").split() or ["x"]
        graces = tuple(() if name.lower() == "x" else parse_chord(name, self.key) for name in names)
        self._ahead["grace_notes"] = self._ahead.get("grace_notes", ()) + tuple(map(Grace, graces))
        self.open["{"] = position(token)
