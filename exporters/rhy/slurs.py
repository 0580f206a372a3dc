"""Slurs as parentheses wherever they nest, and by number where they cross."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from ...errors import warn
from ...music.marks import Mark
from ...piece import Event

Where = tuple[int, int]  # the index of an event, and of one of its grace notes, or else MAIN
MAIN = -1


class SlurSigns(NamedTuple):
    before: str = ""
    after: str = ""


NO_SLUR = SlurSigns()


def slur_signs(events: Sequence[Event]) -> dict[Where, SlurSigns]:
    signs = {}
    open_slurs: list[str] = []
    for where, marks in _paired(_slur_ends(events)).items():
        stops = [number for number in reversed(open_slurs) if Mark("slur_stop", number) in marks]
        before, after = "", "".join(_stop(number, open_slurs) for number in stops)
        starts = [mark.text for mark in marks if mark.kind == "slur"]
        for number in starts:
            is_next = number == _first_free(open_slurs)
            if is_next and not after:
                before += "("
            elif is_next and where[1] == MAIN and number == starts[-1]:
                after += "("
            else:
                after += f"!slur={number}".removesuffix("=")
            open_slurs.append(number)
        signs[where] = SlurSigns(before, after)
    return signs


def _stop(number: str, open_slurs: list[str]) -> str:
    is_innermost = open_slurs[-1] == number
    open_slurs.remove(number)
    return ")" if is_innermost else f"!slur_stop={number}".removesuffix("=")


def _first_free(open_slurs: Sequence[str]) -> str:
    if "" not in open_slurs:
        return ""
    return next(number for number in map(str, count(2)) if number not in open_slurs)


def _slur_ends(events: Sequence[Event]) -> dict[Where, list[Mark]]:
    """In the order of playing, and on each note what stops first."""
    ends = {}
    for index, event in enumerate(events):
        notes = [*enumerate(grace.marks for grace in event.payload.grace_notes), (MAIN, event.payload.marks)]
        for note, marks in notes:
            if slurs := [mark for mark in marks if mark.family == "slur"]:
                ends[index, note] = sorted(slurs, key=lambda mark: not mark.closes)
    return ends


def _paired(ends: dict[Where, list[Mark]]) -> dict[Where, list[Mark]]:
    """Without the ends that have no partner in this voice."""
    paired: dict[Where, list[Mark]] = {where: [] for where in ends}
    started: dict[str, Where] = {}
    for where, marks in ends.items():
        for mark in marks:
            if not mark.closes:
                started[mark.text] = where
            elif mark.text in started:
                paired[started.pop(mark.text)].append(Mark("slur", mark.text))
                paired[where].append(mark)
    if sum(map(len, paired.values())) < sum(map(len, ends.values())):
        warn("a slur with only one end in its voice is left out of the rhythm file")
    return paired
