"""Today's conventional beam groups, as a modification of the genuine beams (2.2) that suits any meter."""

from collections.abc import Sequence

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
        shared = min(symbols[index - 1].log, symbols[index].log)
        if shared < EIGHTH:
            continue
        joint = joints[index]
        node = joint.node
        if not joint.beams:
            if node and node.written == QUARTER and _joins_quarters(node, joints, symbols, index):
                result[index] = _with(joint, 1, False)
        elif node and joint.beams == 1 and _parts_groups(node, joints, symbols, index):
            result[index] = _with(joint, 0, False)
        elif shared - 2 > joint.beams and not (joint.beams == 1 and shared >= THIRTY_SECOND):
            # Thirty-seconds are read in eighths, so only one beam joins two such groups.
            result[index] = _with(joint, joint.beams, True)
    return result


def _with(joint: Joint, beams: int, full: bool) -> Joint:
    return Joint(joint.level, beams, joint.before, joint.after, joint.node, joint.depth, joint.edge, full)


def _joins_quarters(node: Node, joints: Sequence[Joint], symbols: Sequence[Symbol], index: int) -> bool:
    """Plain eighths are beamed across the quarters of one node. Where the half is the beat, dotted ones are too."""
    parent = node.parent
    if not parent or not parent.equal or parent.written > 3 * QUARTER:
        return False
    first, last = sibling_range(joints, index)
    if any(joint.edge or joint.depth for joint in joints[first + 1 : last]):
        return False
    if parent.halved and parent.in_beat:
        return last - first <= 4 and all(symbol.log >= EIGHTH for symbol in symbols[first:last])
    upbeat = index > first + 1 and symbols[index - 2].rest
    if parent.level == 0 and not parent.halved and (node.index == 2 if upbeat else symbols[last - 1].rest):
        return False  # three eighths of 3/4 would look like 6/8
    first = index - 1 if upbeat else first
    return all(symbol.log == EIGHTH and not symbol.dots for symbol in symbols[first:last])


def _parts_groups(node: Node, joints: Sequence[Joint], symbols: Sequence[Symbol], index: int) -> bool:
    """Unequal groups and dotted half bars stand apart, and so do eighths that are crowded."""
    parent = node.parent
    assert parent
    if not parent.in_beat and (not parent.equal or (node.level == 1 and not is_power_of_two(node.written))):
        return True
    if joints[index].edge and symbols[index - 1].log == symbols[index].log == EIGHTH:
        return True  # no inner beam would show where the tuplet ends
    first, last = sibling_range(joints, index)
    if joints[index].edge and not parent.in_beat:
        return last - first > 3
    if last - first < CROWDED - 1:
        return False
    if first + 1 < index < last - 1 and _in_busy_two_four(parent, joints, index):
        return True
    shortest = max([symbol.log for symbol in symbols[first:last]])
    if shortest == THIRTY_SECOND and parent.halved:
        changes_pace = symbols[index - 1].log != symbols[index].log
        return joints[index].edge or (changes_pace and last - first >= CROWDED)
    return shortest > SIXTEENTH


def _in_busy_two_four(beat: Node, joints: Sequence[Joint], index: int) -> bool:
    bar = beat.parent
    if not bar or bar.level or beat.written != QUARTER or bar.written != 2 * QUARTER:
        return False
    first, last = node_range(joints, index, 0)
    return last - first >= BUSY_TWO_FOUR
