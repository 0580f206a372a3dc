"""What is played on a channel: its keys, and the program, pitch bend and pedal under which each is struck."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...errors import warn
from .events import MidiEvent, Status

DRUM_CHANNEL = 9
PEDAL, PEDAL_DOWN = 64, 64  # its controller, and the value from which it holds the notes
DATA_ENTRY, FINE_DATA_ENTRY = 6, 38
CHOOSE_UNREGISTERED, CHOOSE_FINE, CHOOSE_COARSE = (98, 99), 100, 101  # the parameter that data entry then sets
RESET_CONTROLLERS = 121
ALL_NOTES_OFF = (120, 123)
SET_UP = (0, 32, DATA_ENTRY, FINE_DATA_ENTRY, *range(96, 102), *range(120, 128))  # of the synthesizer; not music
NO_BEND = 8192
USUAL_BEND_RANGE = 2  # semitones


class Press(NamedTuple):
    start: int
    end: int  # its start, if it is never released
    key: int
    velocity: int
    channel: int


class Controller:
    """A value that changes at ticks, which are given in order."""

    def __init__(self, initial: float) -> None:
        self.ticks, self.values = [-1], [initial]

    def set(self, tick: int, value: float) -> None:
        if value != self.values[-1]:
            self.ticks.append(tick)
            self.values.append(value)

    def at(self, tick: int) -> float:
        return self.values[bisect_right(self.ticks, tick) - 1]

    def changes_during(self, start: int, end: int) -> bool:
        return bisect_right(self.ticks, start) < bisect_right(self.ticks, end - 1)


class Controls:
    """The settings of a channel, from its events in order of time. `program` counts from 1, and is 0 if none is set."""

    def __init__(self, events: Iterable[MidiEvent]) -> None:
        self.program, self.pedal, self.bend = (
            Controller(0),
            Controller(False),
            Controller(0),
        )  # the bend is in semitones
        self._range: float = USUAL_BEND_RANGE
        self._parameter: dict[int, int] = {}
        for tick, kind, data, _ in events:
            if kind == Status.PROGRAM:
                self.program.set(tick, data[0] + 1)
            elif kind == Status.BEND:
                self.bend.set(tick, ((data[1] << 7 | data[0]) - NO_BEND) / NO_BEND * self._range)
            elif kind == Status.CONTROL:
                self._control(tick, *data)

    def _control(self, tick: int, number: int, value: int) -> None:
        sets_bend_range = self._parameter == {CHOOSE_COARSE: 0, CHOOSE_FINE: 0}
        if number == PEDAL:
            self.pedal.set(tick, value >= PEDAL_DOWN)
        elif number == RESET_CONTROLLERS:
            self.pedal.set(tick, False)
            self.bend.set(tick, 0)
        elif number in (CHOOSE_COARSE, CHOOSE_FINE):
            self._parameter[number] = value
        elif number in CHOOSE_UNREGISTERED:
            self._parameter = {}
        elif number == DATA_ENTRY and sets_bend_range:
            self._range = value
        elif number == FINE_DATA_ENTRY and sets_bend_range:
            self._range = int(self._range) + value / 100


def presses_of(track: Sequence[MidiEvent]) -> list[Press]:
    """In order of time. Where one key is down twice, the first to be struck is the first to be let go."""
    presses = []
    down: dict[int, dict[int, deque[Press]]] = {}  # by channel and key
    for tick, kind, data, channel in track:
        if channel is None:
            continue
        keys = down.setdefault(channel, {})
        if kind == Status.NOTE_ON and data[1]:
            keys.setdefault(data[0], deque()).append(Press(tick, tick, data[0], data[1], channel))
        elif kind in (Status.NOTE_ON, Status.NOTE_OFF) and keys.get(data[0]):
            presses.append(keys[data[0]].popleft()._replace(end=tick))
        elif kind == Status.CONTROL and data[0] in ALL_NOTES_OFF:
            presses += (press._replace(end=tick) for queue in keys.values() for press in queue)
            keys.clear()
    hanging = [press for keys in down.values() for queue in keys.values() for press in queue]
    if any(press.channel != DRUM_CHANNEL for press in hanging):
        warn("some notes are never released", remedy="They last until the next note.")
    return sorted(presses + hanging)
