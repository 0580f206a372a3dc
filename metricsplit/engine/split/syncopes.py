"""The closed merges, which replace all the nodes of an event by one note: syncopes and hemiolas (2.10, 2.12)."""

from collections.abc import Sequence
from typing import NamedTuple

from ...meter.tree import Node
from ...style import Style


class Closed(NamedTuple):
    """A pattern that was found below the node `above`, and whether the style has it switched on."""

    above: Node
    allowed: bool
    hemiola: bool = False


def closed_pattern(nodes: Sequence[Node], style: Style) -> Closed | None:
    """Equal nodes from the end of one parent into the next.

    Two under halved parents are a syncope (`8 4 8`), and two under parents of three a hemiola (`4 4 4` in 6/8).
    As many as a parent has children are a longer syncope (`8 4. 4` in 6/8).
    """
    first, last = nodes[0], nodes[-1]
    left, right = first.parent, last.parent
    if not (left and right) or left is right or first.index == 0:
        return None
    if any(node.end - node.start != first.end - first.start for node in nodes):
        return None
    if left.halved:
        if len(nodes) != 2:
            return None
        return _syncope_of_two(first, last, style)
    count = len(left.children)
    neighbours = left.parent is right.parent and right.index == left.index + 1
    if not (left.parent and neighbours and left.equal and right.equal and len(right.children) == count):
        return None
    if count == 3 and len(nodes) == 2:
        return Closed(left.parent, bool(style.hemiolas), hemiola=True)
    if len(nodes) != count:
        return None
    if count == 3 and first.index == 1:
        return Closed(left.parent, style.syncope_2_3)
    if count == 3:
        return Closed(left.parent, style.syncope_3_3)
    return Closed(left.parent, style.syncope_longer_4)


def _syncope_of_two(first: Node, second: Node, style: Style) -> Closed | None:
    """Cousins of any degree, as long as every node between them and their common ancestor is halved."""
    left, right, levels = first.parent, second.parent, 1
    while left and right and left is not right:
        if not (left.halved and right.halved):
            return None
        left, right, levels = left.parent, right.parent, levels + 1
    if not (left and right):
        return None
    return Closed(left, levels <= style.max_level_syncope_2)


def may_join(first: Node, second: Node, style: Style) -> bool:
    """No merge crosses the edge of a bracket, unless the style lets it join two of the same ratio."""
    if first.brackets == second.brackets:
        return True
    ratios = [[(bracket.actual, bracket.normal) for bracket in node.brackets] for node in (first, second)]
    return style.merge_may_cross_bracket_limit and ratios[0] == ratios[1]


def is_half_of_sibling(small: Node, large: Node) -> bool:
    """Is `small` one half of a sibling of `large`, of the same length? Then it can be its dot."""
    parent = small.parent
    if parent is None or parent.parent is not large.parent or parent is large:
        return False
    return parent.halved and 2 * small.written == large.written and small.brackets == large.brackets


def dot_limit(style: Style, rest: bool, negative: bool = False) -> int:
    limit = style.max_dots_negative if negative else style.max_dots_positive
    if rest:
        return min(limit, style.max_dots_for_pauses)
    return limit
