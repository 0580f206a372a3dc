"""Which brackets are printed, around which symbols, and with what numbers (Ph-BrSel, 2.15).

A bracket of the tree covers only the notes that need it, and only as finely as they need it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import gcd
from typing import NamedTuple

from ...meter.tree import Essential, bracket_unit, normal_for
from ...music.ticks import in_wholes, symbol_ticks
from ...notation.values import section
from ...score import Bracket, Item, Symbol, symbols
from ...style import Style
from .notes import notes
from .plan import Cover, Stretch
from .syncopes import dot_limit


class _Entry(NamedTuple):
    item: Item
    brackets: tuple[Essential, ...]
    events: list[int]


def bracketed(cover: Cover, printed: range, style: Style) -> tuple[tuple[Item, ...], list[int]]:
    """The items that write the `printed` events, and the event of each of their symbols."""
    entries: list[_Entry] = []
    fused: dict[Essential, Essential] = {}
    for piece in cover:
        if not isinstance(piece, Stretch):
            items, events = bracketed(piece.cover, printed, style)
            if piece.actual == piece.normal:
                entries += _apart(items, events, piece.around)
            elif items:
                entries.append(
                    _Entry(bracket(piece.actual, piece.normal, piece.unit, items, style), piece.around, events)
                )
        elif piece.event in printed:
            for note in notes(piece.tree, piece.start, piece.end, piece.rest, style):
                entries.append(_Entry(note.symbol, note.brackets, [piece.event]))
                for others in note.reaches:
                    fused |= {other: fused.get(own, own) for own, other in zip(note.brackets, others, strict=True)}
    if any(entry.brackets for entry in entries):
        entries = [
            entry._replace(brackets=tuple(fused.get(each, each) for each in entry.brackets)) for entry in entries
        ]
        entries = list(_nested(entries, 0, style))
    return _joined(entries)


def _joined(entries: Sequence[_Entry]) -> tuple[tuple[Item, ...], list[int]]:
    return tuple([entry.item for entry in entries]), [event for entry in entries for event in entry.events]


def _apart(items: Iterable[Item], events: list[int], brackets: tuple[Essential, ...]) -> Iterator[_Entry]:
    """An entry for each item of a division that needs no bracket."""
    for item in items:
        count = len(list(symbols([item])))
        yield _Entry(item, brackets, events[:count])
        events = events[count:]


def _nested(entries: Iterable[_Entry], depth: int, style: Style) -> Iterator[_Entry]:
    """Neighbours under the same bracket of the tree become one entry, the innermost first."""
    for stack, group in groupby(entries, key=lambda entry: entry.brackets[depth : depth + 1]):
        if stack:
            yield from _simplest(stack[0], list(_nested(group, depth + 1, style)), style)
        else:
            yield from group


def _simplest(essential: Essential, entries: list[_Entry], style: Style) -> list[_Entry]:
    """Thirds under a 9:8 take a 3:2, and plain values under a 3:2 no bracket at all."""
    actual, normal, unit = essential.actual, essential.normal, essential.unit
    plain = [entry.item for entry in entries if isinstance(entry.item, Symbol)]
    lengths = [symbol_ticks(symbol.log, symbol.dots) for symbol in plain]
    if len(plain) == len(entries) and (spare := gcd(actual, *lengths)) > 1:
        actual //= spare
        normal = normal_for(actual, style.nearest_tuplet_ratio)
        lengths = [length * essential.normal // (spare * normal) for length in lengths]
        unit = bracket_unit(sum(lengths), actual)
        entries = [
            entry._replace(item=new)
            for entry, old, length in zip(entries, plain, lengths, strict=True)
            for new in section(length, dot_limit(style, old.rest), old.rest)
        ]
    if actual == 1:
        return entries
    items, events = _joined(entries)
    return [_Entry(bracket(actual, normal, unit, items, style), (), events)]


def bracket(actual: int, normal: int, unit: int, items: tuple[Item, ...], style: Style) -> Bracket:
    return Bracket(actual, normal, in_wholes(unit), items, label(actual, normal, style))


def label(actual: int, normal: int, style: Style) -> str:
    """A number alone is read as so many in the time of the power of two below: "5" for 5:4, but "5:3" in full."""
    if style.tuplet_numbers != "auto":
        return style.tuplet_numbers
    if normal == normal_for(actual, nearest=False):
        return "number"
    return "ratio"
