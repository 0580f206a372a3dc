"""Keeps the engine to the tuplets that are allowed, where the places of the notes alone cannot.

These become settings of the piece, so the user's own `--set` still has the last word.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ...engine.bars import barred_parts
from ...engine.slices import slices
from ...piece import Piece, Voice
from ...timing.bars import BarSpan
from ..settings import Settings
from .voice import Means

NO_DUPLETS = ("convenience_brackets", "false")
# The search took each bar in its usual groups, and notes that overlap as one rhythm. The engine may see them otherwise.
RESTRAINTS = (("group_by_rhythm", "false"), ("brackets_over_runs", "false"))


def with_duplets_ruled(piece: Piece, settings: Settings) -> Piece:
    """`2:3{ 8 8 }` has the same places as `8. 8.`, so only the style can forbid it."""
    if settings.tuplets is None or any(tuplet.bit_count() == 1 for tuplet in settings.tuplets):
        return piece
    return replace(piece, settings=(*piece.settings, NO_DUPLETS))


def restrained(piece: Piece, means: Means) -> Piece:
    """Notes on the places of a triplet may be spelled `32 3:5{ 32 32 32 }`, but not if brackets keep to the beats."""
    for setting in RESTRAINTS:
        barred = barred_parts(piece, means.style)
        if not any(list(in_refused_brackets(voice, bars, means)) for part, bars in barred for voice in part.voices):
            break
        piece = replace(piece, settings=(*piece.settings, setting))
        means = means._replace(style=means.style.with_settings([setting]))
    return piece


def in_refused_brackets(voice: Voice, bars: Sequence[BarSpan], means: Means) -> Iterator[Fraction]:
    """The times in this voice that the engine would write inside a bracket that we do not accept."""
    for cut in slices(voice.events, bars):
        origin = cut.span.start - cut.span.lead
        for start, end in means.prices(cut.span).refused_spans(cut.rhythm):
            yield from (origin + time for time in cut.rhythm.times if start < time < end)
