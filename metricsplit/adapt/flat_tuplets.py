"""Nested brackets as consecutive ones with cumulative ratios, for Verovio, which mistimes nesting.

Every symbol keeps its value, so most of these brackets are incomplete. Editors need `complete_tuplets.py`.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from math import gcd

from ..meter.tree import bracket_unit
from ..music.ticks import in_wholes, symbol_ticks
from ..score import Bracket, Item, Symbol


def is_nested(items: Iterable[object]) -> bool:
    return any(isinstance(item, Bracket) and Bracket in map(type, item.items) for item in items)


def flatten(items: Iterable[Item]) -> tuple[Item, ...]:
    """`3:2{ 4 4 3:2{ 8 8 8 } }` becomes `3:2{ 4 4 } 9:4{ 8 8 8 }`."""
    flat: list[Item] = []
    for item in items:
        if isinstance(item, Symbol):
            flat.append(item)
        else:
            flat += _flat(item, outer_actual=1, outer_normal=1)
    return tuple(flat)


def _flat(bracket: Bracket, outer_actual: int, outer_normal: int) -> Iterator[Item]:
    """A cumulative ratio is shown in full, if at all. Ratios that cancel out, as 2:3 in 3:2, leave no bracket."""
    actual, normal, label = bracket.actual, bracket.normal, bracket.label
    if outer_actual != outer_normal:
        actual, normal = actual * outer_actual, normal * outer_normal
        common = gcd(actual, normal)
        actual, normal = actual // common, normal // common
        if label != "none":
            label = "ratio"
    for kind, group in groupby(bracket.items, key=type):
        items = tuple(group)
        if kind is Bracket:
            yield from (flat for item in items if isinstance(item, Bracket) for flat in _flat(item, actual, normal))
        elif actual == normal:
            yield from items
        else:
            written = sum(symbol_ticks(item.log, item.dots) for item in items if isinstance(item, Symbol))
            yield Bracket(actual, normal, in_wholes(bracket_unit(written, actual)), items, label)
