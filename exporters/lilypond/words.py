"""Text, pitches and durations in LilyPond's syntax."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ...music.drums import Drum
from ...music.pitch import Chord, Pitch
from ...music.ticks import BREVE_LOG, WHOLE, base_log, writable
from ...music.ticks import dots as dot_count

ALTERATIONS: dict[float, str] = {-2: "eses", -1: "es", 0: "", 1: "is", 2: "isis"}
UNMARKED_OCTAVE = 3  # `c` is C3
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def indented(lines: Iterable[str], levels: int) -> list[str]:
    return ["  " * levels + line for line in lines]


def quoted(text: str) -> str:
    """Inside quotes nothing is code. Control characters, which no font has, become spaces."""
    printable = _CONTROL.sub(" ", text)
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def note_name(step: str, alter: float) -> str:
    return step.lower() + ALTERATIONS[alter]


def _pitch(pitch: Pitch | Drum) -> str:
    name, octaves_up = note_name(pitch.step, pitch.alter), pitch.octave - UNMARKED_OCTAVE
    if octaves_up < 0:
        return name + "," * -octaves_up
    return name + "'" * octaves_up


def heads(chord: Chord) -> str:
    """A note with no pitch is a `c`, which a one-line staff puts on its line."""
    if not chord:
        return "c"
    if len(chord) == 1:
        return _pitch(chord[0])
    return f"<{' '.join(map(_pitch, chord))}>"


def value(log: int, dots: int) -> str:
    if log == BREVE_LOG:
        return "\\breve" + "." * dots
    return str(2**log) + "." * dots


def duration(length: Fraction) -> str:
    """Any length, for what is not drawn as a symbol of it."""
    ticks = length * WHOLE
    if ticks.denominator == 1 and length >= Fraction(1, 64) and writable(ticks.numerator, 1):
        return value(base_log(ticks.numerator), dot_count(ticks.numerator) or 0)
    return f"1*{length}"
