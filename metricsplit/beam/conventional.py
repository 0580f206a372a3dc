"""Today's conventional beam groups, as a modification of the genuine beams (2.2) that suits any meter."""

from collections.abc import Sequence

from ..arithmetic import QUARTER
from ..score import Symbol
from .genuine import Joint

EIGHTH = 3


def conventional(joints: Sequence[Joint], symbols: Sequence[Symbol]) -> list[Joint]:
    result = list(joints)
    for index in range(1, len(symbols)):
        before, after, joint = symbols[index - 1], symbols[index], joints[index]
        if before.log < EIGHTH or after.log < EIGHTH:
            continue
        node = joint.node
        if joint.beams == 0:
            if node and node.written == QUARTER and _in_run_of_eighths(joints, symbols, index):
                result[index] = joint._replace(beams=1)
        elif node and node.parent and not node.parent.in_beat and not node.parent.equal:
            result[index] = joint._replace(beams=0)
        elif min(before.log, after.log) - 2 > joint.beams and not _shows_eighths(joint, before, after):
            result[index] = joint._replace(full=True)
    return result


def _shows_eighths(joint: Joint, before: Symbol, after: Symbol) -> bool:
    """Thirty-seconds are read in eighths, so only one beam joins two such groups."""
    return joint.beams == 1 and min(before.log, after.log) > 4


def _in_run_of_eighths(joints: Sequence[Joint], symbols: Sequence[Symbol], index: int) -> bool:
    """Plain eighths are beamed across two or three quarters that belong together."""
    joint = joints[index]
    parent = joint.node.parent if joint.node else None
    if not parent or not parent.equal or parent.written > 3 * QUARTER:
        return False
    first, last = index - 1, index + 1
    while first and joints[first].level >= joint.level:
        first -= 1
    while last < len(symbols) and joints[last].level >= joint.level:
        last += 1
    if any(each.edge or each.depth for each in joints[first + 1 : last]):
        return False
    return all(symbol.log == EIGHTH and not symbol.dots and not symbol.rest for symbol in symbols[first:last])
