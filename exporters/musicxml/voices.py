"""One voice in one bar: its notes in order, the tuplets that start and stop on them, and the signs between them."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from ...music.ticks import WHOLE, base_log, dots
from ...score import BarRest, Bracket, Line, Symbol
from .elements import TYPES
from .notes import Context, bar_rest, note

TUPLET_LOOKS = {
    "number": 'bracket="yes"',
    "ratio": 'bracket="yes" show-number="both"',
    "none": 'bracket="no" show-number="none"',
}


class VoiceWriter:
    """Remembers, from bar to bar, whether a word is still being sung."""

    def __init__(self) -> None:
        self._in_word = False

    def line(self, line: Line, context: Context, signs: list[tuple[Fraction, str]]) -> list[str]:
        """Each of `signs`, timed in divisions, goes before the first note that does not start earlier."""
        if isinstance(line[0], BarRest):
            return [bar_rest(line[0], context), *(xml for _, xml in signs)]
        elements = []
        now = 0
        for symbol, inner, tuplets in _placed(line, context):
            while signs and signs[0][0] <= now:
                elements.append(signs.pop(0)[1])
            in_word = False
            if syllable := symbol.payload.syllable:
                in_word, self._in_word = self._in_word, syllable.hyphen
            xml, duration = note(symbol, inner, tuplets, in_word)
            elements.append(xml)
            now += duration
        return elements + [xml for _, xml in signs]


def _placed(
    items: Line, context: Context, depth: int = 1, opening: str = "", closing: str = ""
) -> Iterator[tuple[Symbol, Context, str]]:
    """Each symbol with its context and the tuplets that start and stop on it.

    In `3:2{ 3:2{ 8 8 8 } 4 4 }` the first eighth starts both. `opening` and `closing` are those of outer brackets.
    """
    last, stops = len(items) - 1, ""
    for index, item in enumerate(items):
        if index == last:
            stops = closing
        if isinstance(item, Symbol):
            yield item, context, opening + stops
        elif isinstance(item, Bracket):
            start = _tuplet_start(item.actual, item.normal, item.unit.as_integer_ratio(), item.label, depth)
            stop = f'<tuplet type="stop" number="{depth}"/>'
            yield from _placed(item.items, context.inside(item), depth + 1, opening + start, stop + stops)
        opening = ""


@lru_cache(maxsize=1024)
def _tuplet_start(actual: int, normal: int, unit: tuple[int, int], label: str, depth: int) -> str:
    """The unit is a pair of integers, which the cache hashes faster than a Fraction."""
    numerator, denominator = unit
    ticks = max(1, numerator * WHOLE // denominator)
    count, name = dots(ticks), TYPES.get(base_log(ticks))
    value = ""
    if name and count is not None:
        value = f"<tuplet-type>{name}</tuplet-type>{'<tuplet-dot/>' * count}"
    return (
        f'<tuplet type="start" number="{depth}" {TUPLET_LOOKS[label]}>'
        f"<tuplet-actual><tuplet-number>{actual}</tuplet-number>{value}</tuplet-actual>"
        f"<tuplet-normal><tuplet-number>{normal}</tuplet-number>{value}</tuplet-normal></tuplet>"
    )
