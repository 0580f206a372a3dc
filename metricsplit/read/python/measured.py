"""Durations, Notes and Parts for the quantizer. Their numbers may be any real ones, and may count seconds."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from ...errors import MetricsplitError
from ...notes import Note, Part, Rest
from ...piece import Piece, Tempo
from ...text import limits
from ...text.arguments import wrong_type
from ...timing.performance import USUAL_TEMPO, Performance, as_performance, whole_note_seconds
from ..measured import MeasuredDecimals
from ..options import ReadOptions, TimeUnit
from .parts import read_parts

SECONDS_IN = {TimeUnit.SECONDS: Fraction(1), TimeUnit.MILLISECONDS: Fraction(1, 1000)}


def as_items(music: Part | Note | Rest | Iterable[object]) -> list[Any]:
    if isinstance(music, Part | Note | Rest):
        return [music]
    items = list(islice(music, limits.PERFORMED_NOTES.most + 1))
    limits.PERFORMED_NOTES.check(len(items))
    return items


def read_measured(items: list[Any], options: ReadOptions, at_face_value: bool) -> Piece | Performance:
    """A Piece if every number is an everyday fraction of a note value, and else that piece played strictly."""
    if not any(isinstance(item, Part) for item in items):
        items = [Part("", items)]
    for item in items:
        if not isinstance(item, Part):
            raise wrong_type("what stands beside a Part", "a Part", item)
    timed = options.unit in SECONDS_IN
    tempo = options.tempo or USUAL_TEMPO
    if isinstance(options.unit, TimeUnit):
        options = replace(options, unit=_length_of(options.unit, tempo))

    decimals = MeasuredDecimals()
    decimals.measured = at_face_value or timed
    piece = read_parts(items, options, decimals)
    if decimals.measured and decimals.rounded:
        piece = read_parts(items, options, decimals)
    signs = (change.sign for part in piece.parts for change in part.changes)
    if timed and any(isinstance(sign, Tempo) and sign != tempo for sign in signs):
        raise MetricsplitError("notes in seconds cannot set a tempo of their own", remedy="Give one tempo=, or beats=.")
    if decimals.measured:
        return as_performance(piece)
    return piece


def _length_of(unit: TimeUnit, tempo: Tempo) -> Fraction:
    if unit is TimeUnit.BEATS:
        return tempo.beat
    return SECONDS_IN[unit] / whole_note_seconds(tempo)
