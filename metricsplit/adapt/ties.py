"""One finished symbol as several tied ones, and the stems that they then need."""

from collections.abc import Sequence

from ..score import BARE_STEM, StemEnd, Symbol


def tied_pieces(symbol: Symbol, values: Sequence[Symbol]) -> list[Symbol]:
    """The symbol in these values, each with its flags. The attack stays on the first, and the release on the last."""
    last = len(values) - 1
    pieces = []
    for index, value in enumerate(values):
        piece = Symbol(value.log, value.dots, symbol.rest, hidden=symbol.hidden)
        if not symbol.rest:
            piece = piece._replace(tie=True, continued=True, stem=StemEnd(flags=_flags(piece)))
        pieces.append(piece._replace(payload=symbol.payload.share(index == 0, index == last)))
    pieces[0] = pieces[0]._replace(continued=symbol.continued, accidentals=symbol.accidentals, graces=symbol.graces)
    pieces[-1] = pieces[-1]._replace(tie=symbol.tie)
    return pieces


def beamed_like(originals: Sequence[Symbol], pieces: Sequence[Symbol], origins: Sequence[int]) -> list[Symbol]:
    """Pieces are beamed where the symbols that they come from were, as far as their new values take beams."""
    beam_of = _beam_numbers(originals)
    left, right = [0] * len(pieces), [0] * len(pieces)
    before = None
    for index, piece in enumerate(pieces):
        if not _flags(piece):
            before = None
        elif not piece.rest:
            if before is not None and beam_of[origins[before]] == beam_of[origins[index]]:
                right[before] = left[index] = min(_flags(pieces[before]), _flags(piece))
            before = index
    return [piece._replace(stem=_stem(piece, left[index], right[index])) for index, piece in enumerate(pieces)]


def _beam_numbers(originals: Sequence[Symbol]) -> list[int]:
    """The same number for all that stands under one beam."""
    numbers, number = [], 0
    for symbol in originals:
        if not symbol.rest and not symbol.stem.left_beams:
            number += 1
        numbers.append(number)
    return numbers


def _stem(piece: Symbol, left: int, right: int) -> StemEnd:
    if piece.rest:
        return BARE_STEM
    flags = _flags(piece)
    if left and max(left, right) < flags:
        return StemEnd(left_beams=left, left_beamlets=flags - left, right_beams=right)
    if left:
        return StemEnd(left_beams=left, right_beams=right)
    if right:
        return StemEnd(right_beams=right, right_beamlets=flags - right)
    return StemEnd(flags)


def _flags(symbol: Symbol) -> int:
    return max(0, symbol.log - 2)
