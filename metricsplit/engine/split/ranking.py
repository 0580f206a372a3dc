"""Every spelling of a bar that the search can reach, the least costly first.

Each plan is followed by its variants, which leave merges undone or make ones that the style would not.
"""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count, islice

from ...meter.signature import Meter
from ...style import Style
from ..trees.kbest import KBest, Rule, Run
from .bar import Spelling, for_meter, write
from .cost import SYMBOL, UNCONVENTIONAL, Cost
from .cover import search
from .fewest import note_ends, writable_nodes
from .notes import notes
from .plan import Cover, Plan, Stretch, Tuplet
from .rhythm import Rhythm

State = tuple[int, int]  # the rest of a stretch from one of its nodes; (-1, 0) is the whole bar
Variant = tuple[Plan, int, int]  # with the cost of its stretches, and how much of that is for unconventional merges


def ranked(meter: Meter, rhythm: Rhythm, style: Style) -> Iterator[tuple[Spelling, Cost]]:
    """The same notation can come more than once."""
    style = for_meter(style, meter)
    liberal = replace(
        style,
        hemiolas=True,
        syncope_2_3=True,
        syncope_3_3=True,
        syncopes_hide_beats=True,
        dots_inside_syncopes=True,
        max_level_syncope_2=max(3, style.max_level_syncope_2),
    )
    printed = range(rhythm.lead, len(rhythm.rests) - rhythm.trail)
    plans = search(meter, rhythm, style).ranked()
    waiting: list[tuple[int, int, Plan, Cost, Iterator[Variant], bool]] = []
    order = count()

    def offer_next_plan() -> None:
        for plan, cost in islice(plans, 1):
            total = sum(cost) + sum(_weight(stretch, style) for stretch in _stretches(plan.cover))
            heappush(waiting, (total, next(order), plan, cost, _variants(plan, printed, style, liberal), True))

    offer_next_plan()
    unprinted = None
    while waiting:
        total, _, plan, cost, variants, is_plan = heappop(waiting)
        spelling = write(plan, rhythm, style if is_plan else liberal)
        shown = cost._replace(symbols=SYMBOL * len(spelling.events))
        # The search also spells what a pickup lacks. If that takes more than at first, a bracket reaches into it.
        unprinted = total - sum(shown) if unprinted is None else unprinted
        yield spelling, shown._replace(placement=cost.placement + total - sum(shown) - unprinted)
        for variant, weight, merges in islice(variants, 1):
            total = sum(cost) - cost.merges + weight
            heappush(waiting, (total, next(order), variant, cost._replace(merges=merges), variants, False))
        if is_plan:
            offer_next_plan()


def _stretches(cover: Cover) -> Iterator[Stretch]:
    for piece in cover:
        yield from (piece,) if isinstance(piece, Stretch) else _stretches(piece.cover)


def _weight(stretch: Stretch, style: Style) -> int:
    return SYMBOL * len(notes(stretch.tree, stretch.start, stretch.end, stretch.rest, style))


def _variants(plan: Plan, printed: range, style: Style, liberal: Style) -> Iterator[Variant]:
    """A merge that only `liberal` makes costs more than the style's own way, so no variant beats its plan."""
    stretches = list(_stretches(plan.cover))
    nodes = [writable_nodes(each.tree.cover(each.start, each.end), each.rest, style) for each in stretches]

    def rules(state: State) -> Iterator[Rule[State, Stretch | None]]:
        index, first = state
        if index < 0:
            yield Rule(0, None, tuple((each, 0) for each in range(len(stretches))))
            return
        stretch, own = stretches[index], nodes[index]
        ends = note_ends(own, first, stretch.rest, stretch.tree.in_tuplet, liberal)
        for end in ends if stretch.event in printed else (len(own),):
            note = stretch._replace(start=own[first].start, end=own[end - 1].end)
            weight = _weight(note, style)
            weight += UNCONVENTIONAL * (weight > _weight(note, liberal))
            yield Rule(weight, note, ((index, end),) * (end < len(own)))

    for run in KBest(rules, lambda state: 0).runs((-1, 0)):
        variant = Plan(plan.tree, _replaced(plan.cover, (list(_notes(child)) for child in run.children)))
        yield variant, run.weight, run.weight - sum(_weight(each, liberal) for each in _stretches(variant.cover))


def _notes(run: Run[Stretch | None]) -> Iterator[Stretch]:
    while run.label:
        yield run.label
        if not run.children:
            return
        run = run.children[0]


def _replaced(cover: Cover, replacements: Iterator[list[Stretch]]) -> Cover:
    pieces: list[Stretch | Tuplet] = []
    for piece in cover:
        if isinstance(piece, Stretch):
            pieces += next(replacements)
        else:
            pieces.append(piece._replace(cover=_replaced(piece.cover, replacements)))
    return tuple(pieces)
