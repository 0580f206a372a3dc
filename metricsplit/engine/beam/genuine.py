"""Genuine beams: what the metric tree alone puts between two neighbouring stems (2.1).

Beams belong to the joints between nodes, not to the nodes. A merged note lies between two of those joints
and takes its left side from one and its right side from the other, which is the transfer of 2.3 for dots,
syncopes, hemiolas and siblings alike.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm, prod
from typing import NamedTuple

from ...meter.tree import Node, Tree
from ...music.ticks import WHOLE, flags, symbol_ticks
from ...score import Bracket, Item, Symbol


class Joint(NamedTuple):
    """The meeting of two siblings on a `level` of the tree; a bar line is on level 0."""

    level: int
    beams: int
    before: int = 0  # beamlets that the earlier sibling needs beyond `beams`
    after: int = 0
    node: Node | None = None  # the later sibling, unless the joint is one of a bracket's own
    depth: int = 0  # brackets around it
    edge: bool = False  # a bracket starts or ends here
    full: bool = False  # draw every beam that both stems have
    forced: bool = False  # by a mark


BAR_LINE = Joint(0, 0)


@lru_cache(maxsize=2**14)
def joint_at(tree: Tree, tick: int, both_sides: bool) -> Joint:
    if tick in (0, tree.root.end) or not tree.has(tick):
        return BAR_LINE
    node = tree.node_at(tick)
    assert node.parent
    earlier, later = flags(node.parent.children[node.index - 1].written), flags(node.written)
    beams = min(earlier, later)
    before = earlier - beams if node.index == 1 or both_sides else 0
    return Joint(node.level, beams, before, later - beams, node)


def joints(tree: Tree, items: Sequence[Item], start: Fraction, both_sides: bool) -> list[Joint]:
    """One joint before each symbol, and one after the last. The items begin at `start` in the bar."""
    scale = _scale(items)
    per_tick = tree.resolution // WHOLE * scale
    found: list[Joint] = []

    def in_tree(time: int, factor: int) -> Joint | None:
        """Inside a bracket, the tree only counts if that bracket is the tree's own."""
        if time % scale or (factor > 1 and not tree.has_brackets):
            return None
        joint = joint_at(tree, time // scale, both_sides)
        own = factor == 1 or (joint.node and prod(bracket.actual for bracket in joint.node.brackets) % factor == 0)
        return joint if own else None

    def walk(items: Sequence[Item], time: int, speed: int, factor: int, unit: int, level: int, depth: int) -> int:
        written, edge = 0, False
        for index, item in enumerate(items):
            if index:
                joint = in_tree(time, factor) or (_in_bracket(written, unit, level) if depth else BAR_LINE)
                edge = edge or not isinstance(item, Symbol)
                found.append(joint._replace(depth=depth, edge=edge) if edge or depth else joint)
            if isinstance(item, Symbol):
                end, edge = time + symbol_ticks(item.log, item.dots) * speed, False
            else:
                inner_unit = item.unit.numerator * WHOLE // item.unit.denominator
                inner = (speed * item.normal // item.actual, factor * item.actual, inner_unit)
                inner_level = level + 1 if depth else _level_below(tree, time // scale, inner_unit * item.normal)
                end, edge = walk(item.items, time, *inner, inner_level, depth + 1), True
            written += (end - time) // speed
            time = end
        return time

    found.append(BAR_LINE)
    walk(items, start.numerator * tree.resolution * scale // start.denominator, per_tick, 1, 0, 0, 0)
    found.append(BAR_LINE)
    return found


def sibling_range(joints: Sequence[Joint], index: int) -> tuple[int, int]:
    """The range of the symbols in the two siblings that meet at this joint."""
    return node_range(joints, index, joints[index].level)


def node_range(joints: Sequence[Joint], index: int, level: int) -> tuple[int, int]:
    """The range of the symbols on both sides of this joint, as far as the next joints on this level or above."""
    first, last = index - 1, index + 1
    while first and joints[first].level > level:
        first -= 1
    while last < len(joints) - 1 and joints[last].level > level:
        last += 1
    return first, last


def _scale(items: Sequence[Item]) -> int:
    """A number of steps per tick in which every symbol has a whole length."""
    return lcm(*[item.actual * _scale(item.items) for item in items if isinstance(item, Bracket)])


@lru_cache(maxsize=4096)
def _in_bracket(offset: int, unit: int, level: int) -> Joint:
    """The units of a bracket are siblings, and each of them halves."""
    value = gcd(offset, unit)
    return Joint(level + (unit // value).bit_length() - 1, flags(value))


@lru_cache(maxsize=4096)
def _level_below(tree: Tree, tick: int, written: int) -> int:
    """The level of the children of the node that a bracket of this length takes the place of."""
    node = tree.root
    while node.written > written:
        node = node.child_at(tick)
    return node.level + 1
