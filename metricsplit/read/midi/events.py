"""From the bytes of a standard MIDI file to the events of its tracks, each with its tick.

It is lenient where sequencers are: running status outlasts meta and system events, whose contents are not judged here.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ...errors import MetricsplitError
from ...text import limits

AGAIN = "Save or download it again."
LONGEST_NUMBER = 4  # bytes
META = 0xFF
SYSTEM_EXCLUSIVE = (0xF0, 0xF7)
SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}  # the other system messages have none


class Status(IntEnum):
    """The kinds of a channel's messages."""

    NOTE_OFF = 0x80
    NOTE_ON = 0x90
    KEY_PRESSURE = 0xA0
    CONTROL = 0xB0
    PROGRAM = 0xC0
    PRESSURE = 0xD0
    BEND = 0xE0


class Meta(IntEnum):
    """The kinds of meta events that we know. All are below any Status."""

    TEXT = 0x01
    COPYRIGHT = 0x02
    TRACK_NAME = 0x03
    INSTRUMENT_NAME = 0x04
    LYRIC = 0x05
    MARKER = 0x06
    CUE = 0x07
    PORT = 0x21
    END_OF_TRACK = 0x2F
    TEMPO = 0x51
    SIGNATURE = 0x58
    KEY = 0x59


class MidiEvent(NamedTuple):
    tick: int
    kind: int  # a Status, or the type of a meta event
    data: bytes
    channel: int | None = None  # from 0; None for a meta event


class MidiTracks(NamedTuple):
    quarter: int  # ticks
    tracks: list[list[MidiEvent]]


def read_tracks(data: bytes) -> MidiTracks:
    limits.MIDI_BYTES.check(len(data))
    start = data.find(b"MThd", 0, 256)  # after any wrapper
    if start < 0:
        raise MetricsplitError("this is not a MIDI file", remedy="Check its suffix.")
    file = _Bytes(data, start + 4)
    header = _Bytes(file.take(file.number(4)))
    layout, count, quarter = header.number(2), header.number(2), header.number(2)
    if layout > 1:
        raise MetricsplitError(f"MIDI files of type {layout} are not read", remedy="Save it as type 0 or 1.")
    if not 0 < quarter < 0x8000:
        raise MetricsplitError("this MIDI file counts no beats (SMPTE time)", remedy="Save it with ticks per quarter.")
    tracks: list[list[MidiEvent]] = []
    while len(tracks) < count or file.goes_on_with(b"MTrk"):
        name, chunk = file.take(4), file.take(file.number(4))
        if name == b"MTrk":  # the standard tells readers to skip any other
            tracks.append(list(_events(_Bytes(chunk), track=len(tracks) + 1)))
    return MidiTracks(quarter, tracks)


class _Bytes:
    def __init__(self, data: bytes, at: int = 0) -> None:
        self.data, self.at = data, at

    def goes_on_with(self, expected: bytes) -> bool:
        return self.data.startswith(expected, self.at)

    def take(self, count: int) -> bytes:
        self.at += count
        if self.at > len(self.data):
            raise MetricsplitError("this MIDI file is cut short", remedy=AGAIN)
        return self.data[self.at - count : self.at]

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size))

    def variable_number(self) -> int:
        """Seven bits a byte, for as long as the eighth is set."""
        number = 0
        for _ in range(LONGEST_NUMBER):
            [byte] = self.take(1)
            number = number << 7 | byte & 0x7F
            if byte < 0x80:
                return number
        raise MetricsplitError("this MIDI file is damaged: a time or length never ends", remedy=AGAIN)


def _events(chunk: _Bytes, track: int) -> Iterator[MidiEvent]:
    tick, running = 0, None
    before_padding = len(chunk.data.rstrip(b"\0"))
    while chunk.at < len(chunk.data):
        tick += chunk.variable_number()
        [status] = chunk.take(1)
        if status == META:
            [kind] = chunk.take(1)
            data = chunk.take(chunk.variable_number())
            if kind < Status.NOTE_OFF:
                yield MidiEvent(tick, kind, data)
            if kind == Meta.END_OF_TRACK and chunk.at >= before_padding:
                return
        elif status in SYSTEM_EXCLUSIVE:
            chunk.take(chunk.variable_number())
        elif status > 0xF0:
            chunk.take(SYSTEM_DATA_BYTES.get(status, 0))
        else:
            if status >= Status.NOTE_OFF:
                running = status
            else:
                chunk.at -= 1
            yield _message(chunk, running, tick, track)


def _message(chunk: _Bytes, status: int | None, tick: int, track: int) -> MidiEvent:
    """A velocity or a controller's value above 127 is a common slip, and does no harm. A key above it is damage."""
    if status is not None:
        kind, channel = status & 0xF0, status & 0x0F
        data = chunk.take(1 if kind in (Status.PROGRAM, Status.PRESSURE) else 2)
        if data.isascii():
            return MidiEvent(tick, kind, data, channel)
        if data[0] < 0x80 or kind not in (Status.NOTE_ON, Status.NOTE_OFF):
            return MidiEvent(tick, kind, bytes(min(byte, 0x7F) for byte in data), channel)
    raise MetricsplitError(f"this MIDI file is damaged, in track {track} at tick {tick}", remedy=AGAIN)
