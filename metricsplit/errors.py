"""Errors and warnings, which point at a place in the user's text and say what to do."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

EXCERPT_WIDTH = 100


class Source(NamedTuple):
    name: str
    text: str

    def __repr__(self) -> str:
        return f"Source({self.name!r})"


class Place(NamedTuple):
    source: Source
    offset: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.offset) + 1

    @property
    def column(self) -> int:
        return self.offset - self.source.text.rfind("\n", 0, self.offset)

    def excerpt(self) -> str:
        """The line, or the part of it around this place, with a caret underneath."""
        indent = min(self.column - 1, EXCERPT_WIDTH // 2) if self.column > EXCERPT_WIDTH - 20 else self.column - 1
        start = self.offset - indent
        line = self.source.text[start : start + EXCERPT_WIDTH].partition("\n")[0]
        shown = "".join(character if character.isprintable() else " " for character in line)
        return f"  {shown}\n  {' ' * indent}^"


class Message(Exception):
    """What is wrong, where, and the remedy. `file` names the input when there is no place in a text."""

    def __init__(self, problem: str, place: Place | None = None, remedy: str = "", file: str = "") -> None:
        super().__init__(problem, place, remedy, file)
        self.problem = problem
        self.place = place
        self.remedy = remedy
        self.file = place.source.name if place else file

    @property
    def line(self) -> int | None:
        return self.place.line if self.place else None

    @property
    def column(self) -> int | None:
        return self.place.column if self.place else None

    def __str__(self) -> str:
        where = f"{self.file}:{self.line}:{self.column}: " if self.place else f"{self.file}: " if self.file else ""
        return where + self._body()

    def _body(self) -> str:
        lines = [self.problem, self.place.excerpt() if self.place else "", self.remedy and f"  {self.remedy}"]
        return "\n".join(filter(None, lines))


class MetricsplitError(Message):
    """The one exception that bad input raises."""

    def located(self, place: Place | None = None, *, prefix: str = "", file: str = "") -> "MetricsplitError":
        """This error, with what the caller knows of its whereabouts filled in."""
        return MetricsplitError(prefix + self.problem, self.place or place, self.remedy, self.file or file)


class MetricsplitWarning(Message, UserWarning):
    """Something the user should know about a result that was still produced. It takes one line."""

    def _body(self) -> str:
        return f"warning: {self.problem}" + (f". {self.remedy}" if self.remedy else "")


def warn(problem: str, place: Place | None = None, remedy: str = "", file: str = "") -> None:
    warnings.warn(MetricsplitWarning(problem, place, remedy, file), stacklevel=2)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown word: the nearest known one, or else all of them."""
    from difflib import get_close_matches

    words = list(known)
    nearest = get_close_matches(word[:100].lower(), words, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(words)}."
