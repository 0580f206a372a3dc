"""Which nodes of an event become one note, as an engraver decides it.

The merges are the report's (2.10), with stricter rules for rests. They are not applied by priority: of all
the ways to apply them, the one with the fewest symbols wins. That settles the conflicts of 2.14 and lets a
syncope be part of a longer note.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...meter.tree import Node
from ...music.ticks import QUARTER, dots, is_power_of_two
from ...style import Style
from .report.merge import Group
from .symbols import writable_parts
from .syncopes import closed_pattern, dot_limit, is_half_of_sibling, may_join

LONGEST_MERGE = 64  # nodes


class _Cutting(NamedTuple):
    """A way to write the nodes from one of them to the last. The least is the best."""

    symbols: int
    levels: int  # of its cuts, summed: the strongest points are best
    nodes_left: int  # after its first note: a long first note is best


def fewest(nodes: Sequence[Node], rest: bool, in_tuplet: bool, style: Style) -> list[Group]:
    nodes = writable_nodes(nodes, rest, style)
    count = len(nodes)
    if count == 1:
        return [nodes]
    best = {count: _Cutting(symbols=0, levels=0, nodes_left=0)}
    for start in reversed(range(count)):
        level = _level_at(nodes[start])
        ends = note_ends(nodes, start, rest, in_tuplet, style)
        best[start] = min(_Cutting(best[end].symbols + 1, best[end].levels + level, count - end) for end in ends)
    groups: list[Group] = []
    start = 0
    while start < count:
        end = count - best[start].nodes_left
        groups.append(nodes[start:end])
        start = end
    return groups


def writable_nodes(nodes: Sequence[Node], rest: bool, style: Style) -> list[Node]:
    """A node that no symbol can write, or only one that would hide unequal groups, gives way to its children."""
    limit = dot_limit(style, rest)
    parts = [part for node in nodes for part in writable_parts(node, limit, style.max_childs_to_print)]
    if rest:
        return [beat for part in parts for beat in _without_dotted_rest(part)]
    return parts


def _without_dotted_rest(node: Node) -> Sequence[Node]:
    if _is_group_of_three_beats(node):
        return node.children
    return (node,)


def _level_at(node: Node) -> int:
    """The level of the highest node that starts with this one."""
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
        if count is None or count > dot_limit(style, rest):
            continue
        run = nodes[start : end + 1]
        if rest and not in_tuplet:
            if _is_rest(run, style):
                yield end + 1
        elif _is_note(run, count, style, rest=rest, in_tuplet=in_tuplet):
            yield end + 1


def _is_note(run: Sequence[Node], dots: int, style: Style, *, rest: bool, in_tuplet: bool) -> bool:
    """Siblings, a dotted value either way round, or a syncope. Rests in a bracket follow these rules too."""
    first, last = run[0], run[-1]
    if first.parent and _siblings(run):
        if rest and _hides_pulse_of_bracket(run, first.parent):
            return False
        return dots <= 1 or first.parent.equal  # two dots would hide unequal groups
    if first.parent and _dots_follow(run):
        return first.parent.equal
    if last.parent and _dots_follow(run[::-1]):
        return _may_have_negative_dots(run, in_tuplet, style) and dots <= dot_limit(style, rest, negative=True)
    return (style.syncopes_for_pauses or not rest) and _is_syncope(run, style)


def _hides_pulse_of_bracket(run: Sequence[Node], bracket: Node) -> bool:
    """Each silent unit of a triplet has its rest, `3:2{ r8 r8 8 }`, and a quadruplet shows its middle."""
    units = len(bracket.children)
    if units == 3:
        return True
    return units == 4 and run[0].index == 1


def _may_have_negative_dots(run: Sequence[Node], in_tuplet: bool, style: Style) -> bool:
    """`8 4. 2` in 4/4, with the dot's share first. Not among three beats: `4. 4.` would make 3/4 look like 6/8."""
    parent = run[-1].parent
    assert parent
    halves = in_tuplet or parent.halved
    return halves and (style.syncopes_hide_beats or parent.in_beat or _starts_beat(run[0]))


def _is_rest(run: Sequence[Node], style: Style) -> bool:
    """Rests are stricter than notes. They are dotted only within a quarter: `r8. 16`, but `r4 r8 8`."""
    parent = run[0].parent
    if parent and _siblings(run):
        return _is_aligned_rest(run, parent)
    if parent and _dots_follow(run):
        return parent.halved and parent.written <= QUARTER
    return style.syncopes_for_pauses and _is_syncope(run, style)


def _is_aligned_rest(run: Sequence[Node], parent: Node) -> bool:
    """Silent siblings merge in twos and fours from the first. Two of three seldom do.

    A beat of 6/8 may be `r4 8`, but 3/4 has no half rest: `r4 r4 4`.
    """
    first = run[0]
    if not (parent.equal and is_power_of_two(len(run)) and first.index % len(run) == 0):
        return False
    if len(parent.children) != 3 or _is_group_of_three_beats(parent):
        return True
    return parent.in_beat and first.written < QUARTER


def _is_group_of_three_beats(node: Node) -> bool:
    """The three of 5/4. Its rests are those of simple time, with no dot, and it cannot be mistaken for 6/8: `r2 r4`."""
    if node.leaf or node.in_beat or not node.parent or node.parent.equal:
        return False
    return len(node.children) == 3 and node.children[0].leaf


def _siblings(run: Sequence[Node]) -> bool:
    """A run that starts and ends on children of one node holds all the children between them."""
    return run[0].parent is run[-1].parent


def _dots_follow(run: Sequence[Node]) -> bool:
    """One or more equal siblings, then halves and halves of halves: the `2..` of `2.. 8`."""
    return all(
        (large.parent is small.parent is run[0].parent and large.written == small.written)
        or is_half_of_sibling(small, large)
        for large, small in pairwise(run)
    )


def _starts_beat(node: Node) -> bool:
    return node.index == 0 or not (node.parent and node.parent.in_beat)


def _is_syncope(run: Sequence[Node], style: Style) -> bool:
    """A syncope, as in `8 4 8` and `4 2 4`, or a hemiola, or the dotted part of either."""
    whole = run
    if len(run) == 2:
        whole = _with_whole_halves(*run)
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
