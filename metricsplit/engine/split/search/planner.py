"""The search planner: the least costly way to cover a bar with plain stretches and brackets.

It is a weighted grammar in the sense of "rhythm tree languages", built on demand. A nonterminal is the rest
of a frame from some point; a rule writes plain values up to a bracket, and leaves the bracket's inside and
what follows it to further nonterminals.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from math import gcd

from ....meter.tree import Tree
from ....style import Style
from ....text import limits
from ...trees.kbest import KBest, Rule, Run
from ..notes import notes
from ..plan import Plan, Stretch, Tuplet
from ..rhythm import Rhythm
from . import cost
from .cost import Cost
from .frame import Frame, Option
from .options import Options

# Plain tuples, since the search makes very many of them.
State = tuple[Frame, int, Option | None]  # the rest of the frame from a tick, or the inside of one of its options
Step = tuple[Frame, int, Option | None]  # plain values from a tick, up to an option or the frame's end


class Search:
    def __init__(self, tree: Tree, rhythm: Rhythm, style: Style, obey: bool) -> None:
        common = gcd(tree.resolution, rhythm.resolution)
        stretch = tree.resolution // common
        points = [point * stretch for point in rhythm.points]
        self._bar = Frame(tree, points, rhythm.resolution // common, rhythm.rests, 0)
        self._style = style
        self._finder = Options(style, obey, whole_bar=not (rhythm.lead or rhythm.trail))
        self._options = {self._bar: self._finder.of(self._bar)}

    def best(self) -> Plan:
        if not self._options[self._bar] and not self._bar.foreign:
            return Plan(self._bar.tree, tuple(_stretches(self._bar, 0, self._bar.tree.root.end, 0)))
        for plan, _ in self.ranked():
            return plan
        raise limits.HALVINGS.error()

    def ranked(self) -> Iterator[tuple[Plan, Cost]]:
        """Every plan, the least costly first, with the cost of its brackets."""
        for run in KBest(self._rules, self._bound).runs((self._bar, 0, None)):
            costs = [Cost()]
            cover = tuple(self._cover(run, 0, costs))
            yield Plan(self._bar.tree, cover), Cost(*map(sum, zip(*costs, strict=True)))

    def _rules(self, state: State) -> Iterator[Rule[State, Step]]:
        frame, at, inside = state
        if inside:
            frame, at = frame.within(inside), 0
            self._options[frame] = self._finder.of(frame)
        # Plain values reach to the next unforeseen onset at most: a bracket must start before that limit.
        upcoming = bisect_right(frame.foreign, frame.event_at(at))
        if upcoming == len(frame.foreign):
            limit = frame.points[-1]
            yield Rule(self._plain(frame, at, frame.tree.root.end), (frame, at, None), ())
        else:
            limit = frame.points[frame.foreign[upcoming]]
        options = self._options[frame]
        plain_until, plain = at, 0
        for option in options[bisect_left(options, (at,)) :]:
            if option.start * frame.scale >= limit:
                break
            if option.start != plain_until:
                plain_until, plain = option.start, self._plain(frame, at, option.start)
            yield Rule(plain + sum(option.cost), (frame, at, option), ((frame, option.end, None), (frame, 0, option)))

    def _bound(self, state: State) -> int:
        """Each event takes a symbol at least, and unforeseen onsets a bracket."""
        frame, at, inside = state
        if inside:
            return inside.least_inside
        event = frame.event_at(at)
        least = cost.SYMBOL * (len(frame.rests) - event)
        if frame.foreign and frame.foreign[-1] > event:
            least += cost.BRACKET
        return least

    def _plain(self, frame: Frame, start: int, end: int) -> int:
        tree, style = frame.tree, self._style
        return cost.SYMBOL * sum([len(notes(tree, a, b, rest, style)) for _, rest, a, b in frame.between(start, end)])

    def _cover(self, run: Run[Step], first_event: int, costs: list[Cost]) -> Iterator[Stretch | Tuplet]:
        while True:
            frame, at, option = run.label
            if not option:
                yield from _stretches(frame, at, frame.tree.root.end, first_event)
                return
            yield from _stretches(frame, at, option.start, first_event)
            run, inside = run.children
            costs.append(option.cost)
            cover = tuple(self._cover(inside, first_event + frame.event_at(option.start), costs))
            yield Tuplet(option.start, option.end, option.actual, option.normal, option.unit, option.around, cover)


def _stretches(frame: Frame, start: int, end: int, first_event: int) -> list[Stretch]:
    return [Stretch(first_event + event, rest, frame.tree, a, b) for event, rest, a, b in frame.between(start, end)]
