"""From a Piece to a Score: its bars are laid out, and each part is written on its staves."""

import re
from dataclasses import replace

from ..errors import MetricsplitError, Place, warn
from ..piece import Piece, PiecePart
from ..score import Bar, Layout, Score, Staff
from ..style import Style
from .bars import barred_parts
from .parts import staves_of
from .tempos import with_one_tempo

_ORDINAL = re.compile(r" (\d+|[IVX]+)$")


def notate_piece(piece: Piece, style: Style) -> Score:
    staves: list[Staff] = []
    try:
        for part, spans in barred_parts(piece, style):
            staves += staves_of(_with_short_name(part, piece), spans, style, piece.source)
    except MetricsplitError as error:
        raise error.located(Place(piece.source, 0) if piece.source else None) from None
    if style.unforeseen == "approximate":
        report_shift(max((bar for staff in staves for bar in staff.bars), key=lambda bar: bar.shift))
    layout = Layout(*(getattr(style, name) for name in Layout._fields))
    return with_one_tempo(Score(tuple(staves), piece.title, layout, piece.style, piece.settings, piece.credits))


def report_shift(bar: Bar) -> None:
    if bar.shift:
        warn(f"approximated: the largest shift is {bar.shift} of a whole note, in bar {bar.number}", bar.place)


def _with_short_name(part: PiecePart, piece: Piece) -> PiecePart:
    """In an ensemble, a named part has its instrument's short name, and its own number: `Violin II` is `Vn. II`."""
    if part.short or not (part.name and part.instrument.short) or len(piece.parts) == 1:
        return part
    ordinal = _ORDINAL.search(part.name)
    return replace(part, short=part.instrument.short + (ordinal[0] if ordinal else ""))
