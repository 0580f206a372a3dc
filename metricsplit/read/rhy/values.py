"""Lines of a rhythm file that arrive one by one, and events that are ready among them."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from ...errors import MetricsplitError, Place, Source
from ...music.pitch import Chord
from ...piece import Event
from ...text.decoding import as_source
from ...text.numbers import Decimals
from ...text.typography import plain
from .events import EventList
from .syntax import Directive, statements
from .tokens import add_token
from .voice import with_pitches

NAME = "<rhythm>"


def stream_events(values: Iterable[str | Event], unit: Fraction) -> Iterator[Event]:
    """Each event as soon as it is complete. Nothing is kept, so the values may never end."""
    decimals = Decimals()
    reader = EventList(Source(NAME, ""), decimals, unit)
    before: Chord = ()
    for value in values:
        reported = bool(decimals)
        if isinstance(value, Event):
            reader.append(1, value, 0)
        else:
            reader.source = plain(as_source(value, NAME))
        for statement in () if isinstance(value, Event) else statements(reader.source):
            if isinstance(statement, Directive) or statement == "|":
                remedy = "Pass time=, mts=, pickup= and unit= as arguments."
                raise MetricsplitError("a stream takes no directives or bar checks", Place(reader.source, 0), remedy)
            add_token(reader, statement)
        if decimals and not reported:
            decimals.report()
        if not reader.open:
            for event in with_pitches(reader.take(), [], before):
                before = event.payload.pitches or before
                yield event
    reader.check_closed()
