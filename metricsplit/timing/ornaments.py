"""Notation programs play grace notes, trills and rolled chords out. Their times are exact, but nobody wrote them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor, lcm

from ..piece import ZERO
from .notes import TimedNote
from .rounding import by_beat

CRUSHED = Fraction(1, 6)  # of a quarter; the notes of an ornament are closer than this
PARTS_PER_ONSET = 4  # a written quarter has at most so many parts for each of its notes


def ornamented_onsets(notes: Iterable[TimedNote]) -> set[Fraction]:
    """The onsets of each quarter that has such an ornament. All times are in whole notes."""
    quarters = by_beat((4 * start for start in {note.start for note in notes}), slack=ZERO)
    return {onset / 4 for onsets in quarters if _is_ornamented(onsets) for onset in onsets}


def _is_ornamented(onsets: Sequence[Fraction]) -> bool:
    """Onsets are crushed together, on a division that is far too fine for so few.

    `17/72 1/72` is a grace note, since it takes 18 parts of the quarter for two notes. Nine equal notes are none.
    """
    parts = lcm(*(onset.denominator for onset in onsets))
    beat = Fraction(floor(onsets[0]))
    marks = sorted({beat, *onsets, beat + 1})
    gaps = [later - earlier for earlier, later in pairwise(marks)]
    return parts > PARTS_PER_ONSET * len(gaps) and min(gaps) < CRUSHED
