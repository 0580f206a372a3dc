"""A spelling that the user has pinned. It takes the place of the split, once it is shown to be the same rhythm."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError, Source
from ...meter.signature import Meter
from ...notation.shorthand import from_text
from ...score import Item, Symbol, timed
from ...style import Style
from .bar import Spelling, on_one_level
from .brackets import label
from .cover import chosen_tree
from .rhythm import Rhythm


class _Event(NamedTuple):
    length: Fraction
    rest: bool

    def __str__(self) -> str:
        return f"r{self.length}" if self.rest else str(self.length)


def pinned(notation: str, meter: Meter, rhythm: Rhythm, style: Style) -> Spelling:
    items = _labelled(from_text(Source("<pin>", notation)), style)
    times = rhythm.times
    wanted = [_Event(times[index + 1] - times[index], rhythm.rests[index]) for index in rhythm.printed]
    heard, events = _heard(items, wanted)
    if heard != wanted:
        problem = f"the pin says {' '.join(map(str, heard))}, but the bar holds {' '.join(map(str, wanted))}"
        raise MetricsplitError(problem, remedy="Remove the pin, or choose again with `metricsplit alternatives`.")
    if not style.nested_tuplets:
        items, events = on_one_level(items, events, style)
    return Spelling(items, events, chosen_tree(meter, rhythm, style))


def _heard(items: Iterable[Item], wanted: list[_Event]) -> tuple[list[_Event], list[int]]:
    """The events that the items write, and the event of each symbol."""
    heard: list[_Event] = []
    events: list[int] = []
    before: Symbol | None = None
    for symbol, length in timed(items):
        assert isinstance(symbol, Symbol)
        if before and _goes_on(before, symbol, is_complete=heard == wanted[: len(heard)]):
            heard[-1] = _Event(heard[-1].length + length, symbol.rest)
        else:
            heard.append(_Event(length, symbol.rest))
        events.append(len(heard) - 1)
        before = symbol
    return heard, events


def _goes_on(before: Symbol, symbol: Symbol, is_complete: bool) -> bool:
    """A note goes on through a tie. Rests have none, so `r4 r8` is one event unless the bar's ends after the `r4`."""
    if symbol.rest:
        return before.rest and not is_complete
    return before.tie and not before.rest


def _labelled(items: Iterable[Item], style: Style) -> tuple[Item, ...]:
    result: list[Item] = []
    for item in items:
        if not isinstance(item, Symbol):
            item = item._replace(items=_labelled(item.items, style), label=label(item.actual, item.normal, style))
        result.append(item)
    return tuple(result)
