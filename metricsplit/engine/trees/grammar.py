"""Weighted rhythm grammars (sections 3.1 and 3.2), and their text form."""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from lark import Token, Transformer

from ...errors import MetricsplitError, Place, Source, did_you_mean
from ...text import limits
from ...text.decoding import decode
from ...text.files import read_bytes
from ...text.numbers import exact
from ...text.parsing import Parser, position
from .rhythm_tree import CONTINUATION, NOTE


class Production(NamedTuple):
    """`body` is one leaf symbol, or the nonterminals of an equal division."""

    head: str
    body: tuple[str, ...]
    weight: Fraction

    @property
    def is_leaf(self) -> bool:
        return self.body[0] in (NOTE, CONTINUATION)


Grammar = tuple[Production, ...]  # the first one's head is the start
_Written = tuple[Token, list[tuple[int, Token]], Token]


class _Rules(Transformer[Token, list[_Written]]):
    def start(self, rules: list[_Written]) -> list[_Written]:
        return rules

    def rule(self, parts: list[Token | tuple[int, Token]]) -> _Written:
        tokens = [part for part in parts if isinstance(part, Token)]
        return tokens[0], [part for part in parts if isinstance(part, tuple)] or [(1, tokens[1])], tokens[-1]

    def child(self, parts: list[Token]) -> tuple[int, Token]:
        if len(parts) == 1:
            return 1, parts[0]
        return int(parts[0]), parts[1]


@cache
def _parser() -> Parser:
    return Parser(
        "weighted", _Rules(), {"": "Write rules like 'q0 -> q1 q1 : 0.35', 'q1 -> n : 0.1' or 'q1 -> - : 0.2'."}
    )


def load_grammar(path: Path) -> Grammar:
    return read_grammar(decode(read_bytes(path), str(path)))


def read_grammar(source: Source) -> Grammar:
    source = source._replace(text=source.text + "\n")
    limits.GRAMMAR_RULES.check(source.text.count("->") + source.text.count("\u2192"), Place(source, 0))
    rules: list[_Written] = _parser().parse(source)
    if not rules:
        raise MetricsplitError(
            "this grammar has no rules", Place(source, 0), "`metricsplit grammar` prints an example."
        )
    heads = {str(head): Place(source, position(head)) for head, _, _ in reversed(rules)}
    grammar = tuple(_production(rule, heads, source) for rule in rules)
    _check_depth(grammar, heads)
    return grammar


def _production(rule: _Written, heads: dict[str, Place], source: Source) -> Production:
    head, children, weight = rule
    place = Place(source, position(head))
    arity = sum(count for count, _ in children)
    limits.ARITY.check(arity, place)
    if head == NOTE or (arity > 1 and any(name == NOTE for _, name in children)):
        raise MetricsplitError("'n' is the leaf symbol", place, "It can only stand alone, as in 'q -> n : 0.1'.")
    for _, name in children:
        if name not in heads and name not in (NOTE, CONTINUATION):
            raise MetricsplitError(f"'{name}' has no rule", Place(source, position(name)), did_you_mean(name, heads))
    try:
        return Production(str(head), tuple(str(name) for count, name in children for _ in range(count)), exact(weight))
    except MetricsplitError as error:
        raise error.located(Place(source, position(weight))) from None


def _check_depth(grammar: Grammar, heads: dict[str, Place]) -> None:
    below: defaultdict[str, set[str]] = defaultdict(set)
    for production in grammar:
        below[production.head].update(set(production.body) - {NOTE, CONTINUATION})
    depths: dict[str, int] = {}
    try:
        for name in TopologicalSorter({head: sorted(names) for head, names in below.items()}).static_order():
            depths[name] = 1 + max((depths[child] for child in below[name]), default=0)
            limits.NESTING.check(depths[name], heads[name])
    except CycleError as error:
        cycle = error.args[1][::-1]
        remedy = f"Give each level its own nonterminal, up to the nesting limit of {limits.NESTING.most}."
        raise MetricsplitError(f"the grammar is cyclic: {' -> '.join(cycle[:9])}", heads[cycle[0]], remedy) from None


def grammar_text(grammar: Grammar) -> str:
    return "".join(f"{head} -> {_body_text(body)} : {_weight_text(weight)}\n" for head, body, weight in grammar)


def _body_text(body: tuple[str, ...]) -> str:
    runs = [(len(list(run)), name) for name, run in groupby(body)]
    return " ".join(f"{count}*{name}" if count > 1 else name for count, name in runs)


def _weight_text(weight: Fraction) -> str:
    """A decimal if that is exact, else a fraction."""
    decimal = f"{float(weight):.4f}".rstrip("0").rstrip(".")
    if Fraction(decimal) == weight:
        return decimal
    return str(weight)
