"""Today's conventional beam groups, as a modification of the genuine beams (2.2) that suits any meter.

The genuine beams join whatever lies within a quarter or dotted quarter. Convention joins some quarters, parts some
groups, and draws most inner beams in full.
"""

from collections.abc import Sequence
from functools import lru_cache

from ...meter.tree import Node
from ...music.ticks import QUARTER, is_power_of_two
from ...score import Symbol
from .genuine import Joint, node_range, sibling_range

EIGHTH, SIXTEENTH, THIRTY_SECOND = 3, 4, 5
CROWDED = 6  # symbols in two eighths
BUSY_TWO_FOUR = 13  # symbols in a bar, from which 2/4 is counted in four


def conventional(joints: Sequence[Joint], symbols: Sequence[Symbol]) -> list[Joint]:
    result = list(joints)
    for index in range(1, len(symbols)):
        longer = min(symbols[index - 1].log, symbols[index].log)
        if longer < EIGHTH:
            continue
        joint = joints[index]
        node = joint.node
        if not joint.beams:
            if node and node.written == QUARTER and _joins_quarters(node, joints, symbols, index):
                result[index] = _with(joint, beams=1, full=False)
        elif _always_parts(joint) or (node and joint.beams == 1 and _parts_groups(node, joints, symbols, index)):
            result[index] = _with(joint, beams=0, full=False)
        elif longer - 2 > joint.beams and not _is_read_in_eighths(joint, longer):
            result[index] = _with(joint, joint.beams, full=True)
    return result


@lru_cache(maxsize=4096)
def _with(joint: Joint, beams: int, full: bool) -> Joint:
    return Joint(joint.level, beams, joint.before, joint.after, joint.node, joint.depth, joint.edge, full)


def _is_read_in_eighths(joint: Joint, longer: int) -> bool:
    """Four sixteenths share both beams, but only one joins the two halves of `[ 32 32 32 32 32 32 32 32 ]`."""
    return joint.beams == 1 and longer >= THIRTY_SECOND


def _joins_quarters(node: Node, joints: Sequence[Joint], symbols: Sequence[Symbol], index: int) -> bool:
    """Plain eighths are beamed by the half in 4/4 and by the bar in 3/4: `[ 8 8 8 8 ]`, but `[ 8. 16 ] [ 8 8 ]`."""
    parent = node.parent
    if not parent or not parent.equal or parent.written > 3 * QUARTER:
        return False
    first, last = sibling_range(joints, index)
    if any(joint.edge or joint.depth for joint in joints[first + 1 : last]):  # tuplets keep to their beats
        return False
    if parent.halved and parent.in_beat:
        return _is_light_half(symbols[first:last])
    after_rest = index > first + 1 and symbols[index - 2].rest
    in_three_four = parent.level == 0 and not parent.halved
    if in_three_four and _looks_like_six_eight(node, after_rest, symbols[last - 1]):
        return False
    if after_rest:  # whatever its value, the rest is no part of the group
        first = index - 1
    return all(symbol.log == EIGHTH and not symbol.dots for symbol in symbols[first:last])


def _is_light_half(symbols: Sequence[Symbol]) -> bool:
    """Where the half is the beat, up to four notes share a beam, dotted or not: `[ 8. 16 8 8 ]` in 2/2."""
    return len(symbols) <= 4 and all(symbol.log >= EIGHTH for symbol in symbols)


def _looks_like_six_eight(beat: Node, after_rest: bool, last: Symbol) -> bool:
    """Three eighths at either end of 3/4 do not share a beam: `r4 r8 8 [ 8 8 ]` and `[ 8 8 ] 8 r8 r4`."""
    if after_rest:
        return beat.index == 2
    return last.rest


def _parts_groups(node: Node, joints: Sequence[Joint], symbols: Sequence[Symbol], index: int) -> bool:
    """Whether the one beam that the tree draws here is left out."""
    parent = node.parent
    assert parent
    before, after, at_bracket = symbols[index - 1], symbols[index], joints[index].edge
    if at_bracket and _hides_tuplet_edge(before, after):
        return True
    first, last = sibling_range(joints, index)
    if at_bracket and not parent.in_beat:
        return _tuplet_stands_alone(last - first)
    if last - first < CROWDED - 1:
        return False
    if first + 1 < index < last - 1 and _in_busy_two_four(parent, joints, index):
        return True
    return _is_crowded(parent, symbols[first:last], at_bracket=at_bracket, changes_pace=before.log != after.log)


def _always_parts(joint: Joint) -> bool:
    """Unequal groups and dotted beats stand apart, however short their values, and so does a tuplet across a beat.

    5/16 is `[ 16 16 16 ] [ 16 16 ]`, and 18/16 is six times `[ 16 16 16 ]`.
    In 2/4, `[ 16 16 ] 5:4{ [ 16 16 16 16 16 ] } [ 16 16 ]`.
    """
    if joint.straddling:
        return True
    node = joint.node
    if not node or not node.parent or node.parent.in_beat:
        return False
    return not node.parent.equal or not is_power_of_two(node.written)


def _hides_tuplet_edge(before: Symbol, after: Symbol) -> bool:
    """Between eighths no inner beam would show where a tuplet ends: `8 3:2{ [ 8 8 8 ] }` in 3/8."""
    return before.log == after.log == EIGHTH


def _tuplet_stands_alone(symbols: int) -> bool:
    """A tuplet and the beat next to it share no beam if they have more than three symbols together."""
    return symbols > 3


def _in_busy_two_four(beat: Node, joints: Sequence[Joint], index: int) -> bool:
    """A full bar of 2/4 is counted in four: sixteen thirty-seconds are four times `[ 32 32 32 32 ]`."""
    bar = beat.parent
    if not bar or bar.level or beat.written != QUARTER or bar.written != 2 * QUARTER:
        return False
    first, last = node_range(joints, index, 0)
    return last - first >= BUSY_TWO_FOUR


def _is_crowded(parent: Node, symbols: Sequence[Symbol], *, at_bracket: bool, changes_pace: bool) -> bool:
    """Two full eighths part if they hold short values. Thirty-seconds in a quarter do only where the pace changes.

    `[ 32 32 32 32 ] [ 16 16 ]`, and `3:2{ [ 16 16 16 ] } [ 32 32 32 32 ]`.
    """
    shortest = max([symbol.log for symbol in symbols])
    if shortest == THIRTY_SECOND and parent.halved:
        return at_bracket or (changes_pace and len(symbols) >= CROWDED)
    return shortest > SIXTEENTH
