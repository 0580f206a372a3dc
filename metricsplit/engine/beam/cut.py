"""Cutting down: a beam that one of its two stems cannot carry becomes a beamlet on the other (2.3)."""

from ...score import StemEnd
from .genuine import Joint


def beams_between(link: Joint | None, flags_before: int, flags_after: int) -> int:
    if link is None or not link.beams:
        return 0
    if link.full:
        return min(flags_before, flags_after)
    return min(link.beams, flags_before, flags_after)


def cut_down(flags: int, left_beams: int, left_genuine: int, right_beams: int, right_genuine: int) -> StemEnd:
    """The stem end that keeps, as beamlets, what is left of the genuine beams and states the note's value.

    In `[ 8. 16 ]` the second beam stays on the sixteenth alone, and points back at the dot.
    """
    left = max(left_beams, min(left_genuine, flags))
    right = max(right_beams, min(right_genuine, flags))
    if max(left, right) < flags:
        if right > left:
            right = flags
        else:
            left = flags
    return StemEnd(0, left_beams, left - left_beams, right_beams, right - right_beams)
