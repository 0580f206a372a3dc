"""Key signatures for pitches that came as key numbers, where a signature saves accidentals."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ..music.pitch import Key
from ..piece import ZERO
from ..timing.notes import TimedNote
from .beats import BeatMap
from .paths import cheapest_path

SIGNATURES = range(-6, 7)
SIGN = 0.6  # the cost of each sharp or flat in the first signature, in accidentals
FEWEST_SAVED = 3  # accidentals, for there to be a signature at all
LEAST_SAVED = 0.25  # of all accidentals; music in no key keeps nearly as many under any signature
CHANGE = 20  # accidentals that a change of signature must save
LEADING_NOTE = 0.5  # the share of an accidental that the seventh of the minor key counts for
DOMINANT, RAISED_SEVENTH, MINOR_TONIC = 7, 8, 9  # in semitones above the major key's tonic
SIX_SIGNS = {"major": Key(6), "minor": Key(-6, "minor")}  # F# and Gb sound alike; these are the more usual
SCALE = (0, 2, 4, 5, 7, 9, 11)


def likely_keys(notes: Sequence[TimedNote], barring: BeatMap) -> list[tuple[Fraction, Key]]:
    """Each with the bar line from which it holds. There are none if the notes read as well without."""
    bars: dict[int, set[int]] = {}
    for note in notes:
        keys = (int(pitch.midi) for pitch in note.payload.pitches if pitch.midi % 1 == 0)
        bars.setdefault(barring.index(note.start), set()).update(keys)
    indices = sorted(bars)
    rows = [[_accidentals(bars[index], fifths) for fifths in SIGNATURES] for index in indices]
    rows[0] = [cost + _opening_cost(fifths) for cost, fifths in zip(rows[0], SIGNATURES, strict=True)]
    path = [SIGNATURES[at] for at in cheapest_path(rows, change=CHANGE, step=SIGN)]
    with_keys = sum(_accidentals(bars[index], fifths) for index, fifths in zip(indices, path, strict=True))
    without = sum(_accidentals(keys, fifths=0) for keys in bars.values())
    if not any(path) or with_keys > (1 - LEAST_SAVED) * without:
        return []
    changes = [at for at, fifths in enumerate(path) if at == 0 or fifths != path[at - 1]]
    found = []
    for first, after in zip(changes, [*changes[1:], len(path)], strict=True):
        passage = [key for index in indices[first:after] for key in bars[index]]
        found.append((barring.starts[indices[first]] if first else ZERO, Key(path[first], _mode(passage, path[first]))))
    if len(found) == 1 and abs(path[0]) == max(SIGNATURES):
        return [(ZERO, SIX_SIGNS[found[0][1].mode])]
    return found


def _degree(key: int, fifths: int) -> int:
    return (key - 7 * fifths) % 12


def _accidentals(keys: set[int], fifths: int) -> float:
    """About how many a bar with these keys needs."""
    degrees = [_degree(key, fifths) for key in keys]
    return sum(LEADING_NOTE if degree == RAISED_SEVENTH else 1 for degree in degrees if degree not in SCALE)


def _opening_cost(fifths: int) -> float:
    if not fifths:
        return 0
    return FEWEST_SAVED - 1 + SIGN * abs(fifths)


def _mode(keys: Sequence[int], fifths: int) -> str:
    """With no signature, A and G# speak for A minor, and G for C major."""
    degrees = Counter(_degree(key, fifths) for key in keys)
    if 2 * degrees[MINOR_TONIC] + 4 * degrees[RAISED_SEVENTH] > 3 * degrees[DOMINANT]:
        return "minor"
    return "major"
