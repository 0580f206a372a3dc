"""A type 1 MIDI file on the common time line: a conductor track, and one track for each voice."""

import io
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

from mido import Message, MetaMessage, MidiFile, MidiTrack

from ..errors import MetricsplitError, warn
from ..exporting import Exporter
from ..music.marks import LEVELS
from ..music.payload import Payload
from ..music.pitch import Key
from ..music.ticks import is_power_of_two
from ..piece import ZERO
from ..score import Bar, Score, Staff
from ..timing.tempos import tempo_changes
from ..timing.timeline import TimedEvent, bar_lines, voice_events

USUAL_TICKS = 480
MOST_TICKS = 32767
ROUNDING_TICKS = 30240  # near the most, and divisible by 32, 27, 5 and 7
LONGEST_DELTA = 2**28 - 1
DRUM_CHANNEL = 9
DRUM_KEYS = (76, 77, 75, 56, 37, 60, 61, 62)  # wood blocks, claves, cowbell, side stick, bongos, conga
VELOCITIES = dict(zip(LEVELS, (6, 12, 24, 36, 49, 64, 80, 96, 110, 120, 127, 127), strict=True))
ACCENT = 20
ACCENTED_DYNAMICS = ("fp", "sf", "sfz", "rfz")
LOUDEST = 127

Timed = tuple[Fraction, Message | MetaMessage]


def write(score: Score) -> bytes:
    end = bar_lines(score.staves[0].bars)[-1]
    tracks = [list(_conductor(score)), *_voice_tracks(score)]
    ticks = _ticks_per_quarter([end, *(time for track in tracks for time, _ in track)])
    file = MidiFile(type=1, ticks_per_beat=ticks, charset="utf-8")
    file.tracks = [_track([*track, (end, MetaMessage("end_of_track"))], 4 * ticks) for track in tracks]
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def _voice_tracks(score: Score) -> Iterator[list[Timed]]:
    """A pitched staff has a channel of its own, and each voice of a one-line staff a drum of its own."""
    channels = [channel for channel in range(16) if channel != DRUM_CHANNEL]
    drums = 0
    for index, staff in enumerate(score.staves):
        for voice in range(len(staff.bars[0].voices)):
            channel, drum = channels[index % len(channels)], DRUM_KEYS[drums % len(DRUM_KEYS)]
            if not staff.pitched:
                channel = DRUM_CHANNEL
                drums += 1
            track: list[Timed] = []
            if staff.name:
                track.append((ZERO, MetaMessage("track_name", name=staff.name)))
            yield [*track, *_notes(voice_events(staff, voice), channel, drum)]


def _ticks_per_quarter(times: Sequence[Fraction]) -> int:
    """Exact if it can be, and then a multiple of the usual number if it can be. Rounding is warned of."""
    needed = lcm(*{(4 * time).denominator for time in times})
    if needed <= MOST_TICKS:
        if (familiar := lcm(needed, USUAL_TICKS)) <= MOST_TICKS:
            return familiar
        return needed
    whole = 4 * ROUNDING_TICKS
    if len({round(time * whole) for time in times}) < len(set(times)):
        remedy = "Approximate the rhythm with --set unforeseen=approximate."
        raise MetricsplitError("some events are closer together than one MIDI tick", remedy=remedy)
    warn(f"MIDI has no resolution fine enough for this rhythm; times are rounded to 1/{whole} of a whole note")
    return ROUNDING_TICKS


def _track(messages: list[Timed], ticks_per_whole: int) -> MidiTrack:
    track, now = MidiTrack(), 0
    for time, message in sorted(messages, key=lambda timed: timed[0]):
        message.time = round(time * ticks_per_whole) - now
        if message.time > LONGEST_DELTA:
            raise MetricsplitError("an event is too long for MIDI", remedy="Shorten it, or choose another format.")
        now += message.time
        track.append(message)
    return track


def _notes(events: Sequence[TimedEvent], channel: int, drum: int) -> Iterator[Timed]:
    """A dynamic holds until the next, and `fp` leaves `p` behind it."""
    level = VELOCITIES["mf"]
    for event in events:
        payload = event.payload
        velocity = level = VELOCITIES.get(payload.dynamic, level)
        if _is_accented(payload):
            velocity = min(LOUDEST, level + ACCENT)
        if payload.dynamic == "fp":
            level = VELOCITIES["p"]
        if event.rest:
            continue
        for key in dict.fromkeys(pitch.midi for pitch in payload.pitches) or (drum,):
            yield event.onset, Message("note_on", channel=channel, note=key, velocity=velocity)
            yield event.onset + event.duration, Message("note_off", channel=channel, note=key)


def _is_accented(payload: Payload) -> bool:
    return payload.dynamic in ACCENTED_DYNAMICS or not {"accent", "marcato"}.isdisjoint(payload.articulations)


def _conductor(score: Score) -> Iterator[Timed]:
    if score.title:
        yield ZERO, MetaMessage("track_name", name=score.title)
    yield from _signatures(score.staves[0])
    for time, (_, tempo) in tempo_changes(score).items():
        microseconds = round(60_000_000 / (tempo.per_minute * tempo.beat * 4))
        if not 0 < microseconds < 2**24:
            raise MetricsplitError("MIDI cannot hold this tempo", remedy="Use at least 4 quarters a minute.")
        yield time, MetaMessage("set_tempo", tempo=microseconds)


def _signatures(staff: Staff) -> Iterator[Timed]:
    before = None
    for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
        signature = _signature(bar)
        if signature and signature != before:
            yield onset, MetaMessage("time_signature", numerator=signature[0], denominator=signature[1])
        before = signature
        for change in bar.changes:
            if isinstance(change.sign, Key):
                yield onset + change.at * bar.scale, MetaMessage("key_signature", key=_key_name(change.sign))


def _key_name(key: Key) -> str:
    """MIDI knows only major and minor, so D dorian is written as C."""
    if key.mode != "minor":
        key = Key(key.fifths)
    return str(key).replace(" major", "").replace(" minor", "m")


def _signature(bar: Bar) -> tuple[int, int] | None:
    """A pickup gets a signature of its own, so that a sequencer's bar lines fall where ours do."""
    length = bar.meter.length * bar.scale
    if bar.number == 0:
        length = bar.length * bar.scale
    units = [term.unit for term in bar.meter.terms if is_power_of_two(term.unit)]
    unit = lcm(length.denominator, *units)
    if is_power_of_two(unit) and length * unit < 256:
        return int(length * unit), unit
    return None  # MIDI has no 5/12


EXPORTER = Exporter((".mid", ".midi"), write)
