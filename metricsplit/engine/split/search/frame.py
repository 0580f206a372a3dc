"""The search's view of a bar, or of the inside of a bracket, and of a bracket that it might draw there."""

from bisect import bisect_left, bisect_right
from math import gcd
from typing import NamedTuple

from ....meter.tree import Essential, Tree, tuplet_tree
from .cost import Cost


class Option(NamedTuple):
    """A bracket of `actual` units in the time of `normal`, between two ticks of its frame."""

    start: int
    end: int
    actual: int
    normal: int
    unit: int
    around: tuple[Essential, ...]
    cost: Cost
    least_inside: int  # a lower bound on what its contents cost


class Frame:
    """Its onsets are `points[i] / scale` in the ticks of `tree`; `depth` counts the brackets around it."""

    __slots__ = ("depth", "foreign", "points", "rests", "scale", "tree")

    def __init__(self, tree: Tree, points: list[int], scale: int, rests: tuple[bool, ...], depth: int) -> None:
        self.tree, self.points, self.scale, self.rests, self.depth = tree, points, scale, rests, depth
        # The indices of the points that the tree lacks; each must end up inside a bracket.
        self.foreign = [
            i
            for i, point in enumerate(points)
            if point % scale or not (tree.has_every_tick or tree.has(point // scale))
        ]

    def event_at(self, tick: int) -> int:
        return bisect_right(self.points, tick * self.scale) - 1

    def inside(self, start: int, end: int) -> range:
        """The indices of the points strictly between two ticks."""
        return range(bisect_right(self.points, start * self.scale), bisect_left(self.points, end * self.scale))

    def shares(self, start: int, end: int, inside: range) -> list[int]:
        """The denominators of those points, as fractions of the span."""
        origin, size = start * self.scale, (end - start) * self.scale
        return [size // gcd(point - origin, size) for point in self.points[inside.start : inside.stop]]

    def opens_on_grid(self, start: int, end: int, parts: int) -> bool:
        """Whether the span has an onset inside, and the first lies between two of so many equal parts."""
        origin, size = start * self.scale, (end - start) * self.scale
        offset = self.points[bisect_right(self.points, origin)] - origin
        return offset < size and offset * parts % size == 0

    def struck(self, indices: range) -> int:
        """How many of these points fall on a leaf of the tree."""
        scale, pulses = self.scale, self.tree.pulses
        return len([i for i in indices if not self.points[i] % scale and self.points[i] // scale in pulses])

    def idle_quarters(self, start: int, end: int, inside: range) -> list[bool]:
        """For each quarter of the span with no unforeseen onset, whether it starts in a rest."""
        quarter = self.tree.resolution // 4
        foreign = self.foreign[bisect_left(self.foreign, inside.start) : bisect_left(self.foreign, inside.stop)]
        busy = {(self.points[index] // self.scale - start) // quarter for index in foreign}
        idle = [index for index in range((end - start) // quarter) if index not in busy]
        return [self.rests[self.event_at(start + index * quarter)] for index in idle]

    def moves_in_thirds_of(self, length: int) -> bool:
        """Whether every unforeseen onset lies on a third of this length, and they are more than one triplet has."""
        return len(self.foreign) > 2 and all(3 * self.points[i] % (length * self.scale) == 0 for i in self.foreign)

    def between(self, start: int, end: int) -> list[tuple[int, bool, int, int]]:
        """Index, rest, start and end of each event between two ticks, where no onset is unforeseen."""
        found = []
        event = self.event_at(start)
        while start < end:
            stop = self.points[event + 1] // self.scale
            found.append((event, self.rests[event], start, stop if stop < end else end))
            start, event = stop, event + 1
        return found

    def within(self, option: Option) -> "Frame":
        """The inside of this bracket, in written time."""
        inside = self.inside(option.start, option.end)
        origin, written = option.start * self.scale, option.actual * option.unit
        size = (option.end - option.start) * self.scale
        common = gcd(size, written)
        scale, stretch = size // common, written // common
        points = [0, *[(self.points[i] - origin) * stretch for i in inside], written * scale]
        rests = self.rests[inside.start - 1 : inside.stop]
        return Frame(tuplet_tree(option.actual, option.unit), points, scale, rests, self.depth + 1)
