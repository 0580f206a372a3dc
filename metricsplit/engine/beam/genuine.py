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
    straddling: bool = False  # the bracket that starts or ends here lies across a beat


BAR_LINE = Joint(0, 0)


@lru_cache(maxsize=2**14)
def joint_at(tree: Tree, tick: int, both_sides: bool) -> Joint:
    """Two siblings are joined by the beams that both would have as notes: two eighths by one, two quarters by none."""
    if tick in (0, tree.root.end) or not tree.has(tick):
        return BAR_LINE
    node = tree.node_at(tick)
    assert node.parent
    earlier, later = flags(node.parent.children[node.index - 1].written), flags(node.written)
    beams = min(earlier, later)
    before = 0
    if node.index == 1 or both_sides:
        before = earlier - beams
    return Joint(node.level, beams, before, later - beams, node)


def joints(tree: Tree, items: Sequence[Item], start: Fraction, both_sides: bool) -> list[Joint]:
    """One joint before each symbol, and one after the last. The items begin at `start` in the bar."""
    walk = _Walk(tree, both_sides, _scale(items))
    time = start.numerator * tree.resolution * walk.scale // start.denominator
    walk.through(items, time, _Inside(speed=tree.resolution // WHOLE * walk.scale))
    return [BAR_LINE, *walk.found, BAR_LINE]


class _Inside(NamedTuple):
    """The bar, or the bracket, that the walk is in."""

    speed: int  # steps in one written tick
    depth: int = 0  # brackets around the items
    factor: int = 1  # the product of their numbers
    unit: int = 0  # of the innermost one, in written ticks
    level: int = 0  # of the joints between those units


class _Walk:
    """Collects the joints between symbols. Its time is counted in steps, `scale` of them to a tick of the tree."""

    def __init__(self, tree: Tree, both_sides: bool, scale: int) -> None:
        self.tree, self.both_sides, self.scale = tree, both_sides, scale
        self.found: list[Joint] = []

    def through(self, items: Sequence[Item], start: int, inside: _Inside) -> int:
        """Returns the time at which the items end."""
        time, after_bracket, after_straddling = start, False, False
        for index, item in enumerate(items):
            straddling = not isinstance(item, Symbol) and self._straddles(item, time, inside)
            if index:
                joint = self._joint(time, start, inside)
                edge = after_bracket or not isinstance(item, Symbol)
                if edge or inside.depth:
                    joint = joint._replace(depth=inside.depth, edge=edge, straddling=straddling or after_straddling)
                self.found.append(joint)
            after_straddling = straddling
            if isinstance(item, Symbol):
                time += symbol_ticks(item.log, item.dots) * inside.speed
                after_bracket = False
            else:
                time = self.through(item.items, time, self._entered(item, time, inside))
                after_bracket = True
        return time

    def _joint(self, time: int, start: int, inside: _Inside) -> Joint:
        """Inside a bracket, the tree only counts if that bracket is the tree's own."""
        if time % self.scale == 0 and (inside.factor == 1 or self.tree.has_brackets):
            joint = joint_at(self.tree, time // self.scale, self.both_sides)
            if inside.factor == 1 or _lies_under(joint.node, inside.factor):
                return joint
        if inside.depth:
            return _in_bracket((time - start) // inside.speed, inside.unit, inside.level)
        return BAR_LINE

    def _straddles(self, bracket: Bracket, time: int, inside: _Inside) -> bool:
        if inside.depth or self.tree.has_brackets:
            return False
        start = time // self.scale
        end = start + bracket.normal * bracket.unit.numerator * WHOLE // bracket.unit.denominator
        return end <= self.tree.root.end and self.tree.straddles_a_beat(start, end)

    def _entered(self, bracket: Bracket, time: int, outer: _Inside) -> _Inside:
        unit = bracket.unit.numerator * WHOLE // bracket.unit.denominator
        if outer.depth:
            level = outer.level + 1
        else:
            level = _level_below(self.tree, time // self.scale, unit * bracket.normal)
        speed = outer.speed * bracket.normal // bracket.actual
        return _Inside(speed, outer.depth + 1, outer.factor * bracket.actual, unit, level)


def _lies_under(node: Node | None, factor: int) -> bool:
    """Whether the tree's own brackets over this node divide by that factor."""
    return node is not None and prod(bracket.actual for bracket in node.brackets) % factor == 0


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
