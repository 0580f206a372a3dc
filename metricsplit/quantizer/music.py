"""The quantizer's answer to anything that a reader returns."""

from dataclasses import replace

from ..notation.unspelling import piece_of
from ..piece import Piece, PiecePart
from ..score import Score
from ..timing.notes import notes_of
from ..timing.performance import Performance, opening_tempo, played_strictly
from .reading import quantized
from .report import Quantized, Report
from .scale import Scale
from .settings import Settings


def quantize_music(music: Piece | Score | Performance, settings: Settings) -> Quantized:
    if isinstance(music, Performance):
        return quantized(
            replace(music, beats=settings.beats, positions=(), click=False) if settings.beats else music, settings
        )
    piece = piece_of(music) if isinstance(music, Score) else music
    results = [_simplified(piece, part, settings) for part in piece.parts]
    moved = sorted((move for result in results for move in result.report.moved), key=lambda move: -abs(move.by))
    parts = tuple(part for result in results for part in result.piece.parts)
    return Quantized(replace(piece, parts=parts), Report(opening_tempo(piece), "written", tuple(moved)))


def _simplified(piece: Piece, part: PiecePart, settings: Settings) -> Quantized:
    """Written music only changes where the settings forbid it."""
    notes, alone = notes_of(part), replace(piece, parts=(part,))
    times = sorted({time for note in notes for time in note[:2]})
    if not (settings.restricts and notes) or (settings.swing == 0.5 and Scale(part, settings).allows(times)):
        return Quantized(alone, Report(None, "written"))
    return quantized(replace(played_strictly(piece, [notes]), frame=alone), settings)
