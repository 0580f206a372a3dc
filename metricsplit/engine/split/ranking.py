"""Every spelling of a bar that the search can reach, the least costly first.

Each plan is followed by its variants, which leave merges undone or make ones that the style would not.
"""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ...meter.signature import Meter
from ...style import Style
from ..trees.kbest import KBest, Rule, Run
from .bar import Spelling, for_meter, write
from .cover import search
from .fewest import note_ends, writable_nodes
from .notes import notes
from .plan import Cover, Plan, Stretch, Tuplet, stretches_in
from .rhythm import Rhythm
from .search.cost import SYMBOL, UNCONVENTIONAL, Cost


class _Remainder(NamedTuple):
    """A nonterminal of the variants' grammar: what is left of a stretch, from one of its nodes."""

    stretch: int
    node: int


_WHOLE_BAR = _Remainder(-1, 0)


class _Offer(NamedTuple):
    """A plan or one of its variants, waiting for its turn."""

    total: int  # with the symbols of what a pickup lacks, which the search spells too
    plan: Plan
    cost: Cost  # without the symbols
    is_variant: bool


def ranked(meter: Meter, rhythm: Rhythm, style: Style) -> Iterator[tuple[Spelling, Cost]]:
    """The same notation can come more than once."""
    style = for_meter(style, meter)
    liberal = _with_every_merge(style)
    least_unprinted = None
    for offer in _offers(meter, rhythm, style, liberal):
        spelling = write(offer.plan, rhythm, liberal if offer.is_variant else style)
        cost = offer.cost._replace(symbols=SYMBOL * len(spelling.events))
        unprinted = offer.total - sum(cost)
        if least_unprinted is None:
            least_unprinted = unprinted
        # If what a pickup lacks takes more symbols than at first, a bracket reaches into it.
        yield spelling, cost._replace(placement=cost.placement + unprinted - least_unprinted)


def _with_every_merge(style: Style) -> Style:
    """A style that also writes `4 4 4` in 6/8, and `8 4 4 4 8` in 4/4."""
    return replace(
        style,
        hemiolas=True,
        syncope_2_3=True,
        syncope_3_3=True,
        syncopes_hide_beats=True,
        dots_inside_syncopes=True,
        max_level_syncope_2=max(3, style.max_level_syncope_2),
    )


def _offers(meter: Meter, rhythm: Rhythm, style: Style, liberal: Style) -> Iterator[_Offer]:
    """The plans and the variants of each come in order of cost. This merges them, and asks for none too early."""
    waiting: list[tuple[int, int, _Offer, Iterator[_Offer]]] = []  # by total, then by arrival; with the offer's source
    arrival = count()

    def take_next_of(source: Iterator[_Offer]) -> None:
        if offer := next(source, None):
            heappush(waiting, (offer.total, next(arrival), offer, source))

    take_next_of(_plans(meter, rhythm, style))
    while waiting:
        _, _, offer, source = heappop(waiting)
        yield offer
        if not offer.is_variant:
            take_next_of(_variants(offer, rhythm.printed, style, liberal))
        take_next_of(source)


def _plans(meter: Meter, rhythm: Rhythm, style: Style) -> Iterator[_Offer]:
    for plan, cost in search(meter, rhythm, style).ranked():
        symbols = sum(_weight(stretch, style) for stretch in stretches_in(plan.cover))
        yield _Offer(sum(cost) + symbols, plan, cost, is_variant=False)


def _weight(stretch: Stretch, style: Style) -> int:
    return SYMBOL * len(notes(stretch.tree, stretch.start, stretch.end, stretch.rest, style))


def _variants(original: _Offer, printed: range, style: Style, liberal: Style) -> Iterator[_Offer]:
    """The plan with its stretches cut into notes in every way: `8 4 8` is also `8 8~ 8 8`.

    A merge that only `liberal` makes costs more than the style's own way, so no variant beats its plan.
    """
    plan, cost = original.plan, original.cost
    stretches = list(stretches_in(plan.cover))
    nodes = [writable_nodes(each.tree.cover(each.start, each.end), each.rest, style) for each in stretches]

    def rules(state: _Remainder) -> Iterator[Rule[_Remainder, Stretch | None]]:
        if state == _WHOLE_BAR:
            yield Rule(0, None, tuple(_Remainder(index, 0) for index in range(len(stretches))))
            return
        stretch, own = stretches[state.stretch], nodes[state.stretch]
        ends = [len(own)]
        if stretch.event in printed:
            ends = list(note_ends(own, state.node, stretch.rest, stretch.tree.in_tuplet, liberal))
        for end in ends:
            note = stretch._replace(start=own[state.node].start, end=own[end - 1].end)
            weight = _weight(note, style)
            if weight > _weight(note, liberal):
                weight += UNCONVENTIONAL
            if end < len(own):
                yield Rule(weight, note, (_Remainder(state.stretch, end),))
            else:
                yield Rule(weight, note, ())

    for run in KBest(rules, lambda state: 0).runs(_WHOLE_BAR):
        variant = Plan(plan.tree, _replaced(plan.cover, (list(_notes(child)) for child in run.children)))
        merges = run.weight - sum(_weight(each, liberal) for each in stretches_in(variant.cover))
        yield _Offer(sum(cost) + run.weight, variant, cost._replace(merges=merges), is_variant=True)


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
