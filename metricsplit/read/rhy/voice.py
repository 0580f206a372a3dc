"""One voice of a rhythm file: its events, in any of their forms, and the directives that dress them."""

import re
from fractions import Fraction
from itertools import cycle, pairwise

from ...errors import MetricsplitError, Place
from ...music.payload import NO_PAYLOAD, Payload
from ...music.pitch import Chord, parse_chord
from ...piece import ZERO, Event, Voice
from ...text import limits
from ...text.parsing import position
from .events import EventList
from .feather import Curve, with_paces
from .flags import silenced
from .lyrics import with_lyrics
from .syntax import Directive, refuse_decimal_comma
from .tokens import add_token


class VoiceReader:
    def __init__(self, events: EventList, staff: int = 0) -> None:
        self.list, self.staff = events, staff
        self.pitches: list[Chord] = []
        self.verses: list[list[Directive]] = []
        self.seconds: list[Directive] = []
        self.curves: list[Curve] = []
        self._unflagged: list[list[int]] = []  # the events of each qRat line that still waits for its flags
        self._pauses: dict[int, Place] = {}

    def number(self, directive: Directive, index: int) -> Fraction:
        token = directive.tokens[index]
        try:
            refuse_decimal_comma(token)
            return self.list.decimals.dotted(str(token), directive.place_of(token))
        except MetricsplitError as error:
            raise error.located(directive.place_of(token)) from None

    def one_number(self, directive: Directive) -> Fraction:
        """Only the opening pickup may be zero."""
        value = self.number(directive, 0)
        may_be_zero = directive.name == "pickup" and not self.list.now
        if len(directive.tokens) > 1 or value < 0 or (value == 0 and not may_be_zero):
            raise MetricsplitError(f"{directive.name}: takes one positive number", remedy="Write it like 1/4.")
        return value

    def durations(self, directive: Directive) -> None:
        first = len(self.list.events)
        for token in directive.tokens:
            add_token(self.list, token)
        self._unflagged.append(list(range(first, len(self.list.events))))

    def onsets(self, directive: Directive) -> None:
        """A line starts at 0, or goes on from where the voice has got to. A late first onset is a rest."""
        times = [self.number(directive, index) * self.list.unit for index in range(len(directive.tokens))]
        if len(times) < 2:
            raise MetricsplitError("onsets need an end point", remedy="Add the time at which the last event ends.")
        if times[0] > 0 and not self.list.events:
            self.list.append(1, Event(times[0], rest=True), directive.value_place.offset)
        elif times[0] not in (0, self.list.now):
            starts = f"0, or with {self.list.now / self.list.unit} to go on" if self.list.events else "0"
            raise MetricsplitError(
                "these onsets leave a gap or go back in time", remedy=f"Start the line with {starts}."
            )
        first = len(self.list.events)
        for (start, end), (token, following) in zip(pairwise(times), pairwise(directive.tokens), strict=True):
            if end <= start:
                problem = f"the onset {following} does not come after {token}"
                raise MetricsplitError(
                    problem, directive.place_of(following), "List onsets in rising order, each once."
                )
            self.list.append(1, Event(end - start), position(token))
        self._unflagged.append(list(range(first, len(self.list.events))))

    def flags(self, directive: Directive) -> None:
        """They qualify the last qRat line, or all that have none yet."""
        if wrong := re.search(r"[^spSP\s,]", directive.value):
            place = Place(directive.place.source, directive.value_place.offset + wrong.start())
            raise MetricsplitError(f"'{wrong[0]}' is not a flag", place, "Use s for sound and p for pause.")
        flags = list(re.finditer("[sp]", directive.value.lower()))
        if not self._unflagged:
            raise MetricsplitError("these flags have no events", remedy="Put them after onsets: or durations:.")
        waiting = [index for line in self._unflagged for index in line]
        events = next((each for each in (self._unflagged[-1], waiting) if len(each) == len(flags)), None)
        if events is None:
            raise MetricsplitError(
                f"{len(flags)} flags for {len(waiting)} events", remedy="Give one s or p to each event."
            )
        for index, flag in zip(events, flags, strict=True):
            if flag[0] == "p":
                self._pauses[index] = Place(directive.place.source, directive.value_place.offset + flag.start())
                self.list.events[index] = self.list.events[index]._replace(rest=True)
        self._unflagged = []

    def new_verse(self) -> None:
        limits.VERSES.check(len(self.verses) + 1)
        self.verses.append([])

    def lyrics(self, directive: Directive) -> None:
        if not self.verses:
            self.new_verse()
        self.verses[-1].append(directive)

    def read_pitches(self, directive: Directive) -> list[Chord]:
        chords = []
        for word in re.finditer(r"[^\s,]+", directive.value):
            try:
                chords.append(parse_chord(word[0], self.list.key))
            except MetricsplitError as error:
                raise error.located(
                    Place(directive.place.source, directive.value_place.offset + word.start())
                ) from None
        return chords

    def voice(self, shared_pitches: list[Chord]) -> Voice:
        self.list.check_closed()
        # Performed notes have no length yet, but they take their pitches and syllables here.
        performed = [Event(ZERO) for line in self.seconds for _ in line.tokens]
        events = self.list.events + performed
        if self._pauses:
            events = silenced(events, self._pauses, self.list.slurs.closed)
        events = with_pitches(events, self.pitches or shared_pitches)
        for verse, lines in enumerate(self.verses):
            events = with_lyrics(events, lines, verse)
        if self.curves:
            events = with_paces(events, self.curves)
        return Voice(tuple(events), self.list.offsets, self.staff)


def with_pitches(events: list[Event], dealt: list[Chord], before: Chord = ()) -> list[Event]:
    """A note that names no pitch gets the next of `dealt`, or else repeats the one before."""
    result, deal = [], cycle(dealt)
    for event in events:
        payload = event.payload
        if payload.pitches:
            before = payload.pitches
        elif not event.rest and (before := next(deal, before)):
            event = Event(
                event.duration, False, Payload(before) if payload is NO_PAYLOAD else payload._replace(pitches=before)
            )
        result.append(event)
    return result
