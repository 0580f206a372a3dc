"""Chord symbols. They are text; this finds the root and the bass in it, where it has any."""

import re
from typing import NamedTuple

from .pitch import ALTERS, Pitch, accidental_text
from .transposition import Interval

# The names are MusicXML's. Each has the usual way to write it first.
QUALITIES = {
    "major": ("", "maj", "M"),
    "minor": ("m", "min", "mi", "-"),
    "augmented": ("aug", "+"),
    "diminished": ("dim", "o", "°"),
    "dominant": ("7",),
    "major-seventh": ("maj7", "M7", "ma7", "Δ7", "Δ"),
    "minor-seventh": ("m7", "min7", "mi7", "-7"),
    "diminished-seventh": ("dim7", "o7", "°7"),
    "augmented-seventh": ("aug7", "+7", "7#5"),
    "half-diminished": ("m7b5", "ø7", "ø", "-7b5"),
    "major-minor": ("m(maj7)", "mmaj7", "mM7"),
    "major-sixth": ("6", "maj6"),
    "minor-sixth": ("m6", "min6", "-6"),
    "dominant-ninth": ("9",),
    "major-ninth": ("maj9", "M9"),
    "minor-ninth": ("m9", "min9", "-9"),
    "dominant-11th": ("11",),
    "major-11th": ("maj11", "M11"),
    "minor-11th": ("m11", "min11", "-11"),
    "dominant-13th": ("13",),
    "major-13th": ("maj13", "M13"),
    "minor-13th": ("m13", "min13", "-13"),
    "suspended-second": ("sus2",),
    "suspended-fourth": ("sus4", "sus"),
    "power": ("5",),
}
_BY_SUFFIX = {suffix: quality for quality, suffixes in QUALITIES.items() for suffix in suffixes}
_SYMBOL = re.compile(r"([A-G])(##|bb|[#b]?)(.*?)(?:/([A-G])(##|bb|[#b]?))?", re.DOTALL)


class ChordSymbol(NamedTuple):
    """`Dm7/A` has the root D, the suffix m7 and the bass A. The octaves mean nothing."""

    root: Pitch
    suffix: str
    bass: Pitch | None = None

    @property
    def quality(self) -> str:
        """A key of QUALITIES, or "other"."""
        return _BY_SUFFIX.get(self.suffix, "other")

    def __str__(self) -> str:
        text = _name(self.root) + self.suffix
        return f"{text}/{_name(self.bass)}" if self.bass else text


def _name(pitch: Pitch) -> str:
    return pitch.step + accidental_text(pitch.alter)


def chord_symbol(text: str) -> ChordSymbol | None:
    """None for a text with no root, such as `N.C.`"""
    match = _SYMBOL.fullmatch(text.replace("\u266f", "#").replace("\u266d", "b"))
    if not match:
        return None
    bass = Pitch(match[4], ALTERS[match[5]], 4) if match[4] else None
    return ChordSymbol(Pitch(match[1], ALTERS[match[2]], 4), match[3], bass)


def transposed_symbol(text: str, interval: Interval) -> str:
    symbol = chord_symbol(text)
    if not symbol:
        return text
    return str(ChordSymbol(interval.pitch(symbol.root), symbol.suffix, symbol.bass and interval.pitch(symbol.bass)))
