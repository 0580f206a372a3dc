"""From the text of a rhythm file to a flat list of tokens and directives."""

import re
import unicodedata
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from lark import Token, Transformer

from ..errors import MetricsplitError, Place, Source
from ..parsing import Parser, position

_TEXT_DIRECTIVE = re.compile(r"(?<![a-z_])(title|part|voice|lyrics)\s*:", re.IGNORECASE)
_PLAIN = {
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\u2044\u2215", "/"),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", ""),
    "\u00d7": "*",
    "\u266f": "#",
    "\u266d": "b",
    "\u2019": "'",
}
_MIXED_NUMBER = re.compile("(?<![0-9./])([0-9]{0,9})([\u00bc-\u00be\u2150-\u215e])(?![0-9./])")
_NOT_ASCII = re.compile("[^\0-\x7f]")
_ESCAPES = {"n": "\n", "t": "\t"}
QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')


class Signature(NamedTuple):
    """A time signature as written: each term is its counts followed by its unit."""

    terms: list[list[Token]]
    groups: list[Token]


class Directive(NamedTuple):
    name: str
    place: Place
    tokens: list[Token]
    signatures: tuple[Signature, ...] = ()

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

    def signature(self, parts: list[list[Token] | tuple[Token, ...]]) -> Signature:
        terms = [part for part in parts if isinstance(part, list)]
        return Signature(terms, list(parts[-1]) if len(terms) < len(parts) else [])

    def groups(self, counts: list[Token]) -> tuple[Token, ...]:
        return tuple(counts)

    def _as_list(self, parts: list[Token]) -> list[Token]:
        return parts

    term = time = tempo = numbers = durations = text = setting = _as_list


@cache
def _parser() -> Parser:
    hints = {
        "EVENTS": "Write durations like 1/4, r1/8, 3*1/12 or 1/4:C#5, or a directive like 'time: 3/4'.",
        "NUMBER": "Write numbers like 3/8, 2 or 0.375, and a tempo like 1/4 = 72.",
        "VALUE": "Give the directive a value.",
        "EQUAL": "Write a tempo like 1/4 = 72.",
        "": "Write a signature like 3/4, 2+2+3/8, 7/8 as 3+2+2 or 3/8+2/4.",
    }
    return Parser("rhythm", _Statements(), hints)


def plain(source: Source) -> Source:
    """The source with typographic characters as ASCII, except in text, and with a final line end."""
    text = source.text if source.text.isascii() else "\n".join(map(_plain_line, source.text.split("\n")))
    return Source(source.name, text.replace("\f", " ").replace("\v", " ") + "\n" * (not text.endswith("\n")))


def _plain_line(line: str) -> str:
    match = _TEXT_DIRECTIVE.search(line)
    end = match.end() if match else len(line)
    music = _MIXED_NUMBER.sub(_fraction, line[:end])
    return _NOT_ASCII.sub(lambda found: _plain_character(found[0]), music) + line[end:]


def _plain_character(character: str) -> str:
    if unicodedata.east_asian_width(character) == "F":
        return unicodedata.normalize("NFKC", character)
    return " " if character.isspace() else _PLAIN.get(character, character)


def _fraction(match: re.Match[str]) -> str:
    return str(int(match[1] or 0) + Fraction(unicodedata.normalize("NFKC", match[2]).replace("\u2044", "/")))


def statements(source: Source) -> list[Statement]:
    """`source` must be `plain`."""
    return [part if isinstance(part, Token) else _directive(part, source) for part in _parser().parse(source)]


def _directive(parts: list[Token | Signature], source: Source) -> Directive:
    name, *tokens = [part for part in parts if isinstance(part, Token)]
    signatures = tuple(part for part in parts if isinstance(part, Signature))
    word = "time" if signatures else name.rstrip(": \t").lower()
    return Directive(word, Place(source, position(name)), tokens, signatures)


def option(name: str, value: object) -> Directive:
    """A value from the command line or from Python, as the directive that a file would have."""
    source = plain(Source(f"<{name}>", f"{name}: {' '.join(str(value).split())}"))
    directive = statements(source)[0]
    assert isinstance(directive, Directive)
    return directive


def unquoted(text: str) -> str:
    match = QUOTED.fullmatch(text)
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), match[1]) if match else text


def refuse_decimal_comma(token: Token) -> None:
    if token.type == "DECIMAL_COMMA":
        remedy = f"Write {token.replace(',', '.')} for a decimal, or '{token.replace(',', ', ')}' for two numbers."
        raise MetricsplitError(f"'{token}' is ambiguous", remedy=remedy)
