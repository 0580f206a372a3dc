"""Where a bracket may stand: on a node of the tree, or on a run of beats or siblings."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from math import gcd, lcm
from operator import attrgetter
from typing import NamedTuple

from ....meter.tree import Node, Tree
from ....music.ticks import QUARTER, odd_part, odd_primes
from .cost import LARGEST_READABLE
from .frame import Frame

REACH = 3  # places at which a bracket may start before, or end after, its outermost unforeseen onset
LONGEST_RUN = 64  # unforeseen onsets
FREE_RUN_UNITS = 7  # a run of more units must be a figure of its own, from onset to onset
FINEST_HALVED = 2**16  # ticks; shorter nodes are left room for the halvings inside their brackets
_start = attrgetter("start")


class BracketSpan(NamedTuple):
    start: int
    end: int
    written: int
    node: Node | None  # None for a run
    inside: range  # the indices of the frame's points
    shares: list[int]  # their denominators, as fractions of the span


def node_span(frame: Frame, node: Node) -> BracketSpan:
    inside = frame.inside(node.start, node.end)
    return BracketSpan(node.start, node.end, node.written, node, inside, frame.shares(node.start, node.end, inside))


def nodes_with_foreign(frame: Frame, leaves_only: bool) -> Iterator[BracketSpan]:
    """The nodes with an unforeseen onset inside, down to where halving stops simplifying them."""
    pending = [(frame.tree.root, frame.foreign)]
    if frame.depth:  # a bracket is not divided anew as a whole
        pending = _children_with(frame, frame.tree.root, frame.foreign)
    while pending:
        node, foreign = pending.pop()
        if node.leaf or not leaves_only:
            span = node_span(frame, node)
            yield span
            if node.leaf and not _halving_helps(frame, span, foreign):
                continue
        pending += _children_with(frame, node, foreign)


def _children_with(frame: Frame, node: Node, foreign: list[int]) -> list[tuple[Node, list[int]]]:
    found: list[tuple[Node, list[int]]] = []
    end = 0
    for index in foreign:
        if frame.points[index] > end:
            found.append((node.child_at(frame.points[index] // frame.scale), []))
            end = found[-1][0].end * frame.scale
        found[-1][1].append(index)
    return found


def _halving_helps(frame: Frame, span: BracketSpan, foreign: list[int]) -> bool:
    """It does if it makes a denominator smaller, may separate different factors, or reaches the quarters."""
    if span.written < FINEST_HALVED:
        return False
    if span.written >= 2 * QUARTER and not frame.depth:
        return True
    first, last = (span.shares[index - span.inside.start] for index in (foreign[0], foreign[-1]))
    return lcm(*span.shares) % 2 == 0 or gcd(first, last) == 1


def runs(frame: Frame) -> Iterator[BracketSpan]:
    """Spans from the event before one unforeseen onset to the event after the same or a later one.

    The triplet of `4 3:2{ 4 4 4 } 4` stands on one.
    """
    edges = {event: _edges(frame, event) for event in {*frame.foreign, *[index - 1 for index in frame.foreign]}}
    scale, whole = frame.scale, frame.tree.root.end
    for first, last, flat in _stretches_of_foreign(frame, edges):
        inside = range(first, last + 1)
        figure = frame.points[first - 1], frame.points[last + 1]
        for start in edges[first - 1][-REACH:]:
            for end in edges[last][:REACH]:
                longest = FREE_RUN_UNITS
                if flat and (start * scale, end * scale) == figure:
                    longest = LARGEST_READABLE
                if odd_part(end - start) <= longest and end - start < whole:
                    yield BracketSpan(start, end, end - start, None, inside, frame.shares(start, end, inside))


def _stretches_of_foreign(frame: Frame, edges: dict[int, list[int]]) -> Iterator[tuple[int, int, bool]]:
    """The first and last index of onsets that belong together, and whether one bracket can hold them all.

    If not, which is tried only in a bar, those that need two have a factor in common. A struck beat parts them.
    """
    foreign, points, scale = frame.foreign, frame.points, frame.scale
    factors = [odd_part(scale // gcd(points[index], scale)) for index in foreign]
    for first, index in enumerate(foreign):
        if not edges[index - 1]:
            continue
        together, shared = 1, factors[first]
        for last in range(first, min(len(foreign), first + LONGEST_RUN)):
            if last > first and frame.struck(range(foreign[last - 1] + 1, foreign[last])):
                break
            together = lcm(together, factors[last])
            if len(odd_primes(factors[last])) > 1:
                shared = gcd(shared, factors[last])
            flat = together <= LARGEST_READABLE
            if not flat and (frame.depth or shared == 1):
                break
            if edges[foreign[last]] and (flat or gcd(shared, factors[last]) > 1):
                yield index, foreign[last], flat


def _edges(frame: Frame, event: int) -> list[int]:
    """Where a bracket could start or end during this event: at its own plain ends, and between leaves."""
    start, end, scale = frame.points[event], frame.points[event + 1], frame.scale
    leaves = frame.tree.leaves
    first, last = bisect_right(leaves, start // scale, key=_start), bisect_left(leaves, -(-end // scale), key=_start)
    edges = [leaf.start for leaf in leaves[first:last]]
    if start % scale == 0:
        edges.insert(0, start // scale)
    if end % scale == 0:
        edges.append(end // scale)
    return edges


@lru_cache(maxsize=256)
def odd_nodes(tree: Tree) -> list[Node]:
    """The nodes of three, five, seven or nine units that do not halve."""
    found = []
    pending = [tree.root]
    while pending:
        node = pending.pop()
        if not node.leaf:
            pending += node.children
            plain = all(child.brackets == node.brackets for child in node.children)
            if plain and odd_part(node.written) in (3, 5, 7, 9) and not node.halved:
                found.append(node)
    return found
