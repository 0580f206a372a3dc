"""The k best distinct notations of one bar, by the search's cost or by a weighted grammar."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from ..errors import MetricsplitError, did_you_mean
from ..music.payload import Payload
from ..music.pitch import Clef, Key
from ..notation.shorthand import to_text
from ..piece import ZERO, Change, Event, MeterChange, Piece, PiecePart, Pin, Voice
from ..score import Score, symbols, with_symbols
from ..style import Style
from ..text import limits
from .bars import barred_parts
from .slices import Slice, slices
from .split.bar import Spelling, write
from .split.cover import admit, plan_in
from .split.ranking import ranked
from .split.rhythm import Rhythm
from .split.search.cost import SYMBOL
from .staves import notate_piece
from .trees.grammar import Grammar
from .trees.product import parses
from .trees.rhythm_tree import tree_shape, tree_text

RANKING_SETTINGS = (("planner", "search"), ("merging", "fewest"))  # whatever the style says
TRIES_EACH = 30  # candidates looked at for each one asked for, since many repeat a notation


class _Ranked(NamedTuple):
    spelling: Spelling
    costs: Mapping[str, float]
    tree: str = ""


@dataclass(frozen=True)
class Alternative:
    """`notation` is what a `pin:` line takes. `costs` itemises `cost`. `score` is the bar by itself."""

    notation: str
    cost: float
    costs: Mapping[str, float]
    score: Score
    tree: str = ""  # its rhythm tree, if a grammar ranked it
    groups: tuple[int, ...] = ()  # of its meter, such as (3, 2, 2), whether given or chosen by the rhythm


class Alternatives(tuple[Alternative, ...]):
    """The best first."""

    def sheet(self) -> Score:
        """One staff for each, named by rank and cost."""
        staves = (replace(each.score.staves[0], name=f"{rank}. ({each.cost:g})") for rank, each in enumerate(self, 1))
        return replace(self[0].score, staves=tuple(staves))

    def _repr_svg_(self) -> str | None:
        return self.sheet()._repr_svg_()

    def __str__(self) -> str:
        width = max(len(each.notation) for each in self)
        lines = []
        for rank, each in enumerate(self, 1):
            why = each.tree or " + ".join(f"{name} {cost:g}" for name, cost in each.costs.items() if cost)
            lines.append(f"{rank:>{len(str(len(self)))}}. {each.notation:<{width}}  cost {each.cost:g} = {why}\n")
        if self[0].groups:
            lines.append(f"grouped as {'+'.join(map(str, self[0].groups))}\n")
        return "".join(lines)


def find_bar(piece: Piece, style: Style, bar: int | None, part: int | str, voice: int) -> tuple[PiecePart, Slice]:
    """Parts and voices count from 1. With no `bar`, it is the first. The part keeps that staff's clefs and keys."""
    names = [each.name.lower() for each in piece.parts]
    if str(part).lower() in names:
        index = names.index(str(part).lower())
    elif str(part) in [str(number) for number in range(1, len(names) + 1)]:
        index = int(part) - 1
    else:
        known = [name or str(number) for number, name in enumerate(names, 1)]
        raise MetricsplitError(f"there is no part '{part}'", remedy=did_you_mean(str(part), known))
    voices = piece.parts[index].voices
    if not 1 <= voice <= len(voices):
        raise MetricsplitError(f"there is no voice {voice}", remedy=f"Choose from 1 to {len(voices)}.")
    barred, spans = barred_parts(piece, style)[index]
    for cut in slices(barred.voices[voice - 1].events, spans):
        if bar in (None, cut.span.number):
            return _with_signs_of(voices[voice - 1].staff, piece.parts[index]), cut
    raise MetricsplitError(f"there is no bar {bar}", remedy=f"Choose from {spans[0].number} to {spans[-1].number}.")


