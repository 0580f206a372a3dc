"""The quantizer's answer to anything that a reader returns."""

from dataclasses import replace

from ..notation.unspelling import piece_of
from ..piece import Piece, PiecePart
from ..score import Score
from ..timing.notes import notes_of
from ..timing.performance import Performance, opening_tempo, played_strictly, times_of
from .reading import quantized
from .report import Quantized, Report
from .scale import Scale
from .settings import Settings


def quantize_music(music: Piece | Score | Performance, settings: Settings) -> Quantized:
    if isinstance(music, Score):
        music = piece_of(music)
    if isinstance(music, Piece):
        return _simplified(music, settings)
    if settings.beats:
        music = replace(music, beats=settings.beats, positions=(), click=False)
    return quantized(music, settings)


def _simplified(piece: Piece, settings: Settings) -> Quantized:
    results = [_simplified_part(piece, part, settings) for part in piece.parts]
    moved = sorted((move for result in results for move in result.report.moved), key=lambda move: -abs(move.by))
    parts = tuple(part for result in results for part in result.piece.parts)
    return Quantized(replace(piece, parts=parts), Report(opening_tempo(piece), "written", tuple(moved)))


def _simplified_part(piece: Piece, part: PiecePart, settings: Settings) -> Quantized:
    """Written music only changes where the settings forbid it."""
    notes, alone = notes_of(part), replace(piece, parts=(part,))
    unchanged = Quantized(alone, Report(None, "written"))
    if not notes or not settings.restricts:
        return unchanged
    if not settings.swings and Scale(part, settings).allows(times_of([notes])):
        return unchanged
    return quantized(replace(played_strictly(piece, [notes]), frame=alone), settings)
