"""One voice through its bars. All that a bar hands on to the next is how many edges it has placed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ...music.ticks import odd_part
from ...piece import ZERO, PiecePart
from ...style import Style
from ...timing.bars import BarSpan, check_bar_count, written_bars
from ..scale import vocabulary_of
from ..settings import FINEST_VALUE, Settings
from .bar import BarSearch, Path
from .edges import NONE, Edge, NoPlaceError, Window
from .prices import Prices, prices_for
from .rulers import FINER, EdgeTarget

NEIGHBOURS_PASSED = 2
LONGEST_PUSH = 16  # shortest values


class Means(NamedTuple):
    """What may be written, and the style whose cost counts."""

    style: Style
    tuplets: frozenset[int]  # their odd parts
    shortest: Fraction

    def prices(self, bar: BarSpan) -> Prices:
        return prices_for(bar.meter, self.style, self.tuplets)


def means_of(settings: Settings, style: Style) -> Means:
    tuplets = vocabulary_of(settings).tuplets
    return Means(style, frozenset(map(odd_part, tuplets)), settings.shortest or FINEST_VALUE)


class Route(NamedTuple):
    """A way through the bars so far, with the positions of the edges in the last one that has any."""

    weight: float
    positions: Sequence[Fraction] = ()
    earlier: "Route | None" = None

    def all_positions(self) -> list[Fraction]:
        bars = []
        route: Route | None = self
        while route:
            bars.append(route.positions)
            route = route.earlier
        return [position for bar in reversed(bars) for position in bar]


Routes = dict[int, Route]  # the best for each number of placed edges


def lightest(edges: Sequence[Edge], windows: Sequence[Window], part: PiecePart, means: Means) -> list[Fraction]:
    """The position of each edge, within its window, for which the engine's cost is least."""
    check_bar_count(part.meters, windows[-1].latest)
    search = VoiceSearch(edges, _narrowed(edges, windows, means.shortest), means)
    routes = {0: Route(0.0)}
    for bar, _ in written_bars(part.meters, part.pickup):
        if min(routes) == len(edges):
            break
        routes = search.through(bar, routes)
    return routes[len(edges)].all_positions()


class VoiceSearch:
    def __init__(self, edges: Sequence[Edge], windows: Sequence[Window], means: Means) -> None:
        self._edges, self._windows, self._means = edges, windows, means
        self._units = _units(edges, windows)

    def through(self, bar: BarSpan, routes: Routes) -> Routes:
        first = last = min(routes)
        while last < len(self._edges) and self._windows[last].earliest < bar.start + bar.length:
            last += 1
        own = range(first, last)
        if len(routes) == 1 and all(self._windows[index].is_fixed for index in own):
            return {last: Route(0.0, [self._windows[index].exact for index in own], routes[first])}
        try:
            return self._searched(bar, own, routes, thorough=False)
        except NoPlaceError:
            return self._searched(bar, own, routes, thorough=True)

    def _searched(self, bar: BarSpan, own: range, routes: Routes, thorough: bool) -> Routes:
        """A `thorough` search tries places down to the shortest value, however fine that is."""
        prices = self._means.prices(bar)
        whole, origin = prices.tree.resolution * FINER, bar.start - bar.lead
        start, end = round(bar.lead * whole), round((bar.lead + bar.length) * whole)
        shortest = ceil(self._means.shortest * whole)
        targets = list(self._targets(own, origin, whole, shortest))
        if thorough:
            targets = [target._replace(unit=shortest) for target in targets]
        silent = own.start == 0 or self._edges[own.start - 1].silent
        search = BarSearch(prices, targets, start, end, silent, shortest)

        least = min(route.weight for route in routes.values())
        entries = {
            placed - own.start: Path(route.weight - least, placed - own.start) for placed, route in routes.items()
        }
        found = {}
        for path in search.cheapest(entries).values():
            positions = [origin + Fraction(place, whole) for place in path.places]
            found[own.start + path.placed] = Route(path.weight, positions, routes[own.start + path.first])
        if not found:
            raise NoPlaceError(min(max(own.start + search.reached, *routes), len(self._edges) - 1))
        return found

    def _targets(self, own: range, origin: Fraction, whole: int, shortest: int) -> Iterator[EdgeTarget]:
        for index in own:
            edge, window = self._edges[index], self._windows[index]
            wish = None
            if window.wish is not None:
                wish = round((window.wish - origin) * whole)
            yield EdgeTarget(
                exact=round((window.exact - origin) * whole),
                earliest=ceil((window.earliest - origin) * whole),
                latest=floor((window.latest - origin) * whole),
                wish=wish,
                unit=max(floor(self._units[index] * whole), shortest // 2),
                after=edge.after - own.start,
                silent=edge.silent,
            )


def _narrowed(edges: Sequence[Edge], windows: Sequence[Window], shortest: Fraction) -> list[Window]:
    """However wide the bound, an edge is not tried beyond its second neighbour, unless a crowd may push it so far.

    That keeps the work for each edge bounded.
    """
    afters = [edge.after for edge in edges]
    narrowed = []
    for index, window in enumerate(windows):
        before = beyond = index
        for _ in range(NEIGHBOURS_PASSED):
            if before != NONE:
                before = afters[before]
            beyond = bisect_left(afters, beyond)
        earliest, latest = window.earliest, window.latest
        if before != NONE and windows[before].exact > earliest:
            earliest = max(earliest, min(windows[before].exact, window.exact - LONGEST_PUSH * shortest))
        if beyond < len(edges) and windows[beyond].exact < latest:
            latest = min(latest, max(windows[beyond].exact, window.exact + LONGEST_PUSH * shortest))
        narrowed.append(window._replace(earliest=earliest, latest=latest))
    return narrowed


def _units(edges: Sequence[Edge], windows: Sequence[Window]) -> list[Fraction]:
    """How fine the places for each edge need be: no finer than its window is wide, or than its neighbour is near.

    With 25 ms at 60 to the quarter, that is a 128th; with 50 ms, a 64th.
    """
    units = [window.latest - window.earliest for window in windows]
    for index, edge in enumerate(edges):
        if edge.after != NONE:
            gap = max(windows[index].exact - windows[edge.after].exact, ZERO)
            units[index], units[edge.after] = min(units[index], gap), min(units[edge.after], gap)
    return units