def _with_signs_of(staff: int, part: PiecePart) -> PiecePart:
    def is_elsewhere(change: Change) -> bool:
        if isinstance(change.sign, Clef):
            return (change.staff or 0) != staff
        return isinstance(change.sign, Key) and change.staff not in (None, staff)

    return replace(part, changes=tuple(change for change in part.changes if not is_elsewhere(change)))


def rank_bar(part: PiecePart, cut: Slice, style: Style, k: int, grammar: Grammar | None = None) -> Alternatives:
    limits.ALTERNATIVES.check(k)
    if k < 1:
        raise MetricsplitError("k must be at least 1")
    style = style.with_settings(RANKING_SETTINGS)
    rhythm = admit(cut.span.meter, cut.rhythm, style)
    groups = cut.span.meter.groups
    if rhythm.rests == (True,):
        score = _alone(part, cut, rhythm, style, "")
        return Alternatives([Alternative("R", 1, {"symbols": 1}, score, groups=groups)])
    candidates = _by_grammar(grammar, cut, rhythm, style) if grammar else _by_cost(cut, rhythm, style)
    found: dict[str, Alternative] = {}
    for spelling, costs, tree in islice(candidates, TRIES_EACH * k + 100):
        if (notation := _notation(spelling, cut.held_out)) not in found:
            score = _alone(part, cut, rhythm, style, notation)
            found[notation] = Alternative(notation, round(sum(costs.values()), 9), costs, score, tree, groups)
            if len(found) == k:
                break
    if not found:
        remedy = "Add the divisions or levels that it needs."
        raise MetricsplitError(f"the grammar has no tree for the rhythm of bar {cut.span.number}", remedy=remedy)
    return Alternatives(found.values())


def _by_cost(cut: Slice, rhythm: Rhythm, style: Style) -> Iterator[_Ranked]:
    for spelling, cost in ranked(cut.span.meter, rhythm, style):
        yield _Ranked(spelling, {name: amount / SYMBOL for name, amount in cost._asdict().items()})


def _by_grammar(grammar: Grammar, cut: Slice, rhythm: Rhythm, style: Style) -> Iterator[_Ranked]:
    for tree, weight, productions in parses(grammar, _durations(rhythm)):
        leaves = sum(production.weight for production in productions if production.is_leaf)
        plan = plan_in(tree_shape(tree, cut.span.meter.length), rhythm, style)
        costs = {"leaves": float(leaves), "divisions": float(weight - leaves)}
        yield _Ranked(write(plan, rhythm, style), costs, tree_text(tree))


def _durations(rhythm: Rhythm) -> list[Fraction]:
    return [end - start for start, end in pairwise(rhythm.times)]


def _notation(spelling: Spelling, held_out: bool) -> str:
    """The spelling as text, with its ties."""
    goes_on = [*(event == following for event, following in pairwise(spelling.events)), held_out]
    tied = (
        symbol._replace(tie=tie and not symbol.rest)
        for symbol, tie in zip(symbols(spelling.items), goes_on, strict=True)
    )
    return to_text(with_symbols(spelling.items, tied))


def _alone(part: PiecePart, cut: Slice, rhythm: Rhythm, style: Style, notation: str) -> Score:
    """The bar as a score of its own, with its pitches, instrument, clef and key."""
    span, printed = cut.span, slice(rhythm.lead, None)
    notes = zip(_durations(rhythm)[printed], rhythm.rests[printed], cut.payloads, strict=False)
    events = tuple(Event(duration, rest, Payload(payload.pitches)) for duration, rest, payload in notes)
    signs = {
        type(each.sign): each.sign for each in part.changes if each.at <= span.start and type(each.sign) in (Clef, Key)
    }
    changes = tuple(Change(ZERO, sign) for sign in signs.values())
    if notation:
        changes += (Change(ZERO, Pin(0, notation)),)
    alone = PiecePart(
        (Voice(events),),
        meters=(MeterChange(ZERO, (span.meter,)),),
        pickup=span.length if span.lead else ZERO,
        changes=changes,
        instrument=part.instrument,
    )
    return notate_piece(Piece((alone,)), replace(style, pad_last_bar=False))
