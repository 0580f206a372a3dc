"""The quantizer's answer to anything that a reader returns."""

from dataclasses import replace

from ..errors import MetricsplitError
from ..piece import Part, Piece
from ..read.notes import notes_of
from ..read.options import ReadOptions
from ..read.performance import Performance, opening_tempo, played_strictly, rising
from ..read.table import read_table
from ..read.table.delimited import text_columns
from ..read.text import decode
from ..score import Score
from ..sounding import piece_of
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


def _simplified(piece: Piece, part: Part, settings: Settings) -> Quantized:
    """Written music only changes where the settings forbid it."""
    notes, alone = notes_of(part), replace(piece, parts=(part,))
    times = sorted({time for note in notes for time in note[:2]})
    if not (settings.restricts and notes) or (settings.swing == 0.5 and Scale(part, settings).allows(times)):
        return Quantized(alone, Report(None, "written"))
    return quantized(replace(played_strictly(piece, [notes]), frame=alone), settings)


def with_beats_from(data: bytes, name: str, settings: Settings) -> Settings:
    """The beats are the times in a label file or a table."""
    try:
        source = decode(data, name)
        marks = read_table(text_columns(source), source, ReadOptions(unit="seconds", performed=True))
        if not isinstance(marks, Performance) or marks.positions:
            raise MetricsplitError("beats must be given in seconds", remedy="List one time on each line.")
        return replace(settings, beats=rising([(note.start, None) for note in marks.notes[0]], "beat"))
    except MetricsplitError as error:
        raise error.located(file=name) from None
