"""What a standard MIDI file holds, timed in ticks."""

import io
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mido import MidiFile

from ...errors import MetricsplitError, warn
from ...meter.signature import Meter, checked_meter, simple_meter
from ...music.pitch import Key, parse_key
from ...text import limits

DRUM_CHANNEL = 9
AGAIN = "Save or download it again."


class Press(NamedTuple):
    start: int
    end: int
    key: int


class Player(NamedTuple):
    """One channel of one track, or one drum of it."""

    name: str
    drum: bool
    presses: list[Press]


@dataclass
class MidiSequence:
    quarter: int  # ticks
    title: str = ""
    players: list[Player] = field(default_factory=list)
    signatures: dict[int, Meter] = field(default_factory=dict)
    tempos: dict[int, int] = field(default_factory=dict)  # microseconds a quarter
    keys: dict[int, Key] = field(default_factory=dict)
    track_ends: set[int] = field(default_factory=set)


def read_sequence(data: bytes) -> MidiSequence:
    file = _parsed(data)
    sequence = MidiSequence(file.ticks_per_beat)
    for index, track in enumerate(file.tracks):
        name = _text(track.name)
        players = list(_players(name, _presses(track, sequence)))
        sequence.players += players
        if index == 0 and not players:
            sequence.title = name
    if not sequence.players:
        raise MetricsplitError("this MIDI file has no notes", remedy="Export it again with its tracks.")
    limits.PARTS.check(len(sequence.players))
    return sequence


def _parsed(data: bytes) -> Any:
    limits.MIDI_BYTES.check(len(data))
    known = b"".join(_chunks(data))
    try:
        file = MidiFile(file=io.BytesIO(known), clip=True)
    except EOFError:
        raise MetricsplitError("this MIDI file is cut short", remedy=AGAIN) from None
    except Exception as error:  # mido has no exception of its own
        raise MetricsplitError(f"this MIDI file is damaged: {error}", remedy=AGAIN) from None
    if file.type not in (0, 1):
        raise MetricsplitError(f"MIDI files of type {file.type} are not read", remedy="Save it as type 0 or 1.")
    if file.ticks_per_beat <= 0:
        raise MetricsplitError("this MIDI file counts no beats (SMPTE time)", remedy="Save it with ticks per quarter.")
    return file


def _chunks(data: bytes) -> Iterator[bytes]:
    """The header and the tracks, without any wrapper or the chunks that the standard tells readers to skip."""
    at = data.find(b"MThd", 0, 256)
    if at < 0:
        raise MetricsplitError("this is not a MIDI file", remedy="Check its suffix.")
    while at + 8 <= len(data):
        end = at + 8 + int.from_bytes(data[at + 4 : at + 8])
        if data[at : at + 4] in (b"MThd", b"MTrk"):
            yield data[at:end]
        at = end


def _text(latin: str) -> str:
    try:
        text = latin.encode("latin-1").decode("utf-8")
    except UnicodeError:
        text = latin
    return "".join(filter(str.isprintable, text)).strip()


def _presses(track: Any, sequence: MidiSequence) -> dict[int, list[Press]]:
    """By channel. Signatures, tempos and keys go to the sequence."""
    presses: dict[int, list[Press]] = {}
    down: dict[tuple[int, int], deque[int]] = {}
    now = 0
    for message in track:
        now += message.time
        if message.type == "note_on" and message.velocity:
            down.setdefault((message.channel, message.note), deque()).append(now)
        elif message.type in ("note_on", "note_off"):
            if starts := down.get((message.channel, message.note)):
                presses.setdefault(message.channel, []).append(Press(starts.popleft(), now, message.note))
        elif message.type == "time_signature" and message.numerator:
            sequence.signatures[now] = checked_meter(simple_meter(message.numerator, message.denominator))
        elif message.type == "set_tempo" and message.tempo:
            sequence.tempos[now] = message.tempo
        elif message.type == "key_signature":
            sequence.keys[now] = parse_key(message.key)
    sequence.track_ends.add(now)
    for (channel, key), starts in down.items():
        if starts:
            warn("some notes are never released", remedy="They last until the next note.")
            presses.setdefault(channel, []).extend(Press(start, start, key) for start in starts)
    return presses


def _players(name: str, channels: dict[int, list[Press]]) -> Iterator[Player]:
    for channel, presses in sorted(channels.items()):
        own = f"{name} channel {channel + 1}".strip() if len(channels) > 1 else name
        drums = sorted({press.key for press in presses}, reverse=True) if channel == DRUM_CHANNEL else []
        if len(drums) > 1:
            for drum in drums:
                yield Player(f"{name or 'Drum'} {drum}", True, sorted(each for each in presses if each.key == drum))
        else:
            yield Player(own, bool(drums), sorted(presses))
