"""What is wrong with the beams of a voice. Engravers beam in many ways, so only three things count."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, zip_longest

from .figures import BEAM_ARRIVES, BEAM_GOES_ON, BarFrame, Figure, Figures, beamed_onsets
from .weights import BarWeights, weights_of

MISSING_BEAM = "a beam is missing"
BEAM_ACROSS_METER = "a beam crosses the meter"
BROKEN_BEAM = "a beam does not fit its notes"


def beam_faults(figures: Figures, ours: set[int], frame: BarFrame) -> Iterator[tuple[int, str]]:
    """Each fault with the onset of a note that has it. `ours` are the onsets that the style's beams reach."""
    weights = weights_of(frame.meter, frame.whole)
    reached = beamed_onsets(figures)
    groups = _groups(figures, reached)
    for figure in _misfits(groups):
        yield figure.onset, BROKEN_BEAM
    for before, after in pairwise(groups):
        if after[0].onset in ours and _lacks_beam(before, after, weights):
            yield after[0].onset, MISSING_BEAM
    is_sung = any(figure.syllable for figure in figures)
    rests = {figure.onset: figure.end for figure in figures if figure.rest}
    loose_ends = {
        after[0].onset
        for before, after in pairwise(groups)
        if after[0].onset in ours and after[0].onset not in weights.pulses and len(before) > 1 and len(after) > 1
    }
    for group in groups:
        start, end = group[0].onset, group[-1].end
        crossed = [each.onset for each in group[1:] if each.onset in weights.pulses and each.onset not in ours]
        is_melisma = is_sung and not any(figure.syllable for figure in group[1:])
        if not crossed or is_melisma:
            continue
        if end not in weights.pulses:
            end = rests.get(end, end)
        # Over a beat that is stronger than both its ends, as in `4 [ 8 8 8 8 ] 4`.
        hides_beat = min(map(weights.level, crossed)) < min(weights.level(start), weights.level(end))
        # Over one beat and then broken within another, as `[ 8 8 8 ] [ 8 8 8 ]` in 3/4.
        shows_other_beats = start in loose_ends or end in loose_ends
        if hides_beat or shows_other_beats or _buries_beat(group, crossed, weights):
            yield start, BEAM_ACROSS_METER


def _buries_beat(group: Figures, crossed: list[int], weights: BarWeights) -> bool:
    """A figure that must be counted needs its beats shown: one with sixteenths and a tie over the beat,
    `[ 16 8.~ 16 8. ]`, or a tuplet among other notes, `[ 8 8 3:2{ 8 8 8 ] }`. In 3/8 a whole bar may share a beam."""
    beats = weights.beats.intersection(crossed)
    if not beats or weights.has_short_beats:
        return False
    is_tied_over = any(figure.tied and figure.end in beats for figure in group)
    has_sixteenths = any(figure.flags > 1 for figure in group)
    mixes_speeds = len({Fraction(*figure.ratio) for figure in group}) > 1
    return (is_tied_over and has_sixteenths) or mixes_speeds


def _groups(figures: Figures, reached: set[int]) -> list[list[Figure]]:
    """The figures under each beam. Any other figure is a group by itself."""
    groups: list[list[Figure]] = []
    for figure in figures:
        if figure.onset in reached:
            groups[-1].append(figure)
        else:
            groups.append([figure])
    return groups


def _misfits(groups: list[list[Figure]]) -> Iterator[Figure]:
    """Notes with more beams than flags, or with an inner beam that leads nowhere. Some programs never say where a
    beam ends, and that is no fault."""
    for group in groups:
        stems = [figure for figure in group if figure.beams]
        yield from (figure for figure in stems if len(figure.beams) > figure.flags)
        for first, second in pairwise(stems):
            for left, right in zip_longest(first.beams, second.beams):
                leads_nowhere = left == "begin" and right not in BEAM_ARRIVES
                if leads_nowhere or (right in BEAM_ARRIVES and left not in BEAM_GOES_ON):
                    yield first


def _lacks_beam(before: Figures, after: Figures, weights: BarWeights) -> bool:
    """Two flagged notes within a beat, unless the second has a syllable of its own."""
    if len(before) > 1 or len(after) > 1 or before[0].rest or after[0].rest or after[0].syllable:
        return False
    return after[0].onset not in weights.pulses or weights.has_short_beats
