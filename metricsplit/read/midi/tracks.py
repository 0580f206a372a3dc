"""What each track says in its meta events, and what of the file we have no use for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from ...errors import MetricsplitError
from ...meter.signature import Meter, checked_meter, simple_meter
from ...music.pitch import Key
from .channels import PEDAL, SET_UP, Press, presses_of
from .events import Meta, MidiEvent, Status

SHORTEST_UNIT_LOG = 10  # a signature counts 1024ths at the least
KARAOKE_HEADER = "@"  # a karaoke file has its lyrics in text events, after some that start so
KARAOKE_NEW_LINE = ("/", "\\")
UNUSED_EVENTS: dict[int, str] = {
    Meta.MARKER: "markers",
    Meta.CUE: "cue points",
    Status.KEY_PRESSURE: "aftertouch",
    Status.PRESSURE: "aftertouch",
}


@dataclass
class Track:
    events: Sequence[MidiEvent]
    presses: list[Press]
    name: str = ""
    instrument: str = ""
    copyright: str = ""
    port: int = 0
    signatures: dict[int, Meter] = field(default_factory=dict)  # by tick, as are the next two
    tempos: dict[int, int] = field(default_factory=dict)  # microseconds a quarter
    keys: dict[int, Key] = field(default_factory=dict)
    lyrics: list[tuple[int, str]] = field(default_factory=list)
    left_out: set[str] = field(default_factory=set)

    @property
    def end(self) -> int:
        return max((event.tick for event in self.events[-1:]), default=0)


def read_track(events: Sequence[MidiEvent], is_karaoke: bool) -> Track:
    track = Track(events, presses_of(events))
    for event in events:
        if event.channel is None:
            _read_meta(event, track, is_karaoke)
    track.left_out.update(_unused(track))
    return track


def has_karaoke_text(tracks: Sequence[Sequence[MidiEvent]]) -> bool:
    """Its words are in text events, and not in lyric events as well."""
    events = [event for track in tracks for event in track if event.kind in (Meta.TEXT, Meta.LYRIC)]
    has_header = any(event.data.startswith(b"@K") for event in events)
    return has_header and all(event.kind == Meta.TEXT for event in events)


def _read_meta(event: MidiEvent, track: Track, is_karaoke: bool) -> None:
    tick, kind, data, _ = event
    if kind == Meta.TRACK_NAME:
        track.name = track.name or _one_line(data)
    elif kind == Meta.INSTRUMENT_NAME:
        track.instrument = track.instrument or _one_line(data)
    elif kind == Meta.COPYRIGHT:
        track.copyright = track.copyright or _one_line(data)
    elif kind == Meta.PORT and data:
        track.port = data[0]
    elif kind == Meta.LYRIC or (kind == Meta.TEXT and is_karaoke and _is_sung(_text(data), track)):
        track.lyrics.append((tick, _text(data)))
    elif kind == Meta.TEXT and _one_line(data):
        track.left_out.add("text events")
    elif kind == Meta.TEMPO:
        _read_tempo(tick, data, track)
    elif kind == Meta.SIGNATURE:
        _read_signature(tick, data, track)
    elif kind == Meta.KEY:
        _read_key(tick, data, track)


def _is_sung(text: str, track: Track) -> bool:
    """Before its words, a karaoke track may have headers, and a label such as abc2midi's `notes/lyric track`."""
    is_label = not track.lyrics and " " in text.strip() and not text.startswith(KARAOKE_NEW_LINE)
    return not is_label and not text.startswith(KARAOKE_HEADER)


def _read_tempo(tick: int, data: bytes, track: Track) -> None:
    if len(data) >= 3 and any(data[:3]):
        track.tempos[tick] = int.from_bytes(data[:3])
    else:
        track.left_out.add("a malformed tempo")


def _read_signature(tick: int, data: bytes, track: Track) -> None:
    """Its last two bytes only set the metronome, and some programs omit them."""
    if len(data) >= 2 and data[0] and data[1] <= SHORTEST_UNIT_LOG:
        with suppress(MetricsplitError):
            track.signatures[tick] = checked_meter(simple_meter(data[0], 2 ** data[1]))
            return
    track.left_out.add("a malformed time signature")


def _read_key(tick: int, data: bytes, track: Track) -> None:
    fifths = int.from_bytes(data[:1], signed=True)
    if not data or abs(fifths) > 7:
        track.left_out.add("a malformed key signature")
    elif data[1:2] == b"\1":
        track.keys[tick] = Key(fifths, "minor")
    else:
        track.keys[tick] = Key(fifths)


def _text(data: bytes) -> str:
    """The file does not say how its text is encoded."""
    for encoding in ("utf-8-sig", "cp1252"):
        with suppress(UnicodeError):
            return data.decode(encoding)
    return data.decode("latin-1")


def _one_line(data: bytes) -> str:
    return "".join(filter(str.isprintable, " ".join(_text(data).split()))).strip()


def _unused(track: Track) -> Iterator[str]:
    """Controllers that are set once before the music, such as volume and pan, are no part of it."""
    first_note = min((press.start for press in track.presses), default=0)
    for tick, kind, data, _ in track.events:
        if kind in UNUSED_EVENTS:
            yield UNUSED_EVENTS[kind]
        elif kind == Status.CONTROL and tick > first_note and data[0] not in (PEDAL, *SET_UP):
            yield "controllers"
