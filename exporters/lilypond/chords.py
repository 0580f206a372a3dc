"""Chord symbols. They are printed as they were written, but with real sharps and flats."""

import re
from collections.abc import Iterator

from ...music.harmony import chord_symbol
from ...music.marks import Mark
from ...score import Staff
from .cues import Cue, Cues, cues_of, directions
from .words import quoted

SIGNS = {"b": "\\msFlat", "#": "\\msSharp"}
# After the root or the bass, or before a degree: Bb7#9/Ab, but not the b of "sub".
_ACCIDENTALS = re.compile(r"((?:(?<=^[A-G])|(?<=/[A-G]))(?:bb?|##?)|[b#](?=[0-9]))")


def chord_cues(staff: Staff) -> Cues:
    return cues_of(staff, directions(staff, "chord"), _chords)


def _chords(marks: list[Mark]) -> Iterator[Cue]:
    """Two at one time stand one above the other."""
    texts = [_markup(mark.text) for mark in marks]
    if len(texts) > 1:
        yield Cue(note=f"\\msChord \\markup \\column {{ {' '.join(texts)} }} c")
    elif texts:
        yield Cue(note=f"\\msChord \\markup {texts[0]} c")


def _markup(text: str) -> str:
    symbol = chord_symbol(text)
    pieces = _ACCIDENTALS.split(str(symbol))
    if not symbol or len(pieces) == 1:
        return quoted(text)
    words = []
    for index, piece in enumerate(pieces):
        if index % 2:
            words += [SIGNS[sign] for sign in piece]
        elif piece:
            words.append(quoted(piece))
    return f"\\concat {{ {' '.join(words)} }}"
