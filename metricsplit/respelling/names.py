"""What parts and bars are called in messages, and which parts the user means."""

import re
from collections.abc import Iterator, Sequence

from ..errors import MetricsplitError, did_you_mean
from ..read.musicxml.document import Element
from ..read.musicxml.values import text_in

LONGEST = 80
LISTED = 5


def one_line(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split())))[:LONGEST]


def some_of(names: Sequence[str]) -> str:
    """Such as "a, b, c, d, e and 12 more"."""
    listed = ", ".join(map(one_line, names[:LISTED]))
    if len(names) > LISTED:
        return f"{listed} and {len(names) - LISTED:,} more"
    return listed


def bar_list(numbers: Sequence[str]) -> str:
    """Such as "bar 3", or "bars 3-6, 9"."""
    runs: list[list[str]] = []
    for number in numbers:
        if runs and number.isdecimal() and runs[-1][-1] == str(int(number) - 1):
            runs[-1].append(number)
        else:
            runs.append([number])
    words = ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
    return f"bar {words}" if len(numbers) == 1 else f"bars {words}"


def bar_numbers(part: Element) -> Iterator[int]:
    """As printed. A bar such as "X1" belongs to the one before it."""
    number = 0
    for measure in part.iterchildren("measure"):
        if digits := re.match(r"\d{1,9}", measure.get("number", "")):
            number = int(digits[0])
        yield number


def part_names(root: Element) -> list[str]:
    """A part whose name does not tell it from the others is also called by its number."""
    given = _given_names(root)
    names = []
    for number, name in enumerate(given, 1):
        if not name:
            names.append(f"part {number}")
        elif given.count(name) > 1:
            names.append(f"{name} (part {number})")
        else:
            names.append(name)
    return names


def parts_called(root: Element, asked: Sequence[str]) -> list[int]:
    """The indices of the parts with these names, ids or numbers; of all, if none is asked for."""
    ids = [part.get("id", "") for part in root.iterfind("part")]
    shown = part_names(root)
    known = [
        {str(number), *(word.casefold() for word in words)}
        for number, words in enumerate(zip(ids, _given_names(root), shown, strict=True), 1)
    ]
    found = set() if asked else set(range(len(ids)))
    for word in map(one_line, asked):
        matches = [index for index, words in enumerate(known) if word.casefold() in words]
        if not matches:
            raise MetricsplitError(f"there is no part '{word}'", remedy=did_you_mean(word, shown))
        found.update(matches)
    return sorted(found)


def _given_names(root: Element) -> list[str]:
    listed = {
        part.get("id"): one_line(text_in(part.find("part-name"))) for part in root.iterfind("part-list/score-part")
    }
    return [listed.get(part.get("id"), "") for part in root.iterfind("part")]
