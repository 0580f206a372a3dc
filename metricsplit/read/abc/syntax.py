"""A line of music as a row of signs, and the numbers in them."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from lark import Token, Transformer

from ...errors import MetricsplitError
from ...text import limits
from ...text.parsing import Parser
from .book import TuneLine

_HINTS = {
    "CHORD_END": "A chord has notes between [ and ], on one line.",
    "OLD_CHORD_END": "Write a chord like [CEG], and a decoration like !trill!.",
    "RBRACE": "Grace notes stand between { and }, on one line.",
    "": 'Close each [, { and " on its line, and start a line of prose with %.',
}


class Cluster(NamedTuple):
    """A chord, whose `edge` is its closing bracket and length; or grace notes, after the `edge` `{` or `{/`."""

    type: str
    edge: Token
    inside: "list[Sign]"


Sign: TypeAlias = Token | Cluster


class _Signs(Transformer[Token, list[Sign]]):
    def start(self, signs: list[Sign]) -> list[Sign]:
        return signs

    def chord(self, signs: list[Token]) -> Cluster:
        return Cluster("CHORD", signs[-1], [*signs[:-1]])

    def graces(self, signs: list[Token]) -> Cluster:
        return Cluster("GRACES", signs[0], [*signs[1:]])


@cache
def _parser() -> Parser:
    return Parser("abc", _Signs(), _HINTS)


def signs_in(line: TuneLine) -> list[Sign]:
    source, start = line.place
    signs: list[Sign] = _parser().parse(source, start, start + len(line.text))
    return signs


def number(digits: str) -> int:
    """A length or a count, which is never zero."""
    if len(digits) > limits.DIGITS.most:
        raise limits.ABC_NUMBER.error()
    limits.ABC_NUMBER.check(int(digits))
    if not int(digits):
        raise MetricsplitError("a length or count cannot be zero", remedy="Correct the number.")
    return int(digits)


@lru_cache(maxsize=256)
def length(text: str) -> Fraction:
    """In unit lengths: `3`, `/` for a half, `//` or `/4` for a quarter, `3/2`."""
    limits.HALVINGS.check(text.count("/"))
    count, *divisors = text.split("/")
    result = Fraction(number(count or "1"))
    for divisor in divisors:
        result /= number(divisor or "2")
    return result


def ending_text(sign: str) -> str:
    """`[1,3-5` is played on the passes 1, 3, 4 and 5."""
    passes: set[int] = set()
    for first, last in set(re.findall(r"([0-9]+)(?:-([0-9]+))?", sign)):
        passes.update(range(number(first), number(last or first) + 1))
    return ", ".join(map(str, sorted(passes)))
