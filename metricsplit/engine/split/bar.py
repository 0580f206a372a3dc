"""One voice of one bar through all phases: cover, merge, brackets, symbols."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...adapt.complete_tuplets import completed
from ...meter.signature import Meter
from ...meter.tree import Tree
from ...piece import ZERO
from ...score import Item
from ...style import Style
from .brackets import bracketed
from .cover import admit, largest_shift, plan
from .plan import Plan
from .rhythm import Rhythm


class Spelling(NamedTuple):
    """Symbols, still without ties and stems, and for each its event, counted from the first printed one."""

    items: tuple[Item, ...]
    events: list[int]
    tree: Tree
    shift: Fraction = ZERO  # how far approximation moved an onset


def for_meter(style: Style, meter: Meter) -> Style:
    """By convention 6/8 may not look like 3/4, but a tree of the user's own has no such convention."""
    if meter.mts and style.hemiolas is None:
        return _with_hemiolas(style)
    return style


@lru_cache(maxsize=16)
def _with_hemiolas(style: Style) -> Style:
    return replace(style, hemiolas=True)


def split(meter: Meter, rhythm: Rhythm, style: Style) -> Spelling:
    style = for_meter(style, meter)
    admitted = admit(meter, rhythm, style)
    spelling = write(plan(meter, admitted, style), admitted, style)
    if admitted is rhythm:
        return spelling
    return spelling._replace(shift=largest_shift(rhythm, admitted))


def write(plan: Plan, rhythm: Rhythm, style: Style) -> Spelling:
    items, events = bracketed(plan.cover, rhythm.printed, style)
    if not style.nested_tuplets:
        items, events = on_one_level(items, events, style)
    if rhythm.lead:
        events = [event - 1 for event in events]
    return Spelling(items, events, plan.tree)


def on_one_level(items: tuple[Item, ...], events: list[int], style: Style) -> tuple[tuple[Item, ...], list[int]]:
    """The items under complete brackets that do not nest, and the event of each of their symbols."""
    flat = completed(items, max_dots=min(style.max_dots_positive, style.max_dots_for_pauses))
    return flat.items, [events[origin] for origin in flat.origins]
