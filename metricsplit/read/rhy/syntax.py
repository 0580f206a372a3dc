"""From the text of a rhythm file to a flat list of tokens and directives."""

import re
from functools import cache
from typing import NamedTuple

from lark import Token, Transformer

from ...errors import MetricsplitError, Place, Source
from ...text.parsing import Parser, position
from .groups import GroupWriter

_SYNONYMS = {"meter": "time", "metre": "time"}
_GROUP = re.compile(r"\*[ \t]*\(")


class Directive(NamedTuple):
    name: str
    place: Place
    tokens: list[Token]

    @property
    def value(self) -> str:
        return self.tokens[0].strip() if self.tokens else ""

    @property
    def value_place(self) -> Place:
        return self.place_of(self.tokens[0]) if self.tokens else self.place

    def place_of(self, token: Token) -> Place:
        return Place(self.place.source, position(token))


Statement = Token | Directive


class _Statements(Transformer[Token, list[Token | list[Token]]]):
    """Leaves each directive as a list that starts with its name."""

    def start(self, parts: list[Token | list[Token]]) -> list[Token | list[Token]]:
        return parts

    def _as_list(self, parts: list[Token]) -> list[Token]:
        return parts

    tempo = numbers = durations = text = setting = _as_list


@cache
def _parser() -> Parser:
    hints = {
        "EVENTS": "Write durations like 1/4, r1/8, 3*1/12 or 1/4:C#5, or a directive like 'time: 3/4'.",
        "NUMBER": "Write numbers like 3/8, 2 or 0.375, and a tempo like 1/4 = 72.",
        "VALUE": "Give the directive a value.",
        "": "Write a tempo like 1/4 = 72.",
    }
    return Parser("rhythm", _Statements(), hints)


def statements(source: Source) -> list[Statement]:
    """With repeated groups written out. `source` must be `plain`."""
    if not _GROUP.search(source.text):
        return as_typed(source)
    groups = GroupWriter(source)
    result: list[Statement] = []
    for statement in as_typed(source):
        if isinstance(statement, Directive):
            groups.check_closed()
            tokens = [each for token in statement.tokens for each in groups.written_out(token)]
            groups.check_closed()
            result.append(statement._replace(tokens=tokens))
        else:
            result += groups.written_out(statement)
    groups.check_closed()
    return result


def as_typed(source: Source) -> list[Statement]:
    return [part if isinstance(part, Token) else _directive(part, source) for part in _parser().parse(source)]


def _directive(parts: list[Token], source: Source) -> Directive:
    name, *tokens = parts
    word = name.rstrip(": \t").lower()
    return Directive(_SYNONYMS.get(word, word), Place(source, position(name)), tokens)


def refuse_decimal_comma(token: Token) -> None:
    if token.type == "DECIMAL_COMMA":
        remedy = f"Write {token.replace(',', '.')} for a decimal, or '{token.replace(',', ', ')}' for two numbers."
        raise MetricsplitError(f"'{token}' is ambiguous", remedy=remedy)
