"""Blocks, text, pitches and durations in LilyPond's syntax."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...errors import warn
from ...music.drums import Drum
from ...music.pitch import Pitch
from ...music.ticks import BREVE_LOG, WHOLE, base_log, writable
from ...music.ticks import dots as dot_count

ALTERATIONS = {-2: "eses", -1.5: "eseh", -1: "es", -0.5: "eh", 0: "", 0.5: "ih", 1: "is", 1.5: "isih", 2: "isis"}
UNMARKED_OCTAVE = 3  # `c` is C3
# Notation editors put signs into text with the private characters of SMuFL. These have a form that text fonts know.
MUSIC_FONT = {
    "\ue260": "\u266d",  # flat
    "\ue261": "\u266e",  # natural
    "\ue262": "\u266f",  # sharp
    "\ue1d5": "\u2669",  # quarter note
    "\ueca5": "\u2669",
    "\ue1d7": "\u266a",  # eighth note
    "\ueca7": "\u266a",
    "\ue1e7": ".",
    "\uecb7": ".",
    "\ue650": "Ped.",
    "\ue655": "*",
    **dict(zip("\ue520\ue521\ue522\ue523\ue524\ue525\ue526", "pmfrszn", strict=True)),
}
_PRIVATE = re.compile(r"[\ue000-\uf8ff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def block(opening: str, lines: Iterable[str]) -> list[str]:
    return [f"{opening} {{".lstrip(), *[f"  {line}" for line in lines], "}"]


def together(opening: str, lines: Iterable[str]) -> list[str]:
    return [f"{opening} <<".lstrip(), *[f"  {line}" for line in lines], ">>"]


def variable(name: str, lines: Iterable[str]) -> str:
    return f"{name} = " + "\n".join(lines) + "\n"


def with_settings(context: str, settings: Sequence[str]) -> str:
    if settings:
        return f"{context} \\with {{ {' '.join(settings)} }}"
    return context


def quoted(text: str) -> str:
    """Inside quotes nothing is code. Control characters, which no font has, become spaces."""
    printable = _PRIVATE.sub(_public, _CONTROL.sub(" ", text))
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _public(found: re.Match[str]) -> str:
    if found[0] not in MUSIC_FONT:
        warn(
            f"LilyPond has no sign for U+{ord(found[0]):04X} in a text, so it is left out", remedy="Write it in words."
        )
    return MUSIC_FONT.get(found[0], "")


def note_name(step: str, alter: float) -> str:
    return step.lower() + ALTERATIONS[alter]


def pitch_name(pitch: Pitch | Drum) -> str:
    name, octaves_up = note_name(pitch.step, pitch.alter), pitch.octave - UNMARKED_OCTAVE
    if octaves_up < 0:
        return name + "," * -octaves_up
    return name + "'" * octaves_up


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
