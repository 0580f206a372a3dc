"""How each bar of an irregular meter is grouped: by its signature, its beams, or else the rhythm of all parts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, permutations

from ..meter.groupings import groupings
from ..meter.signature import Meter
from ..read.musicxml.document import Element
from ..style import Style
from .bars import DocumentBar, meter_of, read_bars
from .figures import BarFrame, Figure, Figures, beamed_onsets
from .printed import Breaks
from .spelling import groupings_that_suit
from .strands import read_strands

Counts = tuple[int, ...]  # as `Meter.groups`; none for the usual ones
Voices = list[tuple[Figures, BarFrame]]

# 8/8 and 9/8 are regular unless their beams say otherwise.
_UNEVEN = {8: (3, 3, 2), 9: (2, 2, 2, 3)}


def grouped_bars(
    parts: Sequence[Element], wanted: Sequence[int], style: Style
) -> Iterator[tuple[int, list[DocumentBar]]]:
    """The index and the bars of each part that is wanted."""
    meters = {meter_of(time) for part in parts for time in part.iter("time")}
    chosen = _choices(parts, style) if any(meter and _candidates(meter) for meter in meters) else {}
    for part in wanted:
        bars = read_bars(parts[part])
        for index, bar in enumerate(bars):
            if bar.frame and (counts := chosen.get((index, bar.frame.meter))):
                bars[index] = bar._replace(frame=bar.frame._replace(meter=bar.frame.meter._replace(groups=counts)))
        yield part, bars


def _choices(parts: Sequence[Element], style: Style) -> dict[tuple[int, Meter], Counts]:
    """A bar that could take several groupings takes the one that most bars of its meter can."""
    voices: defaultdict[tuple[int, Meter], Voices] = defaultdict(list)
    for part in parts:
        for index, bar in enumerate(read_bars(part)):
            if bar.frame and _candidates(bar.frame.meter):
                voices[index, bar.frame.meter] += [(each.figures, bar.frame) for each in read_strands(bar, Breaks())]
    possible = {(index, meter): _possible(meter, each, style) for (index, meter), each in voices.items()}
    votes: defaultdict[Meter, Counter[Counts]] = defaultdict(Counter)
    for (_, meter), each in possible.items():
        votes[meter].update(each)
    return {(index, meter): max(each, key=votes[meter].__getitem__) for (index, meter), each in possible.items()}


def _candidates(meter: Meter) -> dict[Counts, set[int]]:
    """Each with the units at which its groups start. The usual one is first."""
    if irregular := groupings(meter):
        return {each.counts: {start for start, _ in each.groups} for each in irregular}
    (counts, unit), *others = meter.terms
    if others or len(counts) > 1 or unit < 8 or counts[0] not in _UNEVEN:
        return {}
    usual = set(range(0, counts[0], 3 if counts[0] == 9 else 2))
    uneven = dict.fromkeys(permutations(_UNEVEN[counts[0]]))
    return {(): usual} | {each: set(accumulate(each[:-1], initial=0)) for each in uneven}


def _possible(meter: Meter, voices: Voices, style: Style) -> list[Counts]:
    joined, parted = _beamed_units(voices, meter.terms[0].unit)
    candidates = _candidates(meter)
    clashes = {counts: len(joined & starts) + len(parted - starts) for counts, starts in candidates.items()}
    least = min(clashes.values())
    shown = [counts for counts in candidates if clashes[counts] == least]
    if () in candidates:
        return shown if least == 0 and joined and parted and () not in shown else [()]
    if not style.group_by_rhythm:
        return shown[:1]
    return [counts for counts in groupings_that_suit(meter, voices) if counts in shown] or shown


def _beamed_units(voices: Voices, unit: int) -> tuple[set[int], set[int]]:
    """The units that a beam leads into, and those before which one breaks off between two eighths."""
    joined, parted = set(), set()
    for figures, frame in voices:
        reached = beamed_onsets(figures)
        for first, second in pairwise(figures):
            at = Fraction(second.onset * unit, frame.whole)
            if at.denominator > 1:
                continue
            if second.onset in reached:
                joined.add(at.numerator)
            elif _could_be_beamed(first, second) and first.duration == second.duration == frame.whole // unit:
                parted.add(at.numerator)
    return joined, parted


def _could_be_beamed(first: Figure, second: Figure) -> bool:
    """Flags alone show nothing, since the file may have no beams at all."""
    if first.rest or second.rest or second.syllable:
        return False
    return bool(first.flags and second.flags and (first.beams or second.beams))
