"""The messages of one voice."""

from collections.abc import Iterator
from fractions import Fraction

from mido import Message, MetaMessage

from ...errors import MetricsplitError
from ...piece import ZERO
from ...score import Staff
from ...timing.playing import PlayedVoice
from .channels import DRUM_CHANNEL, Channels

QUARTER_TONE = 2048  # of a pitch bend, whose usual range is a whole tone
SUSTAIN = 64

Timed = tuple[Fraction, Message | MetaMessage]


def voice_track(voice: PlayedVoice, staff: Staff, channels: Channels) -> Iterator[Timed]:
    """Of messages at one time, the earlier ones here come first in the file."""
    if staff.name:
        yield ZERO, MetaMessage("track_name", name=staff.name)
    if channels.port:
        yield ZERO, MetaMessage("midi_port", port=channels.port)
    for channel in (channels.plain, channels.bent):
        if channel is not None and channel != DRUM_CHANNEL:
            yield from _settings(voice, staff, channel)
    if channels.bent is not None:
        yield ZERO, Message("pitchwheel", channel=channels.bent, pitch=QUARTER_TONE)
    for time, syllable in voice.syllables:
        yield time, MetaMessage("lyrics", text=syllable)
    for note in voice.notes:
        if not 0 <= note.key < 128:
            raise MetricsplitError(f"MIDI has no key {note.key:g}", remedy="Check the instrument's transposition.")
        channel = channels.bent if note.key % 1 else channels.plain
        yield note.start, Message("note_on", channel=channel, note=int(note.key), velocity=note.velocity)
        yield note.end, Message("note_off", channel=channel, note=int(note.key))


def _settings(voice: PlayedVoice, staff: Staff, channel: int) -> Iterator[Timed]:
    if staff.instrument.program:
        yield ZERO, Message("program_change", channel=channel, program=staff.instrument.program - 1)
    for time, down in voice.pedal:
        yield time, Message("control_change", channel=channel, control=SUSTAIN, value=127 if down else 0)
