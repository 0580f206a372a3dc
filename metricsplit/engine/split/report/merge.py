"""Which nodes of an event become one note, by the report's fixed priorities (Ph-MX, 2.10 to 2.13)."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ....meter.tree import Node
from ....music.ticks import writable
from ....style import Style
from ..syncopes import closed_pattern, dot_limit, is_half_of_sibling, may_join

Group = Sequence[Node]


def merge(nodes: Sequence[Node], rest: bool, style: Style) -> list[Group]:
    """A syncope or hemiola takes all the nodes or none. Otherwise they merge as dots and as siblings."""
    may_be_syncope = style.syncopes_for_pauses or not rest
    if may_be_syncope and (closed := closed_pattern(nodes, style)):
        joinable = all(may_join(left, right, style) for left, right in pairwise(nodes))
        if closed.allowed and joinable and writable(sum(node.written for node in nodes), dot_limit(style, rest)):
            return [nodes]
        return [[node] for node in nodes]
    groups: list[Group] = []
    start = 0
    while start < len(nodes):
        first_knee = _advance(nodes, start, is_half_of_sibling)
        second_knee = _advance(nodes, first_knee, lambda left, right: _equal_siblings(left, right, style))
        end = _advance(nodes, second_knee, lambda left, right: is_half_of_sibling(right, left)) + 1
        groups += _open_merges(nodes[start:end], first_knee - start, second_knee - start, rest, style)
        start = end
    return groups


def _advance(nodes: Sequence[Node], cursor: int, linked: Callable[[Node, Node], bool]) -> int:
    while cursor + 1 < len(nodes) and linked(nodes[cursor], nodes[cursor + 1]):
        cursor += 1
    return cursor


def _equal_siblings(left: Node, right: Node, style: Style) -> bool:
    return left.parent is right.parent and left.written == right.written and may_join(left, right, style)


def _open_merges(nodes: Sequence[Node], first_knee: int, second_knee: int, rest: bool, style: Style) -> list[Group]:
    """Rising nodes, siblings, falling nodes. A knee goes to the positive dots first, then to the negative ones."""
    base = nodes[first_knee].written
    positive, negative = dot_limit(style, rest), dot_limit(style, rest, negative=True)
    siblings, falling = first_knee, second_knee + 1  # where each of these parts starts
    if falling < len(nodes) and _can_be_dotted(base, positive):
        falling -= 1
    if siblings > 0 and _can_be_dotted(base, negative):
        siblings = min(siblings + 1, falling)
    return [
        *_gather(nodes[:siblings], negative, from_left=style.push_dots_down_not_up),
        *_gather(nodes[siblings:falling], positive, from_left=True),
        *_gather(nodes[falling:], positive, from_left=not style.push_dots_down_not_up),
    ]


def _can_be_dotted(base: int, limit: int) -> bool:
    return any(writable(2 * base - (base >> count), limit) for count in range(1, limit + 1))


def _gather(nodes: Sequence[Node], limit: int, from_left: bool) -> list[Group]:
    """Again and again the longest run at one end that a single symbol can write (2.13): `2..~ 16 16`."""
    if not from_left:
        return [group[::-1] for group in reversed(_gather(nodes[::-1], limit, from_left=True))]
    groups: list[Group] = []
    while nodes:
        size, total = 1, 0
        for count, node in enumerate(nodes, 1):
            total += node.written
            if writable(total, limit):
                size = count
        groups.append(nodes[:size])
        nodes = nodes[size:]
    return groups
