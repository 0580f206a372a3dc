"""What is in force in a voice, and how `K:` and `V:` change it: key, clef, octave, transposition and names."""

import re
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError
from ...meter.signature import Meter
from ...music.pitch import C_MAJOR, CLEFS, FIFTHS, MODES, STEPS, Clef, Key
from ...music.transposition import MOST_ACCIDENTALS, UNISON, Interval
from ..transcript.model import Lost
from .pitches import alteration, height_of
from .text import readable

WIDEST_SHIFT = 48  # semitones
_MODES = {"": "major", "m": "minor", "mi": "minor", "ma": "major", **{name[:3]: name for name in MODES}}
_TONIC = r"([A-G]|[a-g](?![a-z]{2}))([#b♯♭]|B(?![a-ln-z])|)"  # BB and BBm have a flat, and GBass has none
_MODE = rf"(?i:(?!middle|merge|m=)((?:{'|'.join(filter(None, _MODES))})[a-z]*))"
_KEY = re.compile(rf"{_TONIC}\s*{_MODE}?")
_SHIFTS = {"#": 7, "♯": 7, "b": -7, "B": -7, "♭": -7, "": 0}
_PIPES = Key(2, "mixolydian")
_ACCIDENTAL = r"(\^\^|__|=|[\^_](?:[0-9]?/[0-9]?)?)([A-Ga-g])"
_PROPERTY = re.compile(r'(?:(?<!\S)([A-Za-z-]+) ?= ?)?("[^"]*"|\S+)')
_CLEF = re.compile(r"(treble|alto|tenor|bass|baritone|mezzosoprano|soprano|[GCF])([1-5]?)([-+^_]8|)")
_CLEF_NAMES = {**CLEFS, "G": CLEFS["treble"], "C": CLEFS["alto"], "F": CLEFS["bass"]}
_CLEF_PITCHES = {"G": "G", "C": "C", "F": "F,"}
_LAYOUT = ("stem", "stems", "gstem", "gchord", "dyn", "lyrics", "scale", "staffscale", "space", "spc", "up", "down")


class Setup(NamedTuple):
    meter: Meter | None = None
    unit: Fraction | None = None
    key: Key = C_MAJOR
    alters: tuple[float, ...] = (0,) * 7  # what the signature does to each of STEPS
    clef: Clef | None = None
    octave: int = 0  # from `octave=`
    clef_octave: int = 0  # from `treble-8`
    middle_octave: int = 0  # from `middle=d`, which prints the notes in another octave
    transpose: int | None = None  # semitones from the text to the sound
    name: str = ""
    short: str = ""

    @property
    def octaves(self) -> int:
        """From the pitch in the text to that on the staff."""
        return self.octave + self.clef_octave + self.middle_octave

    @property
    def transposition(self) -> Interval:
        """From the staff to the sound."""
        if self.transpose is None:
            return UNISON
        semitones = self.transpose - 12 * self.middle_octave
        return Interval(round(semitones * 7 / 12), semitones)


def with_key(setup: Setup, text: str, lost: Lost) -> Setup:
    """`G`, `A dorian`, `D Phr ^f`, `D exp _b _e`, `Hp` or `none`, and then the properties of a voice."""
    first = re.match(r"[^\s=]*", text)
    word = first[0] if first else ""
    if word.lower() in ("none", "hp"):
        key, rest = _PIPES if word.lower() == "hp" else C_MAJOR, text[len(word) :]
    elif not word or _is_property(word, text):
        return with_properties(setup, text, lost)
    elif (match := _KEY.match(text)) and not re.match(r"i?s", text[match.end() :]):
        mode, rest = _mode(match[3] or ""), text[match.end() :]
        key = Key(FIFTHS.index(match[1].upper()) - 1 + _SHIFTS[match[2]] + MODES[mode], mode)
    else:
        raise MetricsplitError(f"'{text[:40]}' is not a key", remedy="Write it like K:G, K:Ebm, K:A dorian or K:none.")
    words = rest.split()
    alters: dict[str, float] = {step: 0 if "exp" in words else key.alter(step) for step in STEPS}
    accidentals = [word for word in words if re.fullmatch(f"(?:{_ACCIDENTAL})+", word)]
    for sign, letter in re.findall(_ACCIDENTAL, "".join(accidentals)):
        alters[letter.upper()] = alteration(sign)
    if abs(key.fifths) > MOST_ACCIDENTALS or any(alters[step] != key.alter(step) for step in STEPS):
        lost.add("unusual key signatures")
    if abs(key.fifths) > MOST_ACCIDENTALS:
        key = C_MAJOR
    known = {"exp", *accidentals}
    others = " ".join(word for word in words if word not in known)
    return with_properties(setup._replace(key=key, alters=tuple(alters.values())), others, lost)


