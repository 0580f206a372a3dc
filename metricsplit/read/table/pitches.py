"""A column of pitches: names, MIDI numbers with or without a fraction, or midicents."""

import re
from collections.abc import Sequence

from ...errors import MetricsplitError
from ...music.pitch import C_MAJOR, Chord, parse_chord
from .cells import MISSING, reading
from .columns import Cell, Column

_RESTS = ("r", "rest", "pause")
_NUMBER = re.compile(r"[0-9]{1,5}(\.[0-9]{1,20})?")
_LOWEST_MIDICENTS = 1200  # C0; a column with a lower number may be in hertz
_QUARTER_TONE_OR_CHORD = re.compile(r"[0-9]+,(25|50|75)")


def chords_in(column: Column, has_decimal_commas: bool) -> list[Chord | None]:
    """None for a rest, and no pitches for an empty cell."""
    is_decimal = any(re.fullmatch(r"[0-9]+,([0-9]|0[0-9]+)", cell.text) for cell in column.cells)
    names = [_names(cell, is_decimal, has_decimal_commas) for cell in column.cells]
    in_cents = column.role == "midicents" or _are_midicents([name for own in names for name in own or ()])
    chords: list[Chord | None] = []
    for cell, own in zip(column.cells, names, strict=True):
        if not own:
            chords.append(None if own is None else ())
            continue
        with reading(cell):
            chords.append(parse_chord("+".join(map(_from_cents, own) if in_cents else own), C_MAJOR))
    return chords


def _names(cell: Cell, is_decimal: bool, has_decimal_commas: bool) -> list[str] | None:
    """`60,64` is a chord, unless a cell such as `60,5` shows that the column has decimal commas."""
    with reading(cell) as text:
        if text.lower() in (*_RESTS, *MISSING):
            return None if text.lower() in _RESTS else []
        if is_decimal:
            text = re.sub(r"(?<![0-9,])([0-9]+),([0-9]+)(?![0-9,])", r"\1.\2", text)
        elif has_decimal_commas and _QUARTER_TONE_OR_CHORD.fullmatch(text):
            remedy = f"Write {text.replace(',', '.')} or {text.replace(',', '+')}."
            raise MetricsplitError(f"'{text}' is ambiguous: it may be one pitch or two", remedy=remedy)
        return re.findall(r"[^\s+;,\[\]]+", text) or [text]


def _are_midicents(names: Sequence[str]) -> bool:
    return all(_NUMBER.fullmatch(name) and float(name) >= _LOWEST_MIDICENTS for name in names)


def _from_cents(name: str) -> str:
    return f"{float(name) / 100:.6f}" if _NUMBER.fullmatch(name) else name
