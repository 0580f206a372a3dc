"""The brackets that the search considers in one frame: each of its `spans.py`, by each of its `divisions.py`."""

from collections.abc import Iterator
from math import lcm
from operator import attrgetter

from ....meter.tree import Node
from ....music.ticks import QUARTER, is_power_of_two, odd_part, odd_primes
from ....style import Style
from ....text import limits
from . import cost
from .cost import Cost
from .divisions import Division, division, divisions, duplets, marked_units
from .frame import Frame, Option
from .placement import placement
from .spans import BracketSpan, node_span, nodes_with_foreign, odd_nodes, runs

DUPLET_GRIDS = (2, 4, 8, 16, 32)
_start = attrgetter("start")


class Options:
    """Lists the options of frames, and counts the steps that takes against the style's budget."""

    def __init__(self, style: Style, obey: bool, whole_bar: bool) -> None:
        self._style = style
        self._obey = obey  # an explicit tree is divided only below its leaves
        self._convenience = style.convenience_brackets and whole_bar  # a pickup could cut such a bracket in two
        self._steps_left = style.search_budget
        self._nesting = cost.NESTED if style.nested_tuplets else cost.UNWANTED_NESTING

    def of(self, frame: Frame) -> list[Option]:
        """In the order of their starts."""
        found: list[Option] = []
        if self._convenience and not self._obey and not frame.depth:
            found += self._for_plain_onsets(frame)
        if not frame.foreign:
            return sorted(found)
        free = self._steps_left > 0 and (frame.depth > 0 or not self._obey)
        taken = set()
        for span in nodes_with_foreign(frame, leaves_only=not free):
            taken.add((span.start, span.end))
            found += self._over(frame, span)
        if free and self._style.brackets_over_runs and not frame.tree.has_brackets:
            for span in runs(frame):
                if self._steps_left <= 0:
                    break
                if (span.start, span.end) not in taken:
                    found += self._over(frame, span)
        return sorted(found, key=_start)

    def _over(self, frame: Frame, span: BracketSpan) -> list[Option]:
        self._steps_left -= len(span.shares)
        leaf = span.node is not None and span.node.leaf
        # Only leaves nest inside a bracket, so that the search has a bottom and always finds a spelling.
        nesting = leaf or (not frame.depth and self._steps_left > 0)
        shares = tuple(sorted(span.shares))
        units, short = odd_part(span.written), span.written < 2 * QUARTER
        found = divisions(shares, units, leaf=leaf, short=short, nesting=nesting, convenience=self._convenience)
        if self._steps_left <= 0:
            found = found[:1]
        return [self._option(frame, span, each) for each in found]

    def _for_plain_onsets(self, frame: Frame) -> Iterator[Option]:
        """Duplets and quadruplets in a node of an odd number of units: `4:3{ 4 4 4 4 }` in 3/4."""
        for node in odd_nodes(frame.tree):
            if not frame.opens_on_grid(node.start, node.end, DUPLET_GRIDS[-1]):
                continue
            span = node_span(frame, node)
            if lcm(*span.shares) in DUPLET_GRIDS:
                for actual in duplets(odd_part(node.written)):
                    yield self._option(frame, span, division(actual, tuple(span.shares)))
            if span.shares == [2] and node.in_beat and odd_part(node.written) == 3:
                yield from _dotted_halves(frame, span, node)

    def _option(self, frame: Frame, span: BracketSpan, division: Division) -> Option:
        actual = division.actual
        normal = _normal(actual, span.written)
        brackets = cost.number_cost(actual)
        if not is_power_of_two(normal):
            brackets += cost.ODD_RATIO
        if self._style.nested_tuplets and not frame.depth:
            brackets += _multiplied_out(span, actual)
        price = Cost(
            brackets=brackets,
            placement=placement(frame, span, actual, self._style),
            subdivision=division.subdivision,
            nesting=self._nesting if frame.depth else 0,
        )
        least_inside = cost.SYMBOL * (len(span.shares) + 1) + (cost.BRACKET + self._nesting) * division.inner_brackets
        around = span.node.brackets if span.node else ()
        return Option(span.start, span.end, actual, normal, span.written // normal, around, price, least_inside)


def _dotted_halves(frame: Frame, span: BracketSpan, beat: Node) -> Iterator[Option]:
    """Two notes that halve a dotted beat may be `8. 8.`: a division of two in the time of two, with no bracket.

    Compound time prefers the duplet. In an irregular meter the eighths run on through unequal groups, so dots are best.
    """
    if not any(frame.rests[span.inside.start - 1 : span.inside.stop]):
        is_compound = not beat.parent or beat.parent.equal
        price = Cost(placement=cost.DOTTED_HALVES if is_compound else 0)
        yield Option(span.start, span.end, 2, 2, span.written // 2, beat.brackets, price, least_inside=2 * cost.SYMBOL)


def _multiplied_out(span: BracketSpan, actual: int) -> int:
    """9:8 and 15:8 are for runs of equal notes. With longer ones they hide the outer pulse of a tuplet in a tuplet.

    `3:2{ 2 3:2{ 4 4 4 } 2 }`, not `9:8{ 4. 8 8 8 4. }`.
    """
    if len(odd_primes(actual)) < 2:
        return 0
    return cost.MULTIPLIED_OUT * (actual - marked_units(span.shares, actual))


def _normal(actual: int, written: int) -> int:
    """The second number of the ratio: the span's units, doubled while that does not pass the first. 5:4, 7:6, 2:3."""
    normal = odd_part(written)
    while 2 * normal <= actual:
        normal *= 2
    if written % normal:
        raise limits.HALVINGS.error()
    return normal
