"""The values, slashes and beams of grace notes."""

from functools import lru_cache

from ..music.payload import Grace, Payload
from ..music.pitch import Chord
from ..score import StemEnd, Symbol

EIGHTH, SIXTEENTH = 3, 4


@lru_cache(maxsize=1024)
def grace_symbols(graces: tuple[Grace, ...], main: Chord, before_rest: bool) -> tuple[Symbol, ...]:
    """Unless they say otherwise, `{D5}` is a slashed eighth, and `{D5 E5}` are beamed sixteenths.

    One that names its value, `{1/4:D5}`, is an appoggiatura and has no slash.
    `main` holds the pitches of the note that they lead to.
    """
    unbeamed = [_symbol(grace, main, before_rest, alone=len(graces) == 1) for grace in graces]
    flags = [0, *(max(0, symbol.log - 2) for symbol in unbeamed), 0]
    return tuple(symbol._replace(stem=_stem_end(*flags[index : index + 3])) for index, symbol in enumerate(unbeamed))


def _symbol(grace: Grace, main: Chord, before_rest: bool, alone: bool) -> Symbol:
    log, slashed = grace.log, grace.slashed
    if slashed is None:
        slashed = alone and log is None
    if log is None:
        log = EIGHTH if alone else SIXTEENTH
    pitches = grace.pitches or main
    if not main and not before_rest:  # on a one-line staff
        pitches = ()
    return Symbol(log, payload=Payload(pitches, grace.marks, staff=grace.staff), slashed=slashed)


def _stem_end(before: int, flags: int, after: int) -> StemEnd:
    """Neighbours share all the beams that they can. What is left of a value is a beamlet."""
    left, right = min(before, flags), min(flags, after)
    beamlets = flags - max(left, right)
    if left and beamlets:
        return StemEnd(left_beams=left, left_beamlets=flags - left, right_beams=right)
    if left:
        return StemEnd(left_beams=left, right_beams=right)
    if right:
        return StemEnd(right_beams=right, right_beamlets=beamlets)
    return StemEnd(flags)
