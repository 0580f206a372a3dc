"""What the engine charges for a stretch of plain values or for a bracket, and which of its brackets we accept."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd

from ...engine.split.bar import for_meter
from ...engine.split.cover import search
from ...engine.split.notes import notes
from ...engine.split.plan import Plan, Tuplet, stretches_in
from ...engine.split.rhythm import Rhythm
from ...engine.split.search.cost import SYMBOL
from ...meter.signature import Meter
from ...meter.tree import Tree, tree_of
from ...music.ticks import odd_part
from ...style import Style
from .rulers import FINER


class Prices:
    """For the bars of one meter. `tuplets` has the odd part of each number that is allowed: 1 stands for duplets."""

    def __init__(self, meter: Meter, style: Style, tuplets: frozenset[int]) -> None:
        self.tree, self.tuplets = tree_of(meter, style.nearest_tuplet_ratio), tuplets
        self._meter, self._style = meter, for_meter(style, meter)
        self.plain = lru_cache(2**15)(self._plain)
        self.figure = lru_cache(2**15)(self._figure)

    def _plain(self, tree: Tree, start: int, end: int, silent: bool) -> int:
        """A note or rest between two ticks of a tree."""
        if start == end:
            return 0
        if not (tree.has(start) and tree.has(end)):  # the odd end of a short bar, whose bracket is not our choice
            return SYMBOL
        return SYMBOL * len(notes(tree, start, end, silent, self._style))

    def _figure(self, points: tuple[int, ...], silences: tuple[bool, ...]) -> int | None:
        """The events between these points, with all that their bracket adds; or None if we would not accept it.

        The engine spells a bar that has only them, and the plain values on both sides are taken off again.
        """
        start, end, whole = points[0] // FINER, points[-1] // FINER, self.tree.root.end
        plan, cost = next(search(self._meter, self.in_a_bar(points, silences), self._style).ranked())
        if any(start < each.end and each.start < end for each in self._refused(plan)):
            return None
        symbols = sum(self.plain(each.tree, each.start, each.end, each.rest) for each in stretches_in(plan.cover))
        around = self.plain(self.tree, 0, start, False) + self.plain(self.tree, end, whole, False)
        return sum(cost) + symbols - around

    def refused_spans(self, rhythm: Rhythm) -> list[tuple[Fraction, Fraction]]:
        """Where, in whole notes from its start, the engine spells this bar with a bracket that we do not accept."""
        plan = search(self._meter, rhythm, self._style).best()
        whole = plan.tree.resolution
        return [(Fraction(each.start, whole), Fraction(each.end, whole)) for each in self._refused(plan)]

    def in_a_bar(self, points: Sequence[int], silences: Sequence[bool], short: bool = False) -> Rhythm:
        """Filled up with a note on each side or, for a `short` bar, with what the engine does not print."""
        whole, resolution = self.tree.root.end * FINER, self.tree.resolution * FINER
        lead = trail = 0
        if points[0] > 0:
            points, silences, lead = (0, *points), (short, *silences), int(short)
        if points[-1] < whole:
            points, silences, trail = (*points, whole), (*silences, short), int(short)
        common = gcd(resolution, *points)
        return Rhythm(tuple(point // common for point in points), resolution // common, tuple(silences), lead, trail)

    def _refused(self, plan: Plan) -> list[Tuplet]:
        return [each for each in plan.cover if isinstance(each, Tuplet) and not self._is_familiar(each, plan.tree)]

    def _is_familiar(self, tuplet: Tuplet, tree: Tree) -> bool:
        """One allowed number, with no bracket inside it, against a value that the meter has.

        5:4 may stand anywhere, 5:3 and 7:6 only on a dotted beat or bar, and 3:5 nowhere.
        """
        nested = any(isinstance(each, Tuplet) for each in tuplet.cover)
        if nested or odd_part(tuplet.actual) not in self.tuplets:
            return False
        against = odd_part(tuplet.normal)
        is_duplet = odd_part(tuplet.actual) == 1
        on_a_node = len(tree.cover(tuplet.start, tuplet.end)) == 1
        return against == 1 or (on_a_node and (against == 3 or is_duplet))


prices_for = lru_cache(maxsize=32)(Prices)
