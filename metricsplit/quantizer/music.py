"""The quantizer's answer to anything that a reader returns."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..engine.bars import barred_parts
from ..notation.unspelling import piece_of
from ..piece import Piece, PiecePart
from ..score import Score
from ..style import DEFAULT_PRESET, Style, preset
from ..timing.bars import BarSpan
from ..timing.notes import notes_of
from ..timing.performance import Performance, opening_tempo, played_strictly
from .free.bounded import bounded_performance
from .free.edges import NoPlaceError
from .free.restraints import restrained, with_duplets_ruled
from .free.tuplets import without_forbidden
from .free.voice import Means, means_of
from .free.written import bounded_piece
from .moves import written_moves
from .reading import check_note_count, quantized
from .report import Quantized, Report
from .settings import Settings

# From a piece's own preset and settings to the style in which it will be spelled.
Styling = Callable[[str, Iterable[tuple[str, object]]], Style]


def _own_style(name: str, settings: Iterable[tuple[str, object]]) -> Style:
    return preset(name or DEFAULT_PRESET).with_settings(settings)


def quantize_music(music: Piece | Score | Performance, settings: Settings, styling: Styling = _own_style) -> Quantized:
    if isinstance(music, Score):
        music = piece_of(music)
    if isinstance(music, Piece):
        piece = with_duplets_ruled(music, settings)
        means = means_of(settings, styling(piece.style, piece.settings))
        result = _of_piece(piece, settings, means)
    else:
        piece = with_duplets_ruled(music.frame, settings)
        means = means_of(settings, styling(piece.style, piece.settings))
        result = _of_performance(replace(music, frame=piece), settings, means)
    if settings.max_error or settings.tuplets is not None:
        return result._replace(piece=restrained(result.piece, means))
    return result


def _of_performance(performance: Performance, settings: Settings, means: Means) -> Quantized:
    if settings.beats:
        performance = performance.with_beats(settings.beats)
    if not settings.max_error:
        return quantized(performance, settings)
    if performance.is_written:
        return _of_piece(performance.frame, settings, means)
    check_note_count(performance)
    return bounded_performance(performance, settings.max_error, settings, means)


def _of_piece(piece: Piece, settings: Settings, means: Means) -> Quantized:
    """Without a bound, written music only changes where the settings forbid it."""
    if settings.max_error:
        return bounded_piece(piece, settings.max_error, settings, means)
    if not settings.restricts:
        return Quantized(piece, Report(opening_tempo(piece), "written"))
    barred = zip(piece.parts, barred_parts(piece, means.style), strict=True)
    results = [_simplified(piece, part, bars, settings, means) for part, (_, bars) in barred]
    moved = sorted((move for result in results for move in result.report.moved), key=lambda move: -abs(move.by))
    parts = tuple(part for result in results for part in result.piece.parts)
    return Quantized(replace(piece, parts=parts), Report(opening_tempo(piece), "written", tuple(moved)))


def _simplified(piece: Piece, part: PiecePart, bars: Sequence[BarSpan], settings: Settings, means: Means) -> Quantized:
    """A part whose notes swing, or are too many for their beat, is played and read again."""
    notes, alone = notes_of(part), replace(piece, parts=(part,))
    if not notes:
        return Quantized(alone, Report(None, "written"))
    if not settings.swings:
        with suppress(NoPlaceError):
            simpler = without_forbidden(part, bars, settings, means)
            moved = written_moves(part, simpler, opening_tempo(piece))
            return Quantized(replace(piece, parts=(simpler,)), Report(None, "written", moved))
    return quantized(replace(played_strictly(piece, [notes]), frame=alone), settings)
