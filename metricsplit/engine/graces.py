"""The values, slashes and beams of grace notes."""

from functools import lru_cache

from ..music.payload import Grace, Payload
from ..music.pitch import Chord
from ..score import StemEnd, Symbol

EIGHTH, SIXTEENTH = 3, 4


@lru_cache(maxsize=1024)
def grace_symbols(graces: tuple[Grace, ...], main: Chord) -> tuple[Symbol, ...]:
    """Unless they say otherwise, `{D5}` is a slashed eighth, and `{D5 E5}` are beamed sixteenths.

    One that names its value, `{1/4:D5}`, is an appoggiatura and has no slash.
    `main` holds the pitches of the note that they lead to.
    """
    alone = len(graces) == 1
    usual = EIGHTH if alone else SIXTEENTH
    logs = [usual if grace.log is None else grace.log for grace in graces]
    flags = [0, *(max(0, log - 2) for log in logs), 0]
    return tuple(
        Symbol(
            log,
            stem=_stem_end(*flags[index : index + 3]),
            payload=Payload((grace.pitches or main) if main else (), grace.marks),
            slashed=(alone and grace.log is None) if grace.slashed is None else grace.slashed,
        )
        for index, (grace, log) in enumerate(zip(graces, logs, strict=True))
    )


def _stem_end(before: int, flags: int, after: int) -> StemEnd:
    """Neighbours share all the beams that they can. What is left of a value is a beamlet."""
    left, right = min(before, flags), min(flags, after)
    beamlets = flags - max(left, right)
    if left:
        return StemEnd(left_beams=left, left_beamlets=flags - left if beamlets else 0, right_beams=right)
    if right:
        return StemEnd(right_beams=right, right_beamlets=beamlets)
    return StemEnd(flags)
