"""A spelling that the user has pinned. It takes the place of the split, once it is shown to be the same rhythm."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from ...adapt.flat_tuplets import flatten
from ...errors import MetricsplitError, Source
from ...meter.signature import Meter
from ...notation.shorthand import from_text
from ...piece import ZERO
from ...score import Item, Symbol, timed
from ...style import Style
from .bar import Spelling
from .brackets import label
from .cover import chosen_tree
from .rhythm import Rhythm


def pinned(notation: str, meter: Meter, rhythm: Rhythm, style: Style) -> Spelling:
    items = _labelled(from_text(Source("<pin>", notation)), style)
    times = rhythm.times[rhythm.lead : len(rhythm.points) - rhythm.trail]
    printed = zip(pairwise(times), rhythm.rests[rhythm.lead :], strict=False)
    wanted = [(end - start, rest) for (start, end), rest in printed]
    events: list[int] = []
    heard: list[tuple[Fraction, bool]] = []
    before: Symbol | None = None
    for symbol, length in timed(items):
        assert isinstance(symbol, Symbol)
        silence_goes_on = before and before.rest and heard != wanted[: len(heard)]
        if not (before and before.rest == symbol.rest and (silence_goes_on if symbol.rest else before.tie)):
            heard.append((ZERO, symbol.rest))
        heard[-1] = (heard[-1][0] + length, symbol.rest)
        events.append(len(heard) - 1)
        before = symbol
    if heard != wanted:
        problem = f"the pin says {_durations(heard)}, but the bar holds {_durations(wanted)}"
        raise MetricsplitError(problem, remedy="Remove the pin, or choose again with `metricsplit alternatives`.")
    return Spelling(items if style.nested_tuplets else flatten(items), events, chosen_tree(meter, rhythm, style))


def _labelled(items: Iterable[Item], style: Style) -> tuple[Item, ...]:
    return tuple(
        item
        if isinstance(item, Symbol)
        else item._replace(items=_labelled(item.items, style), label=label(item.actual, item.normal, style))
        for item in items
    )


def _durations(events: Iterable[tuple[Fraction, bool]]) -> str:
    return " ".join("r" * rest + str(length) for length, rest in events)
