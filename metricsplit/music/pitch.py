"""Pitches, keys and clefs."""

import re
from typing import NamedTuple

from ..errors import MetricsplitError, did_you_mean

MIDDLE_C = 60
SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
FIFTHS = "FCGDAEB"
MODES = {
    "major": 0,
    "minor": -3,
    "ionian": 0,
    "dorian": -2,
    "phrygian": -4,
    "lydian": 1,
    "mixolydian": -1,
    "aeolian": -3,
    "locrian": -5,
}


def _on_line_of_fifths(position: int) -> tuple[str, int]:
    """Step and alteration, with C at 0, G at 1 and F at -1."""
    alter, index = divmod(position + 1, 7)
    return FIFTHS[index], alter


def _accidental(alter: int) -> str:
    return "#" * alter + "b" * -alter


def _alter(accidental: str) -> int:
    return accidental.count("#") - accidental.lower().count("b")


class Key(NamedTuple):
    """A key signature: sharps count up from 0, flats down."""

    fifths: int = 0
    mode: str = "major"

    @property
    def tonic(self) -> tuple[str, int]:
        return _on_line_of_fifths(self.fifths - MODES[self.mode])

    def alter(self, step: str) -> int:
        """What the signature does to this step."""
        return (self.fifths - FIFTHS.index(step) + 6) // 7

    def __str__(self) -> str:
        step, alter = self.tonic
        return f"{step}{_accidental(alter)} {self.mode}"


class Pitch(NamedTuple):
    step: str
    alter: int
    octave: int

    @property
    def midi(self) -> int:
        return 12 * (self.octave + 1) + SEMITONES[self.step] + self.alter

    def __str__(self) -> str:
        return f"{self.step}{_accidental(self.alter)}{self.octave}"


Chord = tuple[Pitch, ...]


class Clef(NamedTuple):
    """A clef sign on a line (the lowest is 1), sounding `octave` octaves higher."""

    sign: str
    line: int
    octave: int = 0

    def __str__(self) -> str:
        return next(name for name, clef in CLEFS.items() if clef == self)


# The names are also LilyPond's.
CLEFS = {
    "treble": Clef("G", 2),
    "treble_8": Clef("G", 2, -1),
    "treble^8": Clef("G", 2, 1),
    "soprano": Clef("C", 1),
    "mezzosoprano": Clef("C", 2),
    "alto": Clef("C", 3),
    "tenor": Clef("C", 4),
    "baritone": Clef("C", 5),
    "bass": Clef("F", 4),
    "bass_8": Clef("F", 4, -1),
    "percussion": Clef("percussion", 3),
}
C_MAJOR = Key()


def pitch_from_midi(number: int, key: Key = C_MAJOR) -> Pitch:
    """The spelling nearest to the key: in C major, C# Eb F# G# Bb."""
    lowest = key.fifths - 3
    step, alter = _on_line_of_fifths(lowest + (7 * number - lowest) % 12)
    return Pitch(step, alter, (number - SEMITONES[step] - alter) // 12 - 1)


def parse_pitch(text: str, key: Key = C_MAJOR) -> Pitch:
    if re.fullmatch(r"[0-9]{1,3}", text):
        pitch = pitch_from_midi(int(text), key)
    elif match := re.fullmatch(r"([A-G])(#{0,2}|b{1,2})(-1|[0-9])", text, re.IGNORECASE | re.ASCII):
        pitch = Pitch(match[1].upper(), _alter(match[2]), int(match[3]))
    else:
        raise MetricsplitError(f"'{text}' is not a pitch", remedy="Write C4 (middle C), F#5, Bb3 or a MIDI number.")
    if not 0 <= pitch.midi <= 127:
        raise MetricsplitError(f"the pitch {text} is out of range", remedy="Use C-1 to G9, or MIDI numbers 0 to 127.")
    return pitch


def parse_key(text: str) -> Key:
    match = re.fullmatch(r"([A-G])([#b]?)\s*([a-z]*)", text, re.IGNORECASE | re.ASCII)
    if not match:
        raise MetricsplitError(f"'{text}' is not a key", remedy="Write it like 'A minor' or 'Eb major'.")
    mode = {"": "major", "m": "minor"}.get(match[3], match[3].lower())
    if mode not in MODES:
        raise MetricsplitError(f"unknown mode '{match[3]}'", remedy=did_you_mean(mode, MODES))
    fifths = FIFTHS.index(match[1].upper()) - 1 + 7 * _alter(match[2]) + MODES[mode]
    if abs(fifths) > 7:
        other = Key(fifths - 12 if fifths > 0 else fifths + 12, mode)
        raise MetricsplitError(f"{text} needs more than seven sharps or flats", remedy=f"Write {other}.")
    return Key(fifths, mode)


def parse_clef(text: str) -> Clef:
    if text.lower() not in CLEFS:
        raise MetricsplitError(f"unknown clef '{text}'", remedy=did_you_mean(text, CLEFS))
    return CLEFS[text.lower()]


def parse_chord(text: str, key: Key) -> Chord:
    return tuple(dict.fromkeys(parse_pitch(name, key) for name in text.split("+")))
