"""The groupings that a meter allows, and those that the beams of a bar show."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, permutations

from ..meter.groupings import groupings
from ..meter.signature import Meter
from .figures import BarFrame, Figure, beamed_onsets

Counts = tuple[int, ...]  # as `Meter.groups`
Voices = Sequence[tuple[tuple[Figure, ...], BarFrame]]

# 8/8 and 9/8 are regular unless their beams say otherwise.
REGULAR: Counts = ()
_UNEVEN = {8: (3, 3, 2), 9: (2, 2, 2, 3)}


@lru_cache(maxsize=256)
def allowed_groupings(meter: Meter) -> dict[Counts, set[int]]:
    """Each with the units at which its groups start. The usual one is first. Most meters have no choice, and none."""
    if irregular := groupings(meter):
        return {each.counts: {start for start, _ in each.groups} for each in irregular}
    (counts, unit), *others = meter.terms
    if others or len(counts) > 1 or unit < 8 or counts[0] not in _UNEVEN:
        return {}
    usual = set(range(0, counts[0], 3 if counts[0] == 9 else 2))
    uneven = dict.fromkeys(permutations(_UNEVEN[counts[0]]))
    return {REGULAR: usual} | {each: set(accumulate(each[:-1], initial=0)) for each in uneven}


def shown_groupings(meter: Meter, voices: Voices) -> list[Counts]:
    """Those that the beams contradict the least: `[ 8 8 8 ] 4` shows 3+2, and a bar without beams shows all."""
    joined, parted = _beamed_units(voices, meter.terms[0].unit)
    allowed = allowed_groupings(meter)
    clashes = {counts: len(joined & starts) + len(parted - starts) for counts, starts in allowed.items()}
    least = min(clashes.values())
    shown = [counts for counts in allowed if clashes[counts] == least]
    is_plainly_uneven = least == 0 and joined and parted and REGULAR not in shown
    if REGULAR in allowed and not is_plainly_uneven:
        return [REGULAR]
    return shown


def _beamed_units(voices: Voices, unit: int) -> tuple[set[int], set[int]]:
    """The units that start under a beam, and those before which one breaks off between two eighths."""
    joined: set[int] = set()
    parted: set[int] = set()
    for figures, frame in voices:
        reached, ticks = beamed_onsets(figures), frame.whole // unit
        for first, second in pairwise(figures):
            if second.onset in reached:
                joined.update(range(first.onset // ticks + 1, second.onset // ticks + 1))
            elif _could_be_beamed(first, second) and _are_whole_units(first, second, ticks):
                parted.add(second.onset // ticks)
    return joined, parted


def _are_whole_units(first: Figure, second: Figure, ticks: int) -> bool:
    return first.duration == second.duration == ticks and second.onset % ticks == 0


def _could_be_beamed(first: Figure, second: Figure) -> bool:
    """Flags alone show nothing, since the file may have no beams at all."""
    if first.rest or second.rest or second.syllable:
        return False
    return bool(first.flags and second.flags and (first.beams or second.beams))
