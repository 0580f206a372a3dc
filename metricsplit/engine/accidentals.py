"""Which notes show an accidental: those that differ from the key, or from the same line earlier in the bar."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..music.pitch import Chord, Key, Pitch
from ..piece import ZERO
from ..score import Line, Symbol, symbols, timed, with_symbols


class KeyedStaff(NamedTuple):
    """One bar of one staff. `keys` are timed from its start, and the first is the one that it opens in."""

    voices: tuple[Line, ...]
    keys: Sequence[tuple[Fraction, Key]]


class _Reader:
    """What a player who has read a staff so far takes each line and space to mean."""

    def __init__(self, keys: Sequence[tuple[Fraction, Key]]) -> None:
        self._key, self._coming = keys[0][1], list(keys[1:])
        self._in_force: dict[tuple[str, int], float | None] = {}

    def reach(self, time: Fraction) -> None:
        while self._coming and self._coming[0][0] <= time:
            self._key, self._in_force = self._coming.pop(0)[1], {}

    def read(self, symbol: Symbol, beside: Chord) -> Symbol:
        """`beside` are the notes that start with it on this staff, in any voice."""
        pitches, shown = symbol.payload.pitches, []
        contested = _contested_lines(beside or pitches)
        for index, pitch in enumerate(pitches):
            line = pitch.step, pitch.octave
            if line in contested:
                self._in_force[line] = None
            if pitch.alter == self._in_force.get(line, self._key.alter(pitch.step)) or not isinstance(pitch, Pitch):
                continue
            if symbol.ends_tie(index):  # it shows none, and so the next note on its line must
                self._in_force[line] = None
            else:
                self._in_force[line] = pitch.alter
                shown.append(index)
        for line in contested:
            self._in_force[line] = None
        if not shown:
            return symbol
        return symbol._replace(accidentals=tuple(shown))


def _contested_lines(chord: Chord) -> list[tuple[str, int]]:
    """`F4+F#4`, in one voice or two, shows both the natural and the sharp, and whichever F comes next shows its own."""
    if len(chord) < 2:
        return []
    alters = {(pitch.step, pitch.octave): pitch.alter for pitch in chord}
    return [(pitch.step, pitch.octave) for pitch in chord if alters[pitch.step, pitch.octave] != pitch.alter]


def with_accidentals(staves: Sequence[KeyedStaff]) -> list[tuple[Line, ...]]:
    """The voices of each staff of a part, in one bar. A note counts on the staff that it is drawn on."""
    lines = [line for staff in staves for line in staff.voices]
    homes = [index for index, staff in enumerate(staves) for _ in staff.voices]
    flat = [list(symbols(line)) for line in lines]
    keys = {key for staff in staves for _, key in staff.keys}
    if len(keys) == 1 and not _leaves_the_key(flat, *keys):
        return [staff.voices for staff in staves]
    readers = [_Reader(staff.keys) for staff in staves]
    order = _in_reading_order(lines, flat, staves)
    together: defaultdict[tuple[Fraction, int], Chord] = defaultdict(tuple)
    if len(lines) > len(staves):
        for time, voice, index in order:
            payload = flat[voice][index].payload
            together[time, payload.staff_or(homes[voice])] += payload.pitches
    for time, voice, index in order:
        flat[voice][index] = _read(flat[voice][index], time, homes[voice], readers, together)
    done = (with_symbols(line, iter(new)) for line, new in zip(lines, flat, strict=True))
    return [tuple(next(done) for _ in staff.voices) for staff in staves]


def _read(
    symbol: Symbol,
    time: Fraction,
    home: int,
    readers: Sequence[_Reader],
    together: Mapping[tuple[Fraction, int], Chord],
) -> Symbol:
    """Grace notes count like any others: in C major, `{C#5} 1/2:C5` has a sharp and a natural."""
    staff = symbol.payload.staff_or(home)
    if symbol.graces:
        symbol = symbol._replace(graces=tuple(_read(grace, time, staff, readers, {}) for grace in symbol.graces))
    readers[staff].reach(time)
    return readers[staff].read(symbol, together.get((time, staff), ()) if together else ())


def _leaves_the_key(flat: Sequence[Sequence[Symbol]], key: Key) -> bool:
    return any(
        pitch.alter != key.alter(pitch.step)
        for line in flat
        for symbol in line
        for note in (*symbol.graces, symbol)
        for pitch in note.payload.pitches
    )


def _in_reading_order(
    lines: Sequence[Line], flat: Sequence[Sequence[Symbol]], staves: Sequence[KeyedStaff]
) -> list[tuple[Fraction, int, int]]:
    """The time, voice and index of each symbol. Times are only worked out where they matter."""
    crosses = any(symbol.payload.named_staves for line in flat for symbol in line)
    if not crosses and all(len(staff.voices) == len(staff.keys) == 1 for staff in staves):
        return [(ZERO, voice, index) for voice, line in enumerate(flat) for index in range(len(line))]
    return sorted(
        (onset, voice, index)
        for voice, line in enumerate(lines)
        for index, onset in zip(range(len(flat[voice])), _onsets(line), strict=False)
    )


def _onsets(line: Line) -> Iterator[Fraction]:
    return accumulate((length for _, length in timed(line)), initial=ZERO)
