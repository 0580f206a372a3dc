"""Rows that sum up the others, as people add them under a spreadsheet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...errors import warn
from .columns import FREE_TEXT, TIMING, Cell

_SUMS, _MEANS = ("total", "totals", "sum"), ("average", "mean")
_NEAR = 0.02  # a spreadsheet shows them rounded


def without_totals(rows: Sequence[list[Cell]], roles: Sequence[str]) -> Iterator[list[Cell]]:
    """`roles` are those of the columns, and empty for one that is ignored."""
    above = _Summary()
    summed = "duration" if "duration" in roles else "onset"
    foot = _start_of_foot(rows)
    for index, row in enumerate(rows):
        cells = [(role, _word(cell)) for role, cell in zip(roles, row, strict=False) if cell.text]
        number = _number(dict(cells).get(summed, ""))
        word = cells[0][1] if cells else ""
        is_summary = above.is_stated_by(word, number) and (word in _SUMS or index >= foot)
        if _is_total(cells, roles, is_summary):
            warn("this row sums up the others, so it is left out", row[0].place)
            above.subtotal = 0
        else:
            above.add(number)
            yield row


def _word(cell: Cell) -> str:
    return cell.text.lower().rstrip(":")


def _start_of_foot(rows: Sequence[list[Cell]]) -> int:
    """The row after the last plain note. Above it a mean proves nothing, since among equal notes each is the mean."""
    for index in reversed(range(len(rows))):
        words = set(map(_word, rows[index])) - {""}
        if words and words.isdisjoint((*_SUMS, *_MEANS)):
            return index + 1
    return 0


def _is_total(cells: Sequence[tuple[str, str]], roles: Sequence[str], is_summary: bool) -> bool:
    """Where any word may stand, as in `1/4,D4,mean`, the word alone does not tell.

    Then the row must also be no note: it has no time of its own, or starts with the word and sums up the times above.
    """
    worded = [role for role, text in cells if text in (*_SUMS, *_MEANS)]
    if not worded:
        return False
    if any(role not in ("", *FREE_TEXT) for role in worded):
        return True
    filled = {role for role, _ in cells}
    if filled.isdisjoint((*TIMING, "offset", "clock")) or ("onset" in roles and "onset" not in filled):
        return True
    names_a_pitch = any(role in ("pitch", "note") and text[:1].isalpha() for role, text in cells)
    return is_summary and cells[0][0] != "lyric" and not names_a_pitch


class _Summary:
    def __init__(self) -> None:
        self.total = self.subtotal = 0.0
        self._count = 0

    def add(self, number: float) -> None:
        self.total += number
        self.subtotal += number
        self._count += 1

    def is_stated_by(self, word: str, number: float) -> bool:
        summaries = [self.total, self.subtotal] if word in _SUMS else []
        if word in _MEANS:
            summaries = [self.total / max(1, self._count)]
        return self._count > 0 and any(abs(number - each) <= _NEAR * abs(each) for each in summaries)


def _number(text: str) -> float:
    """Roughly, and 0 if it is none. `1 1/2` is a sum."""
    with suppress(ValueError, ZeroDivisionError):
        fractions = [word.partition("/") for word in text.replace(",", ".").split()]
        return sum(float(top) / float(bottom or 1) for top, _, bottom in fractions)
    return 0
