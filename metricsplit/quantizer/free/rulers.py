"""The places that a bar offers to an edge: on the meter's own tree, or inside a bracket.

Ticks here are those of the engine's tree times FINER, so that the places in every bracket are integers too.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import lcm
from typing import NamedTuple

from ...meter.tree import Node, Tree, tuplet_tree
from ...music.ticks import QUARTER, odd_part
from ..settings import LARGEST_TUPLET

FINER = lcm(*range(1, LARGEST_TUPLET + 1, 2))
HALVINGS_IN_A_BRACKET = 2  # what is finer belongs in a shorter bracket
LONGEST_RUN = 4  # siblings under one bracket
FEW_PLACES, MANY_PLACES = 3, 32  # on each side of an edge


class EdgeTarget(NamedTuple):
    """An edge and its window, in the ticks of one bar."""

    exact: int
    earliest: int
    latest: int
    wish: int | None
    unit: int  # places this far apart are sure to serve it
    after: int
    silent: bool


class Subdivision(NamedTuple):
    """A stretch of the bar in equal `parts`, under a bracket."""

    start: int
    end: int
    parts: int


class Ruler:
    """A tree laid over the ticks from `start` to `end`. No two of its places are closer than `finest`."""

    def __init__(self, tree: Tree, start: int, end: int, finest: int) -> None:
        self.tree, self.start, self.end, self._finest = tree, start, end, finest
        self._places: dict[EdgeTarget, list[int]] = {}

    def tree_tick(self, tick: int) -> int:
        return (tick - self.start) * self.tree.root.end // (self.end - self.start)

    def _tick(self, tree_tick: int) -> int:
        return self.start + tree_tick * (self.end - self.start) // self.tree.root.end

    def _length(self, node: Node) -> int:
        return self._tick(node.end) - self._tick(node.start)

    def places(self, target: EdgeTarget) -> list[int]:
        """Those in its window that are worth trying: on each level of the tree, the nearest on both sides."""
        if target not in self._places:
            found = set(self._candidates(target))
            self._places[target] = sorted(at for at in found if target.earliest <= at <= target.latest)
        return self._places[target]

    def _candidates(self, target: EdgeTarget) -> Iterator[int]:
        node = self.tree.root
        for node in self._path(target.exact, target.unit):
            yield self._tick(node.start)
            yield self._tick(node.end)
        if target.wish is not None:
            *_, finest = self._path(target.wish, unit=0)
            if self._tick(finest.start) == target.wish:
                yield target.wish
        yield from self._neighbours(node, target)

    def _path(self, tick: int, unit: int) -> Iterator[Node]:
        """The nodes around a tick, from the root down to one that is no longer than `unit`, or cannot be divided."""
        node = self.tree.root
        inside = min(max(self.tree_tick(tick), 0), node.end - 1)
        yield node
        while not (node.leaf and self._length(node) <= unit) and self._divides(node):
            node = node.child_at(inside)
            yield node

    def _divides(self, node: Node) -> bool:
        if node.leaf:
            return self._length(node) >= 2 * self._finest
        return all(self._length(child) >= self._finest for child in node.children)

    def _neighbours(self, node: Node, target: EdgeTarget) -> Iterator[int]:
        """More places as fine as this node, since notes that crowd each other cannot all have the nearest."""
        reach = FEW_PLACES
        if self._length(node) > target.unit:  # the shortest value is in the way
            reach = MANY_PLACES
        earlier, later = self._tick(node.start), self._tick(node.end)
        for _ in range(reach - 1):
            if earlier > max(self.start, target.earliest):
                *_, last = self._path(earlier - self._finest // 2, self._length(node))
                yield (earlier := self._tick(last.start))
            if later < min(self.end, target.latest):
                *_, last = self._path(later, self._length(node))
                yield (later := self._tick(last.end))


def bar_ruler(tree: Tree, shortest: int) -> Ruler:
    return Ruler(tree, 0, tree.root.end * FINER, shortest)


def figure_ruler(figure: Subdivision, shortest: int) -> Ruler:
    """The engine counts the symbols in a bracket alike whatever its unit is, so eighths serve for all."""
    part = (figure.end - figure.start) // figure.parts
    finest = max(shortest, part >> HALVINGS_IN_A_BRACKET)
    return Ruler(tuplet_tree(figure.parts, QUARTER // 2), figure.start, figure.end, finest)


def figures(tree: Tree, targets: Sequence[EdgeTarget], tuplets: frozenset[int], shortest: int) -> list[Subdivision]:
    """The brackets that could hold any of these targets."""
    found = []
    for start, end in sorted(set(_spans(tree.root, targets))):
        for count in _counts(odd_part((end - start) // FINER), tuplets):
            if end - start >= count * shortest:
                found.append(Subdivision(start, end, count))
    return found


def _spans(node: Node, targets: Sequence[EdgeTarget]) -> Iterator[tuple[int, int]]:
    """A bracket stands on a node or on a run of siblings: a bar, a beat, half a beat, two beats of 3/4.

    None need be so short that even its thirds are finer than any target asks for.
    """
    start, end = node.start * FINER, node.end * FINER
    inside = [target for target in targets if target.earliest < end and target.latest > start]
    if not inside or (node.leaf and end - start < 2 * min(target.unit for target in inside)):
        return
    yield start, end
    for first, last in combinations(node.children[: 2 * LONGEST_RUN], 2):
        if last.index - first.index < LONGEST_RUN:
            yield first.start * FINER, last.end * FINER
    for child in node.children:
        yield from _spans(child, inside)


def _counts(natural: int, tuplets: frozenset[int]) -> list[int]:
    """For a span of so many plain parts: 3, 5, 6 or 7 in a quarter, and 2, 4, 5 or 7 in a dotted quarter."""
    if natural == 1:
        counts = [count for count in sorted(tuplets) if count > 1]
        if 3 in tuplets:
            counts.append(6)
        return counts
    if natural == 3:
        counts = [count for count in sorted(tuplets) if count > 1 and count % 3]
        if 1 in tuplets:
            counts += [2, 4]
        return counts
    return []
