"""Pitches. An accidental lasts to the end of its bar, and beyond it in a tied note."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...errors import MetricsplitError
from ...music.pitch import ALTERS, STEPS, Pitch
from .syntax import length

_NOTE = re.compile(r"([^A-Ga-g]*)([A-Ga-g][,']*)([0-9/]*)([,']*)")
_WHOLE_STEPS = {"^^": 2, "^": 1, "=": 0, "_": -1, "__": -2}
REACHES = ("pitch", "octave", "not")  # of an accidental: every octave, its own, or only its note


class SpelledNote(NamedTuple):
    alter: float | None
    height: int  # in steps from C0
    length: Fraction  # in unit lengths


@lru_cache(maxsize=1024)
def head_of(text: str) -> SpelledNote:
    match = _NOTE.fullmatch(text)
    assert match
    accidental, note, units, late_octaves = match.groups()
    return SpelledNote(alteration(accidental) if accidental else None, height_of(note + late_octaves), length(units))


def height_of(note: str) -> int:
    octave = (5 if note[0].islower() else 4) + note.count("'") - note.count(",")
    return 7 * octave + STEPS.index(note[0].upper())


def alteration(sign: str) -> float:
    if sign in _WHOLE_STEPS:
        return _WHOLE_STEPS[sign]
    semitones = _WHOLE_STEPS[sign[0]] * length(sign[1:])
    if semitones not in ALTERS.values():
        raise MetricsplitError(f"the accidental {sign[:20]} is no number of quarter tones", remedy="Write ^/ or _3/2.")
    return float(semitones) if semitones % 1 else int(semitones)


class Accidentals:
    """Those that a voice has had in the bar at hand."""

    def __init__(self) -> None:
        self.reach = REACHES[0]
        self._alters: dict[int, dict[int | None, float]] = {}  # by step and octave; under None, for all octaves
        self._tied: dict[int, float] = {}

    def forget(self) -> None:
        self._alters = {}

    def tie(self, pitches: Sequence[Pitch]) -> None:
        """The notes from which a tie leads to the next, or none."""
        self._tied = {7 * pitch.octave + STEPS.index(pitch.step): pitch.alter for pitch in pitches}

    def pitch(self, head: SpelledNote, signature: Sequence[float], octaves: int, is_grace: bool) -> Pitch:
        """The accidental of a grace note stays in its octave: `{^g}a G` ends on a G natural."""
        height = head.height + 7 * octaves
        octave, step = divmod(height, 7)
        earlier = self._alters.setdefault(step, {})
        alter = head.alter
        if alter is None:
            alter = self._tied.get(height, earlier.get(octave, earlier.get(None, signature[step])))
        elif self.reach == "pitch" and not is_grace:
            self._alters[step] = {None: alter}
        elif self.reach != "not":
            earlier[octave] = alter
        return Pitch(STEPS[step], alter, octave)
