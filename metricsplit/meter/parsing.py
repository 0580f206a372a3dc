"""From the text of time signatures, and of a metric tree under one, to meters."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Token, Transformer

from ..errors import MetricsplitError, Place, Source
from ..text.parsing import Parser, check_digits, position
from .mts import derived_meter, parse_mts, warn_of_traps
from .signature import SYMBOLS, Meter, Term, checked_meter


class _Written(NamedTuple):
    terms: list[list[Token]]  # the counts of each, and then its unit
    groups: tuple[Token, ...]
    symbol: Token | None

    @property
    def offset(self) -> int:
        return position(self.symbol or self.terms[0][0])


class _Signatures(Transformer[Token, list[_Written]]):
    def start(self, signatures: list[_Written]) -> list[_Written]:
        return signatures

    def signature(self, parts: list[Token | list[Token] | tuple[Token, ...]]) -> _Written:
        terms = [part for part in parts if isinstance(part, list)]
        groups = next((part for part in parts if isinstance(part, tuple)), ())
        return _Written(terms, groups, next((part for part in parts if isinstance(part, Token)), None))

    def term(self, numbers: list[Token]) -> list[Token]:
        return numbers

    def groups(self, counts: list[Token]) -> tuple[Token, ...]:
        return tuple(counts)


@cache
def _parser() -> Parser:
    return Parser("signature", _Signatures(), {"": "Write a signature like 3/4, 2+2+3/8, 7/8 as 3+2+2 or 3/8+2/4."})


def parse_signatures(text: str, place: Place | None = None) -> tuple[Meter, ...]:
    """One signature, or a cycle such as `6/8 3/4`. `place` is where the text starts in its source."""
    try:
        return _signatures(text)
    except MetricsplitError as error:
        if place and error.place:
            place = Place(place.source, place.offset + error.place.offset)
        raise MetricsplitError(error.problem, place, error.remedy) from None


@lru_cache(maxsize=1024)
def _signatures(text: str) -> tuple[Meter, ...]:
    source = Source("<time>", text)
    meters = []
    for written in _parser().parse(source):
        try:
            meters.append(_meter(written))
        except MetricsplitError as error:
            raise error.located(Place(source, written.offset)) from None
    return tuple(meters)


def _meter(written: _Written) -> Meter:
    terms, groups, symbol = written
    numbers = [number for each in (*terms, groups) for number in each]
    check_digits(" ".join(numbers))
    if not all(map(int, numbers)):
        raise MetricsplitError("a signature cannot have a 0", remedy="Write it like 3/4.")
    if symbol:
        meter = SYMBOLS["cut" if symbol.lower() in ("cut", "c|") else "common"]
        return checked_meter(meter._replace(groups=tuple(map(int, groups))))
    counted = tuple(Term(tuple(map(int, counts)), int(unit)) for *counts, unit in terms)
    return checked_meter(Meter(counted, tuple(map(int, groups))))


def parse_tree(text: str, place: Place, signatures: Sequence[Meter] = ()) -> Meter:
    """The meter of an MTS. It is printed as the signature that was given with it, or else as one derived from it."""
    shape = parse_mts(place.source, place.offset, place.offset + len(text))
    warn_of_traps(shape, place)
    if not signatures:
        return derived_meter(shape, text)
    if len(signatures) > 1 or signatures[0].length != shape.length:
        problem = f"the tree lasts {shape.length}, but the signature is {' '.join(map(str, signatures))}"
        raise MetricsplitError(problem, place, "Make them equally long, or leave out the time: line.")
    return signatures[0]._replace(groups=(), mts=text)
