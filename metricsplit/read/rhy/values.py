"""Durations that a Python program hands over: text, integers, fractions, decimals and floats."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from ...errors import MetricsplitError, Place, Source
from ...music.pitch import Chord
from ...piece import Event
from ...text import limits
from ...text.decoding import as_source
from ...text.numbers import Decimals
from ...text.typography import plain
from .events import EventList
from .syntax import Directive, statements
from .voice import with_pitches

NAME = "<rhythm>"


def _text(value: object) -> str:
    if isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) >= 10**limits.DIGITS.most:
        raise limits.DIGITS.error()
    return str(value)


def source_of(values: Iterable[object]) -> Source:
    """The rhythm file that has one value on each line, so that a message's line is the value's position."""
    lines = []
    for value in values:
        lines.append(_text(value))
        limits.EVENTS.check(len(lines), remedy="For an endless rhythm, use iter_bars.")
    return as_source("\n".join(lines), NAME)


def stream_events(values: Iterable[object], unit: Fraction) -> Iterator[Event]:
    """Each event as soon as it is complete. Nothing is kept, so the values may never end."""
    decimals = Decimals()
    reader = EventList(Source(NAME, ""), decimals, unit)
    before: Chord = ()
    for value in values:
        reader.source = plain(as_source(_text(value), NAME))
        reported = bool(decimals)
        for statement in statements(reader.source):
            if isinstance(statement, Directive) or statement == "|":
                remedy = "Pass time=, mts=, pickup= and unit= as arguments."
                raise MetricsplitError("a stream takes no directives or bar checks", Place(reader.source, 0), remedy)
            reader.add(statement)
        if decimals and not reported:
            decimals.report()
        if not reader.open:
            for event in with_pitches(reader.take(), [], before):
                before = event.payload.pitches or before
                yield event
    reader.check_closed()
