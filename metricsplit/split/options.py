"""The brackets that the search considers in one frame: where they may stand and what they may divide by."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from .. import limits
from ..arithmetic import is_power_of_two, odd_part, odd_primes
from ..meter.tree import Essential, Node, Tree, tuplet_tree
from ..style import Style
from . import cost
from .cost import LARGEST_READABLE, Cost

REACH = 4  # units by which a bracket may extend beyond its outermost unforeseen onsets


class Frame:
    """A bar, or the inside of a bracket. Its onsets are `points[i] / scale` in the ticks of `tree`."""

    __slots__ = ("depth", "foreign", "points", "rests", "scale", "tree")

    def __init__(self, tree: Tree, points: list[int], scale: int, rests: tuple[bool, ...], depth: int) -> None:
        self.tree, self.points, self.scale, self.rests, self.depth = tree, points, scale, rests, depth
        # The indices of the points that the tree lacks; each must end up inside a bracket.
        self.foreign = [i for i, point in enumerate(points) if point % scale or not tree.has(point // scale)]

    def event_at(self, tick: int) -> int:
        return bisect_right(self.points, tick * self.scale) - 1

    def inside(self, start: int, end: int) -> range:
        """The indices of the points strictly between two ticks."""
        return range(bisect_right(self.points, start * self.scale), bisect_left(self.points, end * self.scale))


class Option(NamedTuple):
    start: int
    end: int
    actual: int
    normal: int
    unit: int
    around: tuple[Essential, ...]
    cost: Cost
    least_inside: int  # a lower bound on what its contents cost


def inner_frame(frame: Frame, option: Option) -> Frame:
    inside = frame.inside(option.start, option.end)
    origin, written = option.start * frame.scale, option.actual * option.unit
    scale = (option.end - option.start) * frame.scale
    common = gcd(scale, written)
    scale, stretch = scale // common, written // common
    points = [0, *[(frame.points[i] - origin) * stretch for i in inside], written * scale]
    rests = frame.rests[inside.start - 1 : inside.stop]
    return Frame(tuplet_tree(option.actual, option.unit), points, scale, rests, frame.depth + 1)


class Options:
    """Lists the options of frames, and counts the steps that takes against the style's budget."""

    def __init__(self, style: Style, obey: bool) -> None:
        self.style = style
        self.obey = obey  # an explicit tree is divided only below its leaves
        self.steps_left = style.search_budget

    def of(self, frame: Frame) -> list[Option]:
        found = list(self._for_plain_onsets(frame)) if frame.depth == 0 else []
        if frame.foreign:
            nodes = list(self._nodes(frame))
            for node in nodes:
                found += self._over(frame, node.start, node.end, node.written, node)
            if self.style.brackets_over_runs and not frame.tree.has_brackets and (frame.depth or not self.obey):
                taken = {(node.start, node.end) for node in nodes}
                for start, end in self._runs(frame):
                    if (start, end) not in taken:
                        found += self._over(frame, start, end, end - start, None)
        return sorted(found, key=lambda option: option.start)

    def _nodes(self, frame: Frame) -> Iterator[Node]:
        """The nodes with an unforeseen onset inside, down to where halving stops simplifying them."""
        pending = [(frame.tree.root, 0)]
        while pending:
            node, idle = pending.pop()
            inside = frame.inside(node.start, node.end)
            if bisect_left(frame.foreign, inside.start) == bisect_left(frame.foreign, inside.stop):
                continue
            whole_bracket = frame.depth and node.parent is None
            if node.leaf or (self.steps_left > 0 and not whole_bracket and (frame.depth or not self.obey)):
                yield node
            if node.leaf and len(inside) == 1:
                size = (node.end - node.start) * frame.scale
                idle += size // gcd(frame.points[inside.start] - node.start * frame.scale, size) % 2
            if not node.leaf or (self.steps_left > 0 and idle < 2 and node.written > 2**16):
                pending += [(child, idle) for child in _children_with(node, frame, inside)]

    def _runs(self, frame: Frame) -> Iterator[tuple[int, int]]:
        """Spans from the event before one unforeseen onset to the event after the same or a later one."""
        starts = [_edges(frame, i - 1)[-REACH:] for i in frame.foreign]
        ends = [_edges(frame, i)[:REACH] for i in frame.foreign]
        factors = [odd_part(frame.scale // gcd(frame.points[i], frame.scale)) for i in frame.foreign]
        for first in range(len(factors)):
            together = 1
            for last in range(first, len(factors) if starts[first] else 0):
                together = lcm(together, factors[last])
                if self.steps_left <= 0 or (frame.depth and together > LARGEST_READABLE):
                    break
                self.steps_left -= 1
                for start in starts[first]:
                    for end in ends[last]:
                        if odd_part(end - start) <= 7 and end - start < frame.tree.root.end:
                            yield start, end

    def _over(self, frame: Frame, start: int, end: int, written: int, node: Node | None) -> Iterator[Option]:
        inside = frame.inside(start, end)
        self.steps_left -= len(inside)
        origin, size = start * frame.scale, (end - start) * frame.scale
        shares = [size // gcd(frame.points[i] - origin, size) for i in inside]
        needed = tuple(sorted({shares[i - inside.start] for i in frame.foreign if i in inside}))
        leaf = node is not None and node.leaf
        for actual in _numbers(needed, odd_part(written), leaf, self.style.convenience_brackets, len(shares)):
            nested = any(actual % odd_part(share) for share in shares)
            # Runs inside a bracket must finish the job, or the search would have no bottom.
            if not (nested and frame.depth and node is None):
                yield self._option(frame, start, end, written, node, actual, shares, nested)
                if self.steps_left <= 0:
                    return

    def _option(
        self,
        frame: Frame,
        start: int,
        end: int,
        written: int,
        node: Node | None,
        actual: int,
        shares: list[int],
        nested: bool,
    ) -> Option:
        normal = odd_part(written)
        while 2 * normal <= actual:
            normal *= 2
        if written % normal:
            raise limits.HALVINGS.error()
        brackets = cost.number_cost(actual) + (0 if is_power_of_two(normal) else cost.ODD_RATIO)
        placement = cost.OFF_NODE if node is None else 0
        if is_power_of_two(actual) and not (node and node.in_beat):
            placement += cost.ACROSS_BEATS
        if not (node and node.leaf):
            placement += cost.COVERED_BEAT * _struck_leaves(frame, start, end)
        nesting = cost.NESTED if self.style.nested_tuplets else cost.UNWANTED_NESTING
        subdivision = cost.SUBDIVIDED * sum([actual % share > 0 for share in shares])
        price = Cost(0, brackets, placement, subdivision, nesting if frame.depth else 0)
        least = cost.SYMBOL * (len(shares) + 1) + (cost.BRACKET + nesting if nested else 0)
        return Option(start, end, actual, normal, written // normal, node.brackets if node else (), price, least)

    def _for_plain_onsets(self, frame: Frame) -> Iterator[Option]:
        """Duplets and quadruplets in a node of three or five, and hemiolas over two nodes of three."""
        for node, sixths in _odd_nodes(frame.tree):
            inside = frame.inside(node.start, node.end)
            if not inside:
                continue
            origin, size = node.start * frame.scale, (node.end - node.start) * frame.scale
            shares = [size // gcd(frame.points[i] - origin, size) for i in inside]
            if sixths:
                if self.style.hemiolas and shares.count(3) == 2 and 2 not in shares and _sounds_across(frame, node):
                    price, least = Cost(placement=cost.HEMIOLA), cost.SYMBOL * (len(shares) + 1)
                    yield Option(node.start, node.end, 3, 3, node.written // 3, node.brackets, price, least)
            elif self.style.convenience_brackets and (node.leaf or not self.obey) and lcm(*shares) in (2, 4, 8):
                for actual in _duplets(odd_part(node.written)):
                    yield self._option(frame, node.start, node.end, node.written, node, actual, shares, False)


def _children_with(node: Node, frame: Frame, inside: range) -> list[Node]:
    if len(node.children) <= 4:
        return list(node.children)
    return list(dict.fromkeys(node.child_at(frame.points[i] // frame.scale) for i in inside))


def _edges(frame: Frame, event: int) -> list[int]:
    """Where a bracket could start or end during this event: at its own plain ends, and between leaves."""
    start, end, scale = frame.points[event], frame.points[event + 1], frame.scale
    edges = {point // scale for point in (start, end) if point % scale == 0}
    leaves = frame.tree.leaves
    first = bisect_left(leaves, -(-start // scale), key=_start)
    last = bisect_right(leaves, end // scale, key=_start)
    return sorted(edges.union([leaf.start for leaf in leaves[first:last]]))


def _start(node: Node) -> int:
    return node.start


def _struck_leaves(frame: Frame, start: int, end: int) -> int:
    ticks = [frame.points[i] // frame.scale for i in frame.inside(start, end) if frame.points[i] % frame.scale == 0]
    return sum([frame.tree.leaf_at(tick).start == tick for tick in ticks])


def _sounds_across(frame: Frame, node: Node) -> bool:
    return not frame.rests[frame.event_at((node.start + node.end) // 2)]


@lru_cache(maxsize=256)
def _odd_nodes(tree: Tree) -> list[tuple[Node, bool]]:
    """The nodes of three, five or seven units, each with whether it is two groups of three."""
    found = []
    pending = [tree.root]
    while pending:
        node = pending.pop()
        if node.leaf:
            continue
        pending += node.children
        if odd_part(node.written) in (3, 5, 7) and all(child.brackets == node.brackets for child in node.children):
            thirds = [[third for third in half.children if third.brackets == node.brackets] for half in node.children]
            sixths = node.halved and all(len(each) == 3 for each in thirds) and all(h.equal for h in node.children)
            if sixths or not node.halved:
                found.append((node, sixths))
    return found


def _duplets(units: int) -> tuple[int, ...]:
    return (2, 4) if units == 3 else (4,)


@lru_cache(maxsize=8192)
def _numbers(shares: tuple[int, ...], units: int, leaf: bool, convenience: bool, onsets: int) -> tuple[int, ...]:
    """What to divide a span of `units` (odd) by, given the denominators of its unforeseen onsets.

    A leaf always gets a number, so there is always a spelling. The first is the one to take in a hurry.
    """
    factors = {odd_part(share) for share in shares}
    everything = lcm(*factors)
    numbers = [n for n in range(LARGEST_READABLE - 1, 2, -2) if any(factor % n == 0 for factor in factors)]
    if everything % 3 == 0 and any(share % 6 == 0 for share in shares):
        numbers.append(6)
    if LARGEST_READABLE < everything <= 2 * (onsets + 1):
        numbers.insert(0, everything)
    if not leaf:
        numbers = [n for n in numbers if gcd(n, units) == 1]
    if units > 1 and convenience and not leaf:
        numbers += _duplets(units)
    if not numbers and everything > 1 and (leaf or odd_primes(everything) == (everything,)):
        numbers = [odd_primes(everything)[0]]
    return tuple(dict.fromkeys(2 * n if 2 * n < units < LARGEST_READABLE else n for n in numbers if leaf or n != units))
