"""Which nodes of an event become one note, as an engraver decides it.

The merges are the report's (2.10), with stricter rules for rests. They are not applied by priority: of all
the ways to apply them, the one with the fewest symbols wins. That settles the conflicts of 2.14 and lets a
syncope be part of a longer note.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...meter.tree import Node
from ...music.ticks import QUARTER, dots, is_power_of_two
from ...style import Style
from .merge import Group
from .symbols import writable_parts
from .syncopes import closed_pattern, dot_limit, is_half_of_sibling, may_join

LONGEST_MERGE = 64  # nodes


def fewest(nodes: Sequence[Node], rest: bool, in_tuplet: bool, style: Style) -> list[Group]:
    nodes = writable_nodes(nodes, rest, style)
    if len(nodes) == 1:
        return [nodes]
    # For each suffix: its symbols, the summed levels of its cuts (the strongest are best), its first cut.
    best = [(0, 0, 0)] * (len(nodes) + 1)
    for start in reversed(range(len(nodes))):
        level = _level_at(nodes[start])
        ends = note_ends(nodes, start, rest, in_tuplet, style)
        best[start] = min((best[end][0] + 1, best[end][1] + level, -end) for end in ends)
    groups: list[Group] = []
    start = 0
    while start < len(nodes):
        groups.append(nodes[start : -best[start][2]])
        start = -best[start][2]
    return groups


def writable_nodes(nodes: Sequence[Node], rest: bool, style: Style) -> list[Node]:
    """A node that no symbol can write, or only one that would hide unequal groups, gives way to its children."""
    limit = dot_limit(style, rest)
    return [part for node in nodes for part in writable_parts(node, limit, style.max_childs_to_print)]


def _level_at(node: Node) -> int:
    while node.index == 0 and node.parent:
        node = node.parent
    return node.level


def note_ends(nodes: Sequence[Node], start: int, rest: bool, in_tuplet: bool, style: Style) -> Iterator[int]:
    """Every `end` for which nodes[start:end] may be one symbol."""
    yield start + 1
    total = nodes[start].written
    for end in range(start + 1, min(len(nodes), start + LONGEST_MERGE)):
        if not may_join(nodes[end - 1], nodes[end], style):
            return
        total += nodes[end].written
        count = dots(total)
        if count is not None and count <= dot_limit(style, rest):
            run = nodes[start : end + 1]
            if _is_rest(run, count, style) if rest and not in_tuplet else _is_note(run, count, rest, in_tuplet, style):
                yield end + 1


def _is_note(run: Sequence[Node], dots: int, rest: bool, in_tuplet: bool, style: Style) -> bool:
    first, last = run[0], run[-1]
    if _siblings(run):
        if rest and first.parent and len(first.parent.children) == 3:
            return first.index == 0  # in a triplet, as in compound time, the last two stay apart
        return dots <= 1 or bool(first.parent and first.parent.equal)
    if first.parent and _dots_follow(run):
        return first.parent.equal
    if last.parent and _dots_follow(run[::-1]):
        # After three beats, a negative dot would make 3/4 look like 6/8.
        halves = in_tuplet or last.parent.halved
        visible = style.syncopes_hide_beats or last.parent.in_beat or _starts_beat(first)
        return halves and visible and dots <= dot_limit(style, rest, negative=True)
    return (style.syncopes_for_pauses or not rest) and _is_syncope(run, style)


def _is_rest(run: Sequence[Node], dots: int, style: Style) -> bool:
    first, parent = run[0], run[0].parent
    if parent and _siblings(run):
        aligned = is_power_of_two(len(run)) and first.index % len(run) == 0 and parent.equal
        # Two of three only merge inside a beat: 3/4 has no half rest.
        return aligned and (len(parent.children) != 3 or (parent.in_beat and first.written < QUARTER))
    if parent and _dots_follow(run):
        return parent.halved and parent.written <= QUARTER
    return style.syncopes_for_pauses and _is_syncope(run, style)


def _siblings(run: Sequence[Node]) -> bool:
    """A run that starts and ends on children of one node holds all the children between them."""
    return run[0].parent is run[-1].parent


def _dots_follow(run: Sequence[Node]) -> bool:
    """One or more equal siblings, then halves and halves of halves."""
    return all(
        (large.parent is small.parent is run[0].parent and large.written == small.written)
        or is_half_of_sibling(small, large)
        for large, small in pairwise(run)
    )


def _starts_beat(node: Node) -> bool:
    return node.index == 0 or not (node.parent and node.parent.in_beat)


def _is_syncope(run: Sequence[Node], style: Style) -> bool:
    """A syncope or hemiola, or the dotted part of one."""
    whole = _with_whole_halves(*run) if len(run) == 2 else run
    closed = closed_pattern(whole, style)
    if not (closed and closed.allowed and closed.above.equal):
        return False
    if tuple(whole) != tuple(run) and not (closed.hemiola or style.dots_inside_syncopes):
        return False
    return style.syncopes_hide_beats or closed.above.in_beat


def _with_whole_halves(first: Node, second: Node) -> Sequence[Node]:
    """The syncope of which these two nodes would be the dotted part."""
    if second.parent and second.parent.halved and first.written == 2 * second.written:
        return first, second.parent
    if first.parent and first.parent.halved and second.written == 2 * first.written:
        return first.parent, second
    return first, second
