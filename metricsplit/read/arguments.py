"""The music that a caller of the Python interface hands over, in any of its forms."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from ..errors import MetricsplitError, warn
from ..music.pitch import C_MAJOR, parse_chord, parse_key
from ..notes import Note, Part, Rest
from ..piece import ONE, Event, Piece
from ..text import limits
from ..text.arguments import checked, is_collection, number_text, wrong_type
from ..text.decoding import as_source, decode
from ..text.numbers import Decimals
from .options import ReadOptions
from .python.notes import chord_text, event_of
from .rhy.piece import read_rhy
from .rhy.values import NAME, stream_events


def with_pitches(options: ReadOptions, pitches: object, key: object) -> ReadOptions:
    if isinstance(pitches, str):
        pitches = pitches.split()
    if not is_collection(pitches):
        raise wrong_type("pitches", "a list", pitches)
    chords = tuple(map(chord_text, islice(pitches, limits.EVENTS.most + 1)))
    limits.EVENTS.check(len(chords), remedy="Give one round of the pitches: they are dealt out in a cycle.")
    for index, chord in enumerate(chords, 1):
        try:
            parse_chord(chord, C_MAJOR)
        except MetricsplitError as error:
            raise error.located(prefix=f"pitch {index}: ") from None
    name = checked(key, str, "key").strip()
    return replace(options, pitches=chords, key=parse_key(name) if name else None)


def read_argument(rhythm: object, options: ReadOptions, decimals: Decimals | None = None) -> Piece:
    """The text of a rhythm file, a list of its lines or of durations, Notes and Rests, or Parts."""
    piece = _piece(rhythm, options, Decimals() if decimals is None else decimals)
    if options.pitches:
        notes = max(sum(not each.rest for voice in part.voices for each in voice.events) for part in piece.parts)
        if len(options.pitches) > notes:
            warn(f"there are {len(options.pitches)} pitches for {notes} notes, so the last ones are left out")
    return piece


def _piece(rhythm: object, options: ReadOptions, decimals: Decimals) -> Piece:
    if isinstance(rhythm, bytes | bytearray):  # as an iterable, it would be a list of numbers
        return read_rhy(decode(bytes(rhythm), NAME), options)
    if isinstance(rhythm, str):
        return read_rhy(as_source(rhythm, NAME), options)
    items = list(islice(_items(rhythm), limits.EVENTS.most + 1))
    limits.EVENTS.check(len(items), remedy="For an endless rhythm, use iter_bars.")
    if not any(isinstance(item, Part | Note | Rest) for item in items):
        # With one value on each line, a message's line is the value's place in the list.
        return read_rhy(as_source("\n".join(_line(item) for item in items), NAME), options)
    from .python.parts import read_parts

    if not any(isinstance(item, Part) for item in items):
        items = [Part("", items)]
    for stray in (item for item in items if not isinstance(item, Part)):
        raise wrong_type("what stands beside a Part", "a Part", stray)
    return read_parts(items, options, decimals)


def _items(rhythm: object) -> Iterable[Any]:
    if isinstance(rhythm, Part | Note | Rest):
        return [rhythm]
    if not is_collection(rhythm):
        raise wrong_type("a rhythm", "a text, a list of durations, Notes or Parts, or what load() returned", rhythm)
    return rhythm


def _line(item: object) -> str:
    if is_collection(item):
        raise wrong_type("a duration", "a number, a text or a Note(duration, pitch)", item)
    return number_text(item, "a duration")


def stream_argument(durations: object, options: ReadOptions) -> Iterator[Event]:
    """Each event as soon as it has arrived."""
    unit, decimals = options.note_unit or ONE, Decimals()

    def value(item: object) -> str | Event:
        if not isinstance(item, Note | Rest):
            return _line(item)
        if (item.onset, item.voice, item.staff) != (None, None, None):
            raise MetricsplitError("a stream is one voice, whose notes follow each other", remedy="Use notate().")
        reported = bool(decimals)
        event = event_of(item, item.marks, unit, C_MAJOR, decimals)
        if not reported:
            decimals.report()
        return event

    items = durations.splitlines() if isinstance(durations, str) else _items(durations)
    return stream_events(map(value, items), unit)
