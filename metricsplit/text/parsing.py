"""Lark parsers for the files in grammar/, with syntax errors in the user's terms."""

import re
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ..errors import MetricsplitError, Place, Source
from . import limits

_LONG_NUMBER = re.compile(rf"\d{{{limits.DIGITS.most + 1}}}")


class Parser:
    """`hints` maps the terminals that could have come next to a remedy; the first that applies is given."""

    def __init__(self, grammar: str, transformer: Transformer[Token, Any], hints: Mapping[str, str]) -> None:
        text = files("metricsplit.grammar").joinpath(f"{grammar}.lark").read_text(encoding="utf-8")
        self._lark = Lark(text, parser="lalr", transformer=transformer, maybe_placeholders=False)
        self._hints = hints

    def parse(self, source: Source, start: int = 0, end: int | None = None) -> Any:
        """What the transformer makes of this part of the source. Token positions count from `start`."""
        text = source.text[start:end]
        try:
            return self._lark.parse(text)
        except UnexpectedInput as error:
            offset, expected = len(text.rstrip()), set()
            if isinstance(error, UnexpectedCharacters):
                offset, expected = error.pos_in_stream or 0, error.allowed
            elif isinstance(error, UnexpectedToken):
                expected = error.expected
                if error.token.type != "$END":
                    offset = error.token.start_pos or 0
            word = re.match(r"[^\s]{1,30}", text[offset : offset + 30])
            problem = f"unexpected '{_printable(word[0])}'" if word else "something is missing here"
            remedy = next((hint for terminal, hint in self._hints.items() if terminal in expected), self._hints[""])
            raise MetricsplitError(problem, Place(source, start + offset), remedy) from None


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else f"\\u{ord(character):04x}" for character in text)


def position(token: Token) -> int:
    return token.start_pos or 0


def check_digits(text: str) -> None:
    if _LONG_NUMBER.search(text):
        raise limits.DIGITS.error()


def check_nesting(source: Source, start: int, end: int, opening: str = "(", closing: str = ")") -> None:
    depth = 0
    for offset in range(start, end):
        depth += (source.text[offset] == opening) - (source.text[offset] == closing)
        if depth > limits.NESTING.most:
            limits.NESTING.check(depth, Place(source, offset))
