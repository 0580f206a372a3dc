"""Every spelling of a bar that the search can reach, the least costly first.

Each plan is followed by its variants, in which merges are left undone and ties written in their place.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, islice

from ..meter.signature import Meter
from ..style import Style
from ..trees.kbest import KBest, Rule, Run
from .bar import Spelling, write
from .cost import SYMBOL, Cost
from .cover import search
from .fewest import note_ends, writable_nodes
from .notes import notes
from .plan import Cover, Plan, Stretch
from .rhythm import Rhythm

State = tuple[int, int]  # the rest of a stretch from one of its nodes; (-1, 0) is the whole bar


def ranked(meter: Meter, rhythm: Rhythm, style: Style) -> Iterator[tuple[Spelling, Cost]]:
    """The same notation can come more than once."""
    printed = range(rhythm.lead, len(rhythm.rests) - rhythm.trail)
    plans = search(meter, rhythm, style).ranked()
    waiting: list[tuple[int, int, Plan, Cost, Iterator[Plan], bool]] = []
    order = count()

    def offer(plan: Plan | None, cost: Cost, variants: Iterator[Plan], is_best_variant: bool) -> None:
        if plan:
            total = sum(cost) + SYMBOL * sum(_symbols(stretch, style) for stretch in _stretches(plan.cover))
            heappush(waiting, (total, next(order), plan, cost, variants, is_best_variant))

    def offer_next_plan() -> None:
        for plan, cost in islice(plans, 1):
            offer(plan, cost, _variants(plan, printed, style), True)

    offer_next_plan()
    unprinted = None
    while waiting:
        total, _, plan, cost, variants, is_best_variant = heappop(waiting)
        spelling = write(plan, rhythm, style)
        cost = cost._replace(symbols=SYMBOL * len(spelling.events))
        # The search also spells what a pickup lacks. If that takes more than at first, a bracket reaches into it.
        unprinted = total - sum(cost) if unprinted is None else unprinted
        yield spelling, cost._replace(placement=cost.placement + total - sum(cost) - unprinted)
        offer(next(variants, None), cost._replace(symbols=0), variants, False)
        if is_best_variant:
            offer_next_plan()


def _stretches(cover: Cover) -> Iterator[Stretch]:
    for piece in cover:
        yield from (piece,) if isinstance(piece, Stretch) else _stretches(piece.cover)


def _symbols(stretch: Stretch, style: Style) -> int:
    return len(notes(stretch.tree, stretch.start, stretch.end, stretch.rest, style))


def _variants(plan: Plan, printed: range, style: Style) -> Iterator[Plan]:
    stretches = list(_stretches(plan.cover))
    nodes = [writable_nodes(each.tree.cover(each.start, each.end), each.rest, style) for each in stretches]

    def rules(state: State) -> Iterator[Rule[State, Stretch | None]]:
        index, first = state
        if index < 0:
            yield Rule(0, None, tuple((each, 0) for each in range(len(stretches))))
            return
        stretch, own = stretches[index], nodes[index]
        ends = note_ends(own, first, stretch.rest, stretch.tree.in_tuplet, style)
        for end in ends if stretch.event in printed else (len(own),):
            note = stretch._replace(start=own[first].start, end=own[end - 1].end)
            yield Rule(_symbols(note, style), note, ((index, end),) * (end < len(own)))

    for run in KBest(rules, lambda state: 0).runs((-1, 0)):
        yield Plan(plan.tree, _replaced(plan.cover, (_notes(child) for child in run.children)))


def _notes(run: Run[Stretch | None]) -> list[Stretch]:
    found = []
    while run.label:
        found.append(run.label)
        run = run.children[0] if run.children else Run(0, None, ())
    return found


def _replaced(cover: Cover, replacements: Iterator[list[Stretch]]) -> Cover:
    return tuple(
        new
        for piece in cover
        for new in (
            next(replacements)
            if isinstance(piece, Stretch)
            else [piece._replace(cover=_replaced(piece.cover, replacements))]
        )
    )
