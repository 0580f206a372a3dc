"""Text notation, such as `4. 8~ 3:2{ 8 8 r8 }`: value, dots, tie, bracket, rest; `R` is a whole-bar rest."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from lark import Token, Transformer

from ..errors import MetricsplitError, Source
from ..meter.tree import bracket_unit
from ..music.ticks import BREVE_LOG, WHOLE, in_wholes, is_power_of_two
from ..score import BarRest, Bracket, Item, Symbol, symbols
from ..text.parsing import Parser, check_nesting

BREVE = "1/2"


def to_text(items: Iterable[Item | BarRest]) -> str:
    return " ".join(map(_word, items))


def _word(item: Item | BarRest) -> str:
    if isinstance(item, BarRest):
        return "R"
    if isinstance(item, Bracket):
        return f"{item.actual}:{item.normal}{{ {to_text(item.items)} }}"
    word = BREVE if item.log == BREVE_LOG else str(2**item.log)
    word += "." * item.dots
    if item.rest:
        word = f"r{word}"
    if item.tie:
        word += "~"
    return word


def _symbol(word: str) -> Symbol:
    value = word.strip("r.~")
    if value != BREVE and not is_power_of_two(int(value)):
        raise MetricsplitError(f"{value} is not a note value", remedy="Use 1/2 (a breve), 1, 2, 4, 8, 16 and so on.")
    log = BREVE_LOG if value == BREVE else int(value).bit_length() - 1
    return Symbol(log, dots=word.count("."), rest=word.startswith("r"), tie=word.endswith("~"))


class _Items(Transformer[Token, tuple[Item, ...]]):
    def start(self, parts: list[Token | Bracket]) -> tuple[Item, ...]:
        return tuple(part if isinstance(part, Bracket) else _symbol(part) for part in parts)

    def bracket(self, parts: list[Token | Bracket]) -> Bracket:
        actual, normal = map(int, str(parts[0]).split(":"))
        items = self.start(parts[1:])
        written = sum((item.length for item in items), Fraction(0)) * WHOLE
        if written.denominator > 1:  # a bracket inside is incomplete
            written = max(symbol.value for symbol in symbols(items)) * WHOLE
        return Bracket(actual, normal, in_wholes(bracket_unit(int(written), actual)), items)


@cache
def _parser() -> Parser:
    return Parser("notation", _Items(), {"": "Write it as `metricsplit alternatives` does: 4. 8~ 3:2{ 8 8 r8 }"})


def from_text(source: Source, start: int = 0, end: int | None = None) -> tuple[Item, ...]:
    check_nesting(source, start, len(source.text) if end is None else end, "{", "}")
    items: tuple[Item, ...] = _parser().parse(source, start, end)
    return items
