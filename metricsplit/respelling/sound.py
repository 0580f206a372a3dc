"""What must not change in a measure: its sounds, the time of all else in it, and the marks that it has."""

from collections import Counter
from math import gcd
from typing import NamedTuple

from ..read.musicxml.values import text_in
from ..read.musicxml.walk import Timed, TimedMeasure
from .marks import ON_EVERY_NOTE, SPELLING, head_name, marks_on, may_be_repeated

_UNMARKED = ON_EVERY_NOTE | SPELLING | {"accidental"}
_UNTIMED = ("backup", "forward")


class BarSound(NamedTuple):
    """Tied notes count as one. Times are in the fewest ticks to the `whole` note that count them all."""

    whole: int
    end: int
    # The name of each note or other element, its onset, and its end. A tie over a bar line is part of the name.
    heard: list[tuple[str, int, int]]
    marks: Counter[str]


def sound_of(measure: TimedMeasure) -> BarSound:
    heard: list[tuple[str, int, int]] = []
    marks: Counter[str] = Counter()
    waiting: dict[tuple[str, int], list[tuple[str, int]]] = {}  # by name and end, notes that are tied onward
    for child in measure.children:
        if child.tag != "note":
            if child.tag not in _UNTIMED and not _only_counts(child):
                heard.append((child.tag, child.onset, child.onset))
            continue
        fields = child.fields
        if not _UNMARKED.issuperset(fields):
            marks.update(mark.tag for mark in marks_on(child.element) if not may_be_repeated(mark))
        if "rest" in fields:
            continue
        name = full_name = " ".join([*head_name(child), text_in(fields.get("voice"))])
        onset, end = child.onset, child.onset + child.duration
        ties = [tie.get("type") for tie in child.element.iterchildren("tie")] if "tie" in fields and end > onset else []
        if "stop" in ties:
            earlier = waiting.get((name, onset))
            full_name, onset = earlier.pop() if earlier else (f"~{name}", onset)
        if "start" in ties:
            waiting.setdefault((name, end), []).append((full_name, onset))
        else:
            heard.append((full_name, onset, end))
    heard += [(f"{name}~", onset, end) for (_, end), notes in waiting.items() for name, onset in notes]
    unit = gcd(measure.whole, measure.end, *[gcd(onset, end) for _, onset, end in heard])
    reduced = sorted([(name, onset // unit, end // unit) for name, onset, end in heard])
    return BarSound(measure.whole // unit, measure.end // unit, reduced, marks)


def _only_counts(child: Timed) -> bool:
    return child.tag == "attributes" and [each.tag for each in child.element] == ["divisions"]
