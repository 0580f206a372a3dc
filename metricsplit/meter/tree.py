"""The metric tree: nodes with their positions, written values and essential brackets (Ph-Mt, third step of 2.4)."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from math import lcm, prod
from operator import attrgetter
from typing import NamedTuple

from ..music.ticks import WHOLE, is_power_of_two, odd_part
from ..text import limits
from .conventional import shape_of
from .shape import Shape
from .signature import Meter

KEPT_HALVES = WHOLE >> 8  # finer halves are rebuilt on demand, so that a tree stays bounded
LONGEST_BEAT = Fraction(3, 8)
_start = attrgetter("start")


class Essential(NamedTuple):
    """A bracket without which a chain of equal siblings could not be written. `unit` is in written ticks."""

    start: int
    end: int
    actual: int
    normal: int
    unit: int


class Node:
    """A stretch of the bar. `start` and `end` are in the ticks of its tree, `written` in those of WHOLE."""

    __slots__ = (
        "_children",
        "brackets",
        "end",
        "equal",
        "in_beat",
        "index",
        "leaf",
        "level",
        "parent",
        "start",
        "written",
    )

    def __init__(
        self, parent: "Node | None", index: int, start: int, end: int, written: int, brackets: tuple[Essential, ...]
    ) -> None:
        self.parent = parent
        self.index = index
        self.start = start
        self.end = end
        self.written = written
        self.brackets = brackets
        self.level: int = parent.level + 1 if parent else 0
        self.in_beat: bool = parent.in_beat if parent else False  # a beat, or part of one
        self.leaf = True  # of the specified tree, or below one
        self.equal = True  # its children are equally long
        self._children: tuple[Node, ...] = ()

    @property
    def children(self) -> "tuple[Node, ...]":
        if self._children:
            return self._children
        if self.written & 1:
            raise limits.HALVINGS.error()
        middle, half = (self.start + self.end) // 2, self.written // 2
        halves = (
            Node(self, 0, self.start, middle, half, self.brackets),
            Node(self, 1, middle, self.end, half, self.brackets),
        )
        if half >= KEPT_HALVES:
            self._children = halves
        return halves

    @property
    def halved(self) -> bool:
        return self.leaf or (self.equal and len(self._children) == 2)

    def child_at(self, tick: int) -> "Node":
        children = self.children
        return children[bisect_right(children, tick, key=_start) - 1]


class Tree:
    """A shape placed in time, without its alternatives. `in_tuplet` marks the inside of a planned bracket."""

    def __init__(self, shape: Shape, nearest_ratio: bool = False, in_tuplet: bool = False) -> None:
        self.shape = shape
        self.in_tuplet = in_tuplet
        self._nearest_ratio = nearest_ratio
        shapes = list(_walk(shape))
        limits.HALVINGS.check(max((d := each.length.denominator) // odd_part(d) for each in shapes).bit_length() - 1)
        self.resolution = WHOLE * lcm(*{odd_part(each.length.denominator) for each in shapes})
        self.has_alternatives = any(each.alternatives for each in shapes)
        self.has_brackets = self.resolution != WHOLE
        [self.root] = self._place(None, (shape,), 0)
        self.leaves = tuple(_leaves(self.root))
        self.pulses = frozenset(leaf.start for leaf in self.leaves)
        all_beats = list(beats(self.root))
        self.beat_edges = (*(beat.start for beat in all_beats), self.root.end)
        self.dotted_beat = _dotted_beat(all_beats)
        self.has_every_tick = all(is_power_of_two(leaf.end - leaf.start) for leaf in self.leaves)

    def _place(self, parent: Node | None, shapes: tuple[Shape, ...], start: int) -> tuple[Node, ...]:
        """Nodes for these shapes, as the children of `parent`."""
        nodes: list[Node] = []
        for length, equals in groupby(shapes, key=attrgetter("length")):
            chain = list(equals)
            ticks = length.numerator * self.resolution // length.denominator
            brackets, written = self._brackets(parent.brackets if parent else (), length, len(chain), start)
            for shape in chain:
                node = Node(parent, len(nodes), start, start + ticks, written, brackets)
                node.in_beat = node.in_beat or _is_beat(shape)
                nodes.append(self._divided(node, shape))
                start += ticks
        return tuple(nodes)

    def _divided(self, node: Node, shape: Shape) -> Node:
        if shape.children:
            node._children = children = self._place(node, shape.children, node.start)
            node.leaf = False
            node.equal = len({child.end - child.start for child in children}) == 1
        return node

    def alternative(self, node: Node, shape: Shape) -> Node:
        """A node in the place of this one, divided another way."""
        return self._divided(Node(node.parent, node.index, node.start, node.end, node.written, node.brackets), shape)

    def _brackets(
        self, around: tuple[Essential, ...], length: Fraction, count: int, start: int
    ) -> tuple[tuple[Essential, ...], int]:
        """The brackets over a chain of equal siblings, and the written value of each sibling."""
        odd = odd_part(length.denominator)
        # A child can lack a factor that its parent needs, as the 1/4 in 1/4+1/12. It stands outside that bracket.
        while odd % prod(bracket.actual for bracket in around):
            around = around[:-1]
        actual = odd // prod(bracket.actual for bracket in around)
        normal = normal_for(actual, self._nearest_ratio)
        divisor = length.denominator // odd * normal * prod(bracket.normal for bracket in around)
        written, lost = divmod(length.numerator * WHOLE, divisor)
        if lost:
            raise limits.HALVINGS.error()
        if actual == 1:
            return around, written
        end = start + count * length.numerator * self.resolution // length.denominator
        return (*around, Essential(start, end, actual, normal, bracket_unit(count * written, actual))), written

    def leaf_at(self, tick: int) -> Node:
        return self.leaves[bisect_right(self.leaves, tick, key=_start) - 1]

    def has(self, tick: int) -> bool:
        """Does halving the leaves ever reach this point?"""
        if self.has_every_tick:
            return True
        leaf = self.leaf_at(tick)
        return (tick - leaf.start) % odd_part(leaf.end - leaf.start) == 0

    def straddles_a_beat(self, start: int, end: int) -> bool:
        """Does a beat fall between these points, one of which is itself off the beat?"""
        edges = self.beat_edges
        following = bisect_right(edges, start)
        if edges[following] >= end:
            return False
        return edges[following - 1] != start or edges[bisect_left(edges, end)] != end

    def node_at(self, tick: int) -> Node:
        """The highest node that starts at this point of the tree."""
        node = self.root
        while node.start != tick:
            node = node.child_at(tick)
        return node

    def cover(self, start: int, end: int) -> list[Node]:
        """The fewest nodes that make up the time between two points of the tree (the initial coverage, 2.6)."""
        found: list[Node] = []
        pending = [self.root]
        while pending:
            node = pending.pop()
            if start <= node.start and node.end <= end:
                found.append(node)
            else:
                children = node.children
                if len(children) > 8:
                    first = max(0, bisect_right(children, start, key=_start) - 1)
                    children = children[first : bisect_right(children, end, key=_start)]
                pending += [child for child in reversed(children) if child.start < end and child.end > start]
        return found


def _is_beat(shape: Shape) -> bool:
    if shape.beat is None:
        return shape.length <= LONGEST_BEAT
    return shape.beat


def _dotted_beat(beats: list[Node]) -> int:
    """The written value of the beat in compound time, and 0 in any other."""
    first = beats[0].written
    if odd_part(first) == 3 and all(beat.written == first for beat in beats):
        return first
    return 0


def _walk(shape: Shape) -> Iterator[Shape]:
    yield shape
    for other, _ in groupby(shape.children + shape.alternatives):  # equal siblings count once
        yield from _walk(other)


def _leaves(node: Node) -> Iterator[Node]:
    if node.leaf:
        yield node
    else:
        for child in node.children:
            yield from _leaves(child)


def beats(node: Node) -> Iterator[Node]:
    if node.in_beat or node.leaf:
        yield node
    else:
        for child in node.children:
            yield from beats(child)


def normal_for(actual: int, nearest: bool) -> int:
    """The power of two in a bracket's ratio: the one below, or the nearest (3:2, 7:8)."""
    below = 1 << (actual.bit_length() - 1)
    if nearest and 2 * actual > 3 * below:
        return 2 * below
    return below


def bracket_unit(written: int, actual: int) -> int:
    """The value that a bracket over these written ticks counts, also when it is incomplete."""
    if written % actual == 0:
        return written // actual
    return written // odd_part(written)


@lru_cache(maxsize=256)
def tree_of(meter: Meter, nearest_ratio: bool = False) -> Tree:
    return Tree(shape_of(meter), nearest_ratio)


@lru_cache(maxsize=256)
def tuplet_tree(actual: int, unit: int) -> Tree:
    """The inside of a bracket: `actual` equal siblings, in written time."""
    length = Fraction(unit, WHOLE)
    return Tree(Shape(actual * length, (Shape(length),) * actual, beat=True), in_tuplet=True)


@lru_cache(maxsize=256)
def beat_lengths(meter: Meter) -> tuple[Fraction, ...]:
    tree = tree_of(meter)
    return tuple(Fraction(beat.end - beat.start, tree.resolution) for beat in beats(tree.root))
