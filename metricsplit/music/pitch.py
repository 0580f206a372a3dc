"""Pitches, keys and clefs, and their text."""

import re
from math import floor
from typing import NamedTuple

from ..errors import MetricsplitError, did_you_mean, warn
from .drums import KIT, Drum

MIDDLE_C = 60
SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
FIFTHS = "FCGDAEB"
STEPS = "CDEFGAB"
# In semitones. `t` is a quarter tone up, and `d` one down.
ALTERS = {"bb": -2, "db": -1.5, "b": -1, "d": -0.5, "": 0, "t": 0.5, "#": 1, "#t": 1.5, "##": 2}
_SIGNS = {alter: sign for sign, alter in ALTERS.items()}
_PITCH = re.compile(r"([A-G])(bb|db|bd|b|d|##|#t|t#|#|t|)(-1|[0-9])", re.IGNORECASE | re.ASCII)
_MIDI_NUMBER = re.compile(r"[0-9]{1,3}(\.[0-9]{1,20})?")
_DRUM = re.compile(r"([a-z]+2?)(?:@([a-g])([0-9]))?")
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


def on_line_of_fifths(position: int) -> tuple[str, int]:
    """Step and alteration, with C at 0, G at 1 and F at -1."""
    alter, index = divmod(position + 1, 7)
    return FIFTHS[index], alter


def accidental_text(alter: float) -> str:
    return _SIGNS[alter]


class Key(NamedTuple):
    """A key signature: sharps count up from 0, flats down."""

    fifths: int = 0
    mode: str = "major"

    @property
    def tonic(self) -> tuple[str, int]:
        return on_line_of_fifths(self.fifths - MODES[self.mode])

    def alter(self, step: str) -> int:
        """What the signature does to this step."""
        return (self.fifths - FIFTHS.index(step) + 6) // 7

    def __str__(self) -> str:
        step, alter = self.tonic
        return f"{step}{accidental_text(alter)} {self.mode}"


class Pitch(NamedTuple):
    step: str
    alter: float  # in semitones, and a whole number unless this is a quarter tone
    octave: int

    @property
    def midi(self) -> float:
        return 12 * (self.octave + 1) + SEMITONES[self.step] + self.alter

    def __str__(self) -> str:
        return f"{self.step}{accidental_text(self.alter)}{self.octave}"


Chord = tuple[Pitch | Drum, ...]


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


def pitch_from_midi(number: float, key: Key = C_MAJOR) -> Pitch:
    """The spelling nearest to the key: in C major, C# Eb F# G# Bb. `number` may end in a half, for a quarter tone."""
    if number % 1:
        return _quarter_tone(number, key)
    lowest = key.fifths - 3
    step, alter = on_line_of_fifths(lowest + (7 * int(number) - lowest) % 12)
    return Pitch(step, alter, (int(number) - SEMITONES[step] - alter) // 12 - 1)


def _quarter_tone(number: float, key: Key) -> Pitch:
    """Its plainer neighbour, raised or lowered: 60.5 is Ct4, and 63.5 is Ed4."""
    below, above = pitch_from_midi(number - 0.5, key), pitch_from_midi(number + 0.5, key)
    raised, lowered = below._replace(alter=below.alter + 0.5), above._replace(alter=above.alter - 0.5)
    return min(raised, lowered, key=lambda pitch: abs(pitch.alter))


def nearest_quarter_tone(number: float) -> float:
    """With a warning, the same for every note, if that is not the number itself."""
    nearest = floor(2 * number + 0.5) / 2
    if abs(nearest - number) > 1e-9:
        warn("pitches between quarter tones are written as the nearest quarter tone")
    return nearest


def parse_pitch(text: str, key: Key = C_MAJOR) -> Pitch:
    if _MIDI_NUMBER.fullmatch(text):
        pitch = pitch_from_midi(nearest_quarter_tone(float(text)), key)
    elif match := _PITCH.fullmatch(text):
        sign = {"bd": "db", "t#": "#t"}.get(match[2].lower(), match[2].lower())
        pitch = Pitch(match[1].upper(), ALTERS[sign], int(match[3]))
    else:
        remedy = "Write C4 (middle C), F#5, Bb3, Ct4 (a quarter tone) or a MIDI number."
        raise MetricsplitError(f"'{text[:40]}' is not a pitch", remedy=remedy)
    if not 0 <= pitch.midi <= 127:
        raise MetricsplitError(f"the pitch {text} is out of range", remedy="Use C-1 to G9, or MIDI numbers 0 to 127.")
    return pitch


def parse_head(text: str, key: Key = C_MAJOR) -> Pitch | Drum:
    """A pitch, or a drum such as `sn`, which may have a place of its own: `sn@D5`."""
    match = _DRUM.fullmatch(text.lower())
    if match and match[1] in KIT:
        drum = KIT[match[1]]
        return drum._replace(step=match[2].upper(), octave=int(match[3])) if match[2] else drum
    if match and not _PITCH.fullmatch(text) and not _PITCH.fullmatch(text + "4"):
        raise MetricsplitError(f"'{text[:40]}' is not a pitch or a drum", remedy=_nearest_drum(match[1]))
    return parse_pitch(text, key)


def _nearest_drum(word: str) -> str:
    """`snare` is `sn`, and `hihat` is `hh`."""
    word = {"kick": "bassdrum"}.get(word, word)
    named = [drum for drum in KIT.values() if word in re.sub("[ -]", "", drum.label.lower())]
    if len(word) < 3 or not named:
        return did_you_mean(word, KIT)
    return f"Did you mean {' or '.join(f'{drum.name!r} ({drum.label.lower()})' for drum in named)}?"


def parse_key(text: str) -> Key:
    match = re.fullmatch(r"([A-G])([#b]?)\s*([a-z]*)", text, re.IGNORECASE | re.ASCII)
    if not match:
        raise MetricsplitError(f"'{text}' is not a key", remedy="Write it like 'A minor' or 'Eb major'.")
    mode = {"": "major", "m": "minor"}.get(match[3], match[3].lower())
    if mode not in MODES:
        raise MetricsplitError(f"unknown mode '{match[3]}'", remedy=did_you_mean(mode, MODES))
    fifths = FIFTHS.index(match[1].upper()) - 1 + 7 * int(ALTERS[match[2].lower()]) + MODES[mode]
    if abs(fifths) > 7:
        other = Key(fifths - 12 if fifths > 0 else fifths + 12, mode)
        raise MetricsplitError(f"{text} needs more than seven sharps or flats", remedy=f"Write {other}.")
    return Key(fifths, mode)


def parse_clef(text: str) -> Clef:
    if text.lower() not in CLEFS:
        raise MetricsplitError(f"unknown clef '{text}'", remedy=did_you_mean(text, CLEFS))
    return CLEFS[text.lower()]


def parse_chord(text: str, key: Key) -> Chord:
    return tuple(dict.fromkeys(parse_head(name, key) for name in text.split("+")))
