"""The values of drum strokes, which have no length and so are never tied."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ..music.ticks import odd_part

PLAIN_DIVISIONS = (1, 2, 3, 4, 5)  # of a plain beat, in which any number of parts makes one note


def untied_ends(onsets: Sequence[Fraction], start: Fraction, end: Fraction) -> dict[Fraction, Fraction]:
    """The end of each stroke in the beat from `start` to `end`: the next stroke, if one note can reach it.

    A finely divided beat is taken by its halves or thirds: `8 r32 16.`, not `8~ 32 16.`.
    """
    if not onsets:
        return {}
    length = end - start
    divisions = [((onset - start) / length).denominator for onset in onsets]
    division, natural = lcm(*divisions), odd_part(length.numerator)
    is_one_value = natural in (1, 3)
    if (natural == 1 and division in PLAIN_DIVISIONS) or (is_one_value and division in (1, natural)):
        return dict(zip(onsets, [*onsets[1:], end], strict=True))
    parts = natural if natural > 1 else 2
    cuts_through_a_tuplet = natural == 1 and any(each > 1 and each % 2 for each in divisions)
    has_middle = start + length / 2 in onsets
    if cuts_through_a_tuplet and (not has_middle or odd_part(division) > 3):
        return {onset: onset + length / division for onset in onsets}
    ends: dict[Fraction, Fraction] = {}
    for part in range(parts):
        first, last = start + length * part / parts, start + length * (part + 1) / parts
        ends |= untied_ends([onset for onset in onsets if first <= onset < last], first, last)
    return ends
