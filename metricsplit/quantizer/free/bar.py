"""The cheapest way through one bar: a shortest path from its start to its end.

A stop on the path is a place in the bar and the number of edges that are placed so far. From there a path goes on by
a plain value, or through a bracket, inside which the same walk is made. Each is priced as the engine prices it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from operator import attrgetter
from typing import NamedTuple

from ...engine.split.search.cost import SYMBOL, number_cost
from ...music.ticks import odd_part
from .prices import Prices
from .rulers import FINER, EdgeTarget, Ruler, Subdivision, bar_ruler, figure_ruler, figures

ERROR = 1e-3  # the weight of moving by a whole note; it is so small that it only settles ties
APART = 5 * SYMBOL  # for not being written where something else at the same time is
ATTEMPTS = 8  # to find a bar that the engine spells with familiar brackets, before it gets none


class Path(NamedTuple):
    weight: float
    first: int  # the first edge that is placed in this bar
    places: tuple[int, ...] = ()  # of the edges from that one on
    figures: tuple[Subdivision, ...] = ()

    @property
    def placed(self) -> int:
        return self.first + len(self.places)


Paths = dict[int, Path]  # the best for each number of placed edges


class Crossing(NamedTuple):
    """A way through a bracket, which the engine is asked to price only if it may be the best."""

    least: float
    before: Path
    figure: Subdivision
    inside: Path


def _keep(paths: Paths, path: Path) -> None:
    rival = paths.get(path.placed)
    if not rival or path.weight < rival.weight:
        paths[path.placed] = path


class BarSearch:
    """`targets` are the edges that may fall from `start` to `end`; `silent` is whether the bar opens in a rest.

    `reached` is the most edges that any path has placed.
    """

    def __init__(
        self, prices: Prices, targets: Sequence[EdgeTarget], start: int, end: int, silent: bool, shortest: int
    ) -> None:
        self._prices, self._targets, self._start, self._end, self._shortest = prices, targets, start, end, shortest
        self._silences = [silent, *(target.silent for target in targets)]  # by the number of placed edges
        self._error = ERROR / (prices.tree.resolution * FINER)
        self._ruler = bar_ruler(prices.tree, shortest)
        self._insides: dict[tuple[Subdivision, int], Paths] = {}
        self.reached = 0

    def cheapest(self, entries: Paths) -> Paths:
        """The engine may join the brackets of a path into one that we refuse. Those are then given up, one by one."""
        offered = figures(self._prices.tree, self._targets, self._prices.tuplets, self._shortest)
        offered = [figure for figure in offered if self._start <= figure.start and figure.end <= self._end]
        for _ in range(ATTEMPTS):
            exits = self._walk(self._ruler, self._start, self._end, entries, offered)
            misspelt = {figure for path in exits.values() for figure in self._misspelt(path)}
            if not misspelt:
                return exits
            offered = [figure for figure in offered if figure not in misspelt]
        return self._walk(self._ruler, self._start, self._end, entries, [])

    def _misspelt(self, path: Path) -> Iterator[Subdivision]:
        if path.figures:
            rhythm = self._prices.in_a_bar(*self._events(path, self._start, self._end), short=True)
            whole = self._prices.tree.resolution * FINER
            for start, end in self._prices.refused_spans(rhythm):
                under = [each for each in path.figures if start * whole < each.end and each.start < end * whole]
                yield from under[:1]

    def _events(self, path: Path, start: int, end: int) -> tuple[tuple[int, ...], tuple[bool, ...]]:
        """The points of a path's rhythm, and whether each event between them is a rest."""
        silences = {start: self._silences[path.first]}
        for placed, place in enumerate(path.places, path.first + 1):
            silences[place] = self._silences[placed]
        return (*silences, end), tuple(silences.values())

    def _walk(self, ruler: Ruler, start: int, end: int, entries: Paths, offered: Sequence[Subdivision]) -> Paths:
        """The paths that arrive at `end`. In a bracket, the edges at its start are already placed."""
        starting: dict[int, list[Subdivision]] = defaultdict(list)
        for figure in offered:
            starting[figure.start].append(figure)
        cuts = {start, end, *starting, *(figure.end for figure in offered)}  # where a tie may end a value
        arrivals: dict[int, Paths] = defaultdict(dict, {start: entries})
        crossings: dict[int, list[Crossing]] = defaultdict(list)
        waiting, seen = sorted(cuts), set(cuts)
        while True:
            at = heappop(waiting)
            paths = arrivals.pop(at, {})
            self._join(crossings.pop(at, []), paths)
            if at == end:
                return paths
            if ruler is self._ruler or at > start:
                paths = self._with_edges_at(at, paths, may_pass=at in cuts)
            for path in paths.values():
                for place in self._next_places(ruler, at, end, path, cuts):
                    silent = self._silences[path.placed]
                    cost = self._prices.plain(ruler.tree, ruler.tree_tick(at), ruler.tree_tick(place), silent)
                    _keep(arrivals[place], Path(path.weight + cost, path.first, path.places, path.figures))
                    if place not in seen:
                        seen.add(place)
                        heappush(waiting, place)
                for figure in starting.get(at, ()):
                    crossings[figure.end] += self._crossings(path, figure)

    def _with_edges_at(self, at: int, paths: Paths, may_pass: bool) -> Paths:
        """Each path with the next edge placed here, or the next few together; or with none, if it `may_pass`."""
        found: Paths = {}
        if may_pass:
            found.update(paths)
        for first, path in paths.items():
            weight, places = path.weight, path.places
            for index in range(first, len(self._targets)):
                target = self._targets[index]
                if target.after >= first or not target.earliest <= at <= target.latest:
                    break
                weight += self._moving(target, at)
                places += (at,)
                _keep(found, Path(weight, path.first, places, path.figures))
                self.reached = max(self.reached, index + 1)
        return found

    def _next_places(self, ruler: Ruler, at: int, end: int, path: Path, cuts: set[int]) -> list[int]:
        """Where the value that starts here may end: at the next edge, or at a cut on the way there."""
        if path.placed == len(self._targets):
            return [cut for cut in cuts if cut > at]
        target = self._targets[path.placed]
        places = [place for place in ruler.places(target) if at < place < end and place not in cuts]
        return places + [cut for cut in cuts if at < cut <= target.latest]

    def _crossings(self, path: Path, figure: Subdivision) -> Iterator[Crossing]:
        placed = path.placed
        if placed == len(self._targets) or self._targets[placed].earliest >= figure.end:
            return
        if (figure, placed) not in self._insides:
            ruler, entry = figure_ruler(figure, self._shortest), {placed: Path(0.0, placed)}
            self._insides[figure, placed] = self._walk(ruler, figure.start, figure.end, entry, [])
        for inside in self._insides[figure, placed].values():
            if _needs_its_bracket(inside, figure):
                yield Crossing(path.weight + inside.weight + number_cost(figure.parts), path, figure, inside)

    def _join(self, crossings: list[Crossing], paths: Paths) -> None:
        """Adds those ways through a bracket that beat the paths that arrive at its end."""
        for least, before, figure, inside in sorted(crossings, key=attrgetter("least")):
            rival = paths.get(inside.placed)
            if rival and rival.weight <= least:
                continue
            cost = self._prices.figure(*self._events(inside, figure.start, figure.end))
            if cost is not None:
                weight = before.weight + cost + self._displacement(inside)
                _keep(paths, Path(weight, before.first, before.places + inside.places, (*before.figures, figure)))

    def _displacement(self, path: Path) -> float:
        return sum(self._moving(self._targets[index], at) for index, at in enumerate(path.places, path.first))

    def _moving(self, target: EdgeTarget, at: int) -> float:
        weight = abs(at - target.exact) * self._error
        if target.wish is not None and target.wish != at:
            weight += APART
        return weight


def _needs_its_bracket(inside: Path, figure: Subdivision) -> bool:
    """The middle of a triplet is a plain place. A duplet's places all are, and it stands in for dots and ties."""
    if odd_part(figure.parts) == 1:
        return bool(inside.places)
    return any(place % FINER for place in inside.places)
