"""Numbers, pitches and flags as a spreadsheet writes them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ...errors import MetricsplitError, Source
from ...text.numbers import exact
from ...text.typography import plain
from .columns import Cell

MISSING = ("", "na", "n/a", "nan", "null", "none", "-")
_YES = ("1", "1.0", "true", "t", "yes", "y", "x", "r", "rest", "p", "pause")
_NO = ("0", "0.0", "false", "f", "no", "n", "s", "sound", "note")
_DATE = re.compile(r"\d{1,4}[-. ][^\W\d]{3}.*|[^\W\d]{3}[-. ]\d+|\d{1,4}([-/])\d\d?\1\d{1,4}.*|\d\d\.\d\d\.\d+")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")


@contextmanager
def reading(cell: Cell) -> Iterator[str]:
    """The cell's text in ASCII. An error is given its place."""
    try:
        yield cell.text if cell.text.isascii() else plain(Source("", cell.text)).text.strip()
    except MetricsplitError as error:
        raise error.located(cell.place, prefix="" if cell.place else f"row {cell.row}: ") from None


def decimal_mark(cells: Iterable[Cell]) -> str:
    """The point or the comma, if some number shows which of them this table uses."""
    for cell in cells:
        match = re.search(r"([.,])\d+$", cell.text)
        if match and not (_GROUPED.fullmatch(cell.text) and len(match[0]) == 4):
            return match[1]
    return ""


def number_text(text: str, mark: str, large: bool) -> str:
    """As Python writes it. Where numbers are `large`, 1,500 or 1.500 may well have a thousands separator."""
    text = text.lstrip("'+")
    if _DATE.fullmatch(text):
        remedy = "A spreadsheet turns 1/4 into a date. Format the column as text, and type the fractions again."
        raise MetricsplitError(f"'{text[:40]}' is a date", remedy=remedy)
    if grouped := _GROUPED.fullmatch(text):
        separator = grouped[1]
        lone = len(re.findall(r"[.,' ]", text)) == 1 and separator in ".,"
        if lone and separator != mark and bool(mark) != large:
            remedy = f"Write {text.replace(separator, '')} or {text.replace(',', '.')}0."
            raise MetricsplitError(
                f"'{text}' is ambiguous: '{separator}' may mark thousands or decimals", remedy=remedy
            )
        if not lone or (mark and separator != mark):
            text = text.replace(separator, "")
    text = text.replace(",", ".")
    if clock := _CLOCK.fullmatch(text):
        return str(exact(clock[1] or "0") * 3600 + exact(clock[2]) * 60 + exact(clock[3]))
    if mixed := re.fullmatch(r"(\d+) +(\d+/\d+)", text):
        return str(exact(mixed[1]) + exact(mixed[2]))
    return text


def is_rest(cell: Cell) -> bool:
    with reading(cell) as text:
        if text.lower() not in _YES + _NO + MISSING:
            raise MetricsplitError(f"'{text[:40]}' does not say whether this is a rest", remedy="Write yes or no.")
        return text.lower() in _YES