def _is_property(word: str, text: str) -> bool:
    """`K:bass` and `K:clef=alto` leave the key as it is."""
    has_value = text[len(word) :].lstrip().startswith("=")
    return len(word) > 2 and word.islower() and (has_value or bool(_CLEF.fullmatch(word)))


def _mode(word: str) -> str:
    """Only three letters count."""
    word = word.lower()[:3]
    if word not in _MODES:
        raise MetricsplitError(f"unknown mode '{word}'", remedy="Write it like K:Am or K:A dorian.")
    return _MODES[word]


def with_properties(setup: Setup, text: str, lost: Lost) -> Setup:
    """As in `clef=bass octave=-1 name="Tenor"`."""
    for name, value in _PROPERTY.findall(text):
        name = name.lower()
        if name in ("name", "nm"):
            setup = setup._replace(name=readable(value.strip('"')))
        elif name in ("subname", "sname", "snm"):
            setup = setup._replace(short=readable(value.strip('"')))
        elif name == "clef" or (not name and len(value) > 2 and _CLEF.fullmatch(value)):
            setup = _with_clef(setup, value, lost)
        elif name == "octave":
            setup = setup._replace(octave=_shift(value, WIDEST_SHIFT // 12))
        elif name in ("transpose", "t"):
            setup = setup._replace(transpose=_shift(value, WIDEST_SHIFT))
        elif name in ("middle", "m") and re.fullmatch(r"[A-Ga-g][,']{0,4}", value):
            setup = _with_middle(setup, value, lost)
        elif (name or value) not in _LAYOUT:
            lost.add(f"'{(name or value)[:20]}' in a K: or V: field")
    return setup


def _shift(text: str, most: int) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,2}", text) or abs(int(text)) > most:
        raise MetricsplitError(
            f"cannot shift pitches by '{text[:20]}'", remedy=f"Give a number from -{most} to {most}."
        )
    return int(text)


def _with_clef(setup: Setup, text: str, lost: Lost) -> Setup:
    """Under `treble-8` the notes sound an octave below their text, and under `treble_8` as it says."""
    match = _CLEF.fullmatch(text)
    if not match:
        lost.add("unusual clefs")
        return setup
    usual, octave = _CLEF_NAMES[match[1]], {"+": 1, "^": 1, "-": -1, "_": -1, "": 0}[match[3][:1]]
    clef = Clef(usual.sign, int(match[2] or usual.line), octave)
    if clef not in CLEFS.values():
        lost.add("unusual clefs")
        clef = usual
    return setup._replace(clef=clef, clef_octave=octave if match[3] in ("+8", "-8") else 0, middle_octave=0)


def _with_middle(setup: Setup, note: str, lost: Lost) -> Setup:
    """`bass middle=d` spares a bass part its commas: its `d` is the D on the middle line, two octaves lower."""
    clef = setup.clef or CLEFS["treble"]
    usual = height_of(_CLEF_PITCHES[clef.sign]) + 2 * (3 - clef.line)
    octaves, steps = divmod(usual - height_of(note), 7)
    if steps:
        lost.add("unusual clefs")
        return setup
    return setup._replace(middle_octave=octaves)
