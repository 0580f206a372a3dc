"""Which notes show an accidental: those that differ from the key, or from the same line earlier in the bar."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from ..music.pitch import Key
from ..piece import ZERO, Change
from ..score import Line, Symbol, symbols, timed, with_symbols


def with_accidentals(voices: tuple[Line, ...], key: Key, changes: Sequence[Change]) -> tuple[Line, ...]:
    """`key` holds at the start of the bar. Grace notes are left to the engraving program."""
    keys = [(change.at, change.sign) for change in changes if isinstance(change.sign, Key) and change.at]
    flat = [list(symbols(line)) for line in voices]
    if not keys and all(
        pitch.alter == key.alter(pitch.step) for line in flat for s in line for pitch in s.payload.pitches
    ):
        return voices
    in_force: dict[tuple[str, int], int | None] = {}
    for time, voice, index in _in_order(voices, flat, by_time=len(voices) > 1 or bool(keys)):
        while keys and keys[0][0] <= time:
            key, in_force = keys.pop(0)[1], {}
        symbol, shown = flat[voice][index], []
        for number, (step, alter, octave) in enumerate(symbol.payload.pitches):
            if alter != in_force.get((step, octave), key.alter(step)):
                # A note tied into the bar shows none, and then the next one on its line must.
                in_force[step, octave] = None if symbol.continued else alter
                shown += [] if symbol.continued else [number]
        if shown:
            flat[voice][index] = symbol._replace(accidentals=tuple(shown))
    return tuple(with_symbols(line, iter(new)) for line, new in zip(voices, flat, strict=True))


def _in_order(voices: Sequence[Line], flat: list[list[Symbol]], by_time: bool) -> list[tuple[Fraction, int, int]]:
    if not by_time:
        return [(ZERO, 0, index) for index in range(len(flat[0]))]
    onsets = [list(accumulate((length for _, length in timed(line)), initial=ZERO)) for line in voices]
    return sorted((onsets[voice][index], voice, index) for voice, line in enumerate(flat) for index in range(len(line)))
