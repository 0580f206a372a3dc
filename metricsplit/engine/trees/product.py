"""The trees of a grammar that have a given rhythm, lightest first (section 4).

A nonterminal of the product pairs one of the grammar with a part of the rhythm. A single event is not divided.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import gcd, lcm
from typing import NamedTuple

from ...text import limits
from .grammar import Grammar, Production
from .kbest import KBest, Rule, Run
from .rhythm_tree import CONTINUATION, NOTE, RhythmTree


class Segment(NamedTuple):
    """A signed sequence of durations: the onsets inside it, out of `length`, and how it begins."""

    onsets: tuple[int, ...]
    length: int
    first: str


class Parse(NamedTuple):
    tree: RhythmTree
    weight: Fraction
    productions: tuple[Production, ...]


State = tuple[str, Segment]


def partition(part: Segment, count: int) -> list[Segment]:
    """`count` parts of equal length."""
    inside: list[list[int]] = [[] for _ in range(count)]
    firsts = [part.first] + [CONTINUATION] * (count - 1)
    for onset in part.onsets:
        index, offset = divmod(onset * count, part.length)
        if offset:
            inside[index].append(offset)
        else:
            firsts[index] = NOTE
    return [_reduced(onsets, part.length, first) for onsets, first in zip(inside, firsts, strict=True)]


def _reduced(onsets: Sequence[int], length: int, first: str) -> Segment:
    common = gcd(length, *onsets)
    return Segment(tuple(onset // common for onset in onsets), length // common, first)


def parses(grammar: Grammar, durations: Sequence[Fraction]) -> Iterator[Parse]:
    """Each tree once, with the weight of its lightest run. Only the proportions of the durations count."""
    per_unit = lcm(*(production.weight.denominator for production in grammar))
    by_head: defaultdict[str, list[tuple[Production, int]]] = defaultdict(list)
    for production in grammar:
        by_head[production.head].append((production, int(production.weight * per_unit)))
    steps = 0

    def rules(state: State) -> Iterator[Rule[State, Production]]:
        nonlocal steps
        head, part = state
        for production, weight in by_head[head]:
            steps += len(production.body) + len(part.onsets)
            limits.PRODUCT_STEPS.check(steps, remedy="Use a grammar with fewer levels or divisions.")
            if production.is_leaf:
                if not part.onsets and production.body[0] == part.first:
                    yield Rule(weight, production, ())
            elif part.onsets or len(production.body) == 1:
                parts = partition(part, len(production.body))
                yield Rule(weight, production, tuple(zip(production.body, parts, strict=True)))

    resolution = lcm(*(duration.denominator for duration in durations))
    *onsets, length = accumulate(int(duration * resolution) for duration in durations)
    seen = set()
    for run in KBest(rules, lambda state: 0).runs((grammar[0].head, _reduced(onsets, length, NOTE))):
        tree, productions = _tree(run), tuple(_productions(run))
        if tree in seen:
            steps += len(productions)
            limits.PRODUCT_STEPS.check(steps, remedy="Remove rules that derive the same trees.")
        else:
            seen.add(tree)
            yield Parse(tree, Fraction(run.weight, per_unit), productions)


def _tree(run: Run[Production]) -> RhythmTree:
    if run.label.is_leaf:
        return run.label.body[0]
    if len(run.children) == 1:  # a rule that only renames
        return _tree(run.children[0])
    return tuple(map(_tree, run.children))


def _productions(run: Run[Production]) -> Iterator[Production]:
    yield run.label
    for child in run.children:
        yield from _productions(child)
