"""Text, pitches and durations in LilyPond's syntax."""

from collections.abc import Iterable
from fractions import Fraction

from ...music.pitch import Chord, Pitch
from ...music.ticks import BREVE_LOG, WHOLE, base_log, writable
from ...music.ticks import dots as dot_count

ALTERATIONS = {-2: "eses", -1: "es", 0: "", 1: "is", 2: "isis"}


def indented(lines: Iterable[str], levels: int) -> list[str]:
    return ["  " * levels + line for line in lines]


def quoted(text: str) -> str:
    """Inside quotes nothing is code. Control characters, which no font has, become spaces."""
    printable = "".join(" " if ord(character) < 32 or 127 <= ord(character) < 160 else character for character in text)
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def note_name(step: str, alter: int) -> str:
    return step.lower() + ALTERATIONS[alter]


def _pitch(pitch: Pitch) -> str:
    return note_name(pitch.step, pitch.alter) + "'" * (pitch.octave - 3) + "," * (3 - pitch.octave)


def heads(chord: Chord) -> str:
    if len(chord) > 1:
        return f"<{' '.join(map(_pitch, chord))}>"
    return _pitch(chord[0]) if chord else "c"


def value(log: int, dots: int) -> str:
    return ("\\breve" if log == BREVE_LOG else str(2**log)) + "." * dots


def duration(length: Fraction) -> str:
    """Any length, for what is not drawn as a symbol of it."""
    ticks = length * WHOLE
    if ticks.denominator == 1 and length >= Fraction(1, 64) and writable(ticks.numerator, 1):
        return value(base_log(ticks.numerator), dot_count(ticks.numerator) or 0)
    return f"1*{length}"
