"""Voices that share a staff: which way their stems point, which of their rests are drawn, and where they stand."""

from collections.abc import Sequence
from itertools import cycle, islice

from ..music.payload import NO_PAYLOAD, STEMS
from ..score import BarRest, Bracket, Item, Line, Symbol, symbols, timed, with_symbols
from ..timing.timeline import line_events

ABOVE, BELOW = 1, -1  # steps from the one line


def on_one_staff(lines: Sequence[Line]) -> tuple[tuple[Line, ...], tuple[str, ...]]:
    """The voices of one bar, and their stems. Where several are drawn, odd ones point up and even ones down."""
    if len(lines) == 1:
        return (lines[0],), ("",)
    first, *others = lines
    voices = tuple(map(_without_empty_brackets, [first, *map(_hidden_if_silent, others)]))
    if len([voice for voice in voices if _is_drawn(voice)]) < 2:
        return voices, ("",) * len(voices)
    return voices, tuple(islice(cycle(STEMS), len(voices)))


def kit_stems(voices: Sequence[Line]) -> tuple[str, ...]:
    """The hands' stems point up and the feet's down, even in a bar that only one of them plays."""
    if all(event.rest for line in voices for event in line_events(line)[0]):
        return on_one_staff(voices)[1]
    return tuple(STEMS[index % 2] for index in range(len(voices)))


def places_on_one_line(voices: int) -> tuple[int, ...]:
    """On the line itself they would hide each other's heads, so they stand above and below it in turn."""
    if voices == 1:
        return ()
    return tuple(islice(cycle((ABOVE, BELOW)), voices))


def _is_drawn(line: Line) -> bool:
    return any(not symbol.hidden for symbol, _ in timed(line))


def _hidden_if_silent(line: Line) -> Line:
    """A further voice that has nothing in a bar draws no rest there."""
    if not all(event.rest and event.payload == NO_PAYLOAD for event in line_events(line)[0]):
        return line
    if isinstance(line[0], BarRest):
        return (line[0]._replace(hidden=True),)
    return with_symbols(line, (symbol._replace(hidden=True) for symbol in symbols(line)))


def _without_empty_brackets(line: Line) -> Line:
    return tuple(item if isinstance(item, BarRest) else _unlabelled_if_hidden(item) for item in line)


def _unlabelled_if_hidden(item: Item) -> Item:
    if isinstance(item, Symbol):
        return item
    label = "none" if all(symbol.hidden for symbol in symbols(item.items)) else item.label
    return Bracket(item.actual, item.normal, item.unit, tuple(map(_unlabelled_if_hidden, item.items)), label)
