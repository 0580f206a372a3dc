"""From symbols and their genuine joints to the StemEnd of every stem."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import pairwise

from ...score import BARE_STEM, StemEnd, Symbol
from ...style import Style, beam_rules
from . import local
from .conventional import conventional
from .cut import beams_between, cut_down
from .genuine import Joint
from .rests import stemmed
from .rules import modified


def grouped(joints: Sequence[Joint], symbols: Sequence[Symbol], style: Style) -> list[Joint]:
    """The joints as the style's rules modify them."""
    if style.beam_rules == "conventional":
        return conventional(joints, symbols)
    return modified(joints, beam_rules(style.beam_rules))


def stem_ends(symbols: Sequence[Symbol], joints: Sequence[Joint], style: Style) -> list[StemEnd]:
    stems = stemmed(symbols, joints, style.beams_at_rests)
    flags = [max(symbols[index].log - 2, 0) for index, _ in stems]
    beams = [0, *[beams_between(stems[i][1], flags[i - 1], flags[i]) for i in range(1, len(stems))], 0]
    ends = [BARE_STEM] * len(symbols)
    beamlets, stem_end = False, _stem_end_in(style)
    for i, (index, _) in enumerate(stems):
        if flags[i]:
            left, right = joints[index], joints[index + 1]
            left_genuine, right_genuine = left.beams + left.after, right.beams + right.before
            end = ends[index] = stem_end(flags[i], beams[i], left_genuine, beams[i + 1], right_genuine)
            beamlets = beamlets or end.right_beamlets > 0
    if beamlets:
        _join_facing_beamlets(ends, [index for index, _ in stems])
    if any(symbols[index].rest for index, _ in stems):
        _drop_beams_of_rests(ends, symbols)
    return ends


@lru_cache(maxsize=16)
def _stem_end_in(style: Style) -> Callable[[int, int, int, int, int], StemEnd]:
    """Each style has its own cache, since hashing the style for every stem would cost more than the stem."""
    return lru_cache(maxsize=4096)(partial(_stem_end, style=style))


def _stem_end(flags: int, left: int, left_genuine: int, right: int, right_genuine: int, style: Style) -> StemEnd:
    stem = cut_down(flags, left, left_genuine, right, right_genuine)
    if not style.additional_short_towards_complement:
        stem = local.one_of_double_beamlets(stem, style.double_beamlets)
    if style.drop_redundant_beamlets:
        stem = local.without_redundant_beamlets(stem)
    if style.tuck_outer_beamlets:
        stem = local.with_beamlets_tucked_in(stem)
    if style.flag_lone_stems:
        stem = local.flagged_if_alone(stem)
    return stem


def _join_facing_beamlets(ends: list[StemEnd], stems: Sequence[int]) -> None:
    """Two beamlets that point at each other under a beam are drawn as one more beam."""
    for first, second in pairwise(stems):
        left, right = ends[first], ends[second]
        if left.right_beams and (facing := min(left.right_beamlets, right.left_beamlets)):
            beams = left.right_beams + facing
            ends[first] = left._replace(right_beams=beams, right_beamlets=left.right - beams)
            ends[second] = right._replace(left_beams=beams, left_beamlets=right.left - beams)


def _drop_beams_of_rests(ends: list[StemEnd], symbols: Sequence[Symbol]) -> None:
    """A stemlet only makes sense under a beam that has a note."""
    for group in beam_groups(ends):
        if all(symbols[index].rest for index in group):
            for index in group:
                ends[index] = BARE_STEM


def beam_groups(ends: Sequence[StemEnd]) -> list[list[int]]:
    """The indices of the stems under each beam. A stem with flags or only beamlets is a group of its own."""
    groups: list[list[int]] = []
    for index, end in enumerate(ends):
        if end.left_beams:
            groups[-1].append(index)
        elif end != BARE_STEM:
            groups.append([index])
    return groups
