"""OpenMusic rhythm trees. Each list of proportions shares out the length of what holds it."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lark import Token, Transformer

from ..arrange.bars import barred
from ..errors import MetricsplitError, Place, Source, warn
from ..meter.signature import Meter, checked_meter, simple_meter
from ..music.payload import NO_PAYLOAD, Grace, Payload
from ..music.ticks import odd_primes
from ..piece import ZERO, Event, Piece, PiecePart, Voice
from ..text import limits
from ..text.numbers import exact
from ..text.parsing import Parser, check_digits, check_nesting, position
from ..text.typography import plain


class Branch(NamedTuple):
    share: Token
    items: "list[Token | Branch]"


class TreeBar(NamedTuple):
    signature: list[Token]
    items: list[Token | Branch]


class _Trees(Transformer[Token, list[list[TreeBar]]]):
    def tree(self, parts: list[Token | TreeBar]) -> list[TreeBar]:
        return [part for part in parts if isinstance(part, TreeBar)]

    def measure(self, parts: list[Any]) -> TreeBar:
        return TreeBar(*parts)

    def group(self, parts: list[Any]) -> Branch:
        return Branch(*parts)

    def _as_list(self, parts: list[Any]) -> list[Any]:
        return parts

    start = signature = items = _as_list


@cache
def _parser() -> Parser:
    hints = {
        "SIGNATURE": "A bar starts with its signature, as in (4//4 (1 1 2)) or ((4 4) (1 1 2)).",
        "": "Check the brackets. A tree looks like (? ((4//4 (1 (1 (1 -2 1 1)) 1 1)))).",
    }
    return Parser("openmusic", _Trees(), hints)


def read_openmusic(source: Source) -> Piece:
    source = plain(source)
    code = source._replace(text=re.sub(r";.*", lambda comment: " " * len(comment[0]), source.text))
    check_nesting(code, 0, len(code.text))
    for run in re.finditer(r"[^()]{10000,}", code.text):  # known long before the parser gets there
        limits.EVENTS_IN_BAR.check(len(run[0].split()), Place(source, run.start()))
    trees = _parser().parse(source)
    limits.PARTS.check(len(trees), Place(source, 0))
    return Piece(tuple(_part(tree, source) for tree in trees), source=source)


def _part(measures: Sequence[TreeBar], source: Source) -> PiecePart:
    limits.BARS.check(len(measures), Place(source, 0))
    signatures, now = [], ZERO
    events: list[Event] = []
    offsets = array("q")
    graces: list[Token] = []  # that wait for a note
    for measure in measures:
        meter = _meter(measure.signature, source)
        signatures.append((now, meter))
        now += meter.length
        for token, length in _leaves(measure.items, meter.length, source):
            if not length:
                graces.append(token)
            elif "." in token and token[0] != "-" and events and not events[-1].rest:
                events[-1] = events[-1]._replace(duration=events[-1].duration + length)
            elif token[0] == "-":
                events.append(Event(length, rest=True))
                offsets.append(position(token))
            else:
                payload = Payload(grace_notes=(Grace(),) * len(graces)) if graces else NO_PAYLOAD
                events.append(Event(length, payload=payload))
                offsets.append(position(token))
                graces = []
    if graces:
        warn("grace notes that lead to no note are left out", Place(source, position(graces[0])))
    return replace(barred(signatures, pickup=False), voices=(Voice(tuple(events), offsets),))


def _meter(tokens: Sequence[Token], source: Source) -> Meter:
    try:
        text = "/".join(tokens).replace("//", "/")
        check_digits(text)
        if not re.fullmatch(r"0*[1-9][0-9]*/0*[1-9][0-9]*", text):
            raise MetricsplitError(f"{text} is not a time signature", remedy="Write it like 3//4 or (3 4).")
        return checked_meter(simple_meter(*map(int, text.split("/"))))
    except MetricsplitError as error:
        raise error.located(Place(source, position(tokens[0]))) from None


def _leaves(items: Sequence[Token | Branch], length: Fraction, source: Source) -> Iterator[tuple[Token, Fraction]]:
    tokens = [item.share if isinstance(item, Branch) else item for item in items]
    try:
        limits.EVENTS_IN_BAR.check(len(tokens))
        shares = [abs(exact(token.partition(".")[0])) for token in tokens]
        for share in shares:
            odd_primes(share.denominator)
        if not (total := sum(shares)):
            raise MetricsplitError("these proportions add up to nothing", remedy="Add a note or a rest.")
        odd_primes((length / total).denominator)
    except MetricsplitError as error:
        raise error.located(Place(source, position(tokens[0]))) from None
    for item, share in zip(items, shares, strict=True):
        if isinstance(item, Branch):
            yield from _leaves(item.items, length * share / total, source)
        else:
            yield item, length * share / total
