"""Which channel each voice plays on.

A channel has one program and one pitch bend, and each of its keys is either down or up. So every part has its own,
quarter tones have one that is bent, and a voice that meets another on the same key moves to a further one.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError, warn
from ...timing.playing import PlayedNote, PlayedVoice

DRUM_CHANNEL = 9
PITCHED_CHANNELS = tuple(channel for channel in range(16) if channel != DRUM_CHANNEL)
PORTS = 128


class Channels(NamedTuple):
    """Those of one voice. Beyond the fifteen of a port, the next port is used."""

    port: int
    plain: int
    bent: int | None = None


class _Lane:
    """The channels that some voices of a part share, and when each of their keys is down."""

    def __init__(self) -> None:
        self.voices: list[PlayedVoice] = []
        self._down: defaultdict[float, list[tuple[Fraction, Fraction]]] = defaultdict(list)

    def add(self, voice: PlayedVoice) -> None:
        self.voices.append(voice)
        for note in voice.notes:
            self._down[note.key].append((note.start, note.end))
        for spans in self._down.values():
            spans.sort()

    def would_cut(self, note: PlayedNote) -> bool:
        """A later track's release also cuts a note that an earlier track starts at that very tick."""
        spans = self._down.get(note.key, [])
        index = bisect_left(spans, (note.start,))
        return (index > 0 and spans[index - 1][1] > note.start) or (index < len(spans) and spans[index][0] <= note.end)


def channels_for(voices: Sequence[PlayedVoice]) -> list[Channels]:
    found: dict[int, Channels] = {}
    taken = 0
    for lane in _lanes(voices):
        bent = any(note.key % 1 for voice in lane.voices for note in voice.notes)
        if bent and (taken + 1) % len(PITCHED_CHANNELS) == 0:  # a track has one port for both
            taken += 1
        port, index = divmod(taken, len(PITCHED_CHANNELS))
        channels = Channels(port, PITCHED_CHANNELS[index], PITCHED_CHANNELS[index + 1] if bent else None)
        found |= dict.fromkeys(map(id, lane.voices), channels)
        taken += 2 if bent else 1
    if taken > PORTS * len(PITCHED_CHANNELS):
        raise MetricsplitError("this score needs more channels than MIDI has", remedy="Write its parts with --parts.")
    if taken > len(PITCHED_CHANNELS):
        remedy = "A player that knows no ports will mix up their instruments."
        warn(f"this score needs {taken} MIDI channels, so those after the 15th are on further ports", remedy=remedy)
    return [found.get(id(voice), Channels(0, DRUM_CHANNEL)) for voice in voices]


def _lanes(voices: Sequence[PlayedVoice]) -> list[_Lane]:
    by_part: defaultdict[int, list[_Lane]] = defaultdict(list)
    for voice in voices:
        if any(not note.is_drum for note in voice.notes):
            lanes = by_part[voice.part]
            lane = next((each for each in lanes if not any(map(each.would_cut, voice.notes))), None)
            if not lane:
                lanes.append(lane := _Lane())
            lane.add(voice)
    return [lane for lanes in by_part.values() for lane in lanes]
