"""Hairpins, pedal marks and octave lines get two ends each, and a staff has one of a kind at a time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...music.marks import LINE_STOPS, Mark
from ...piece import Direction
from .model import Lost

NAMES = {"hairpin": "hairpins", "pedal": "pedal marks", "octave": "octave lines"}


class _Line(NamedTuple):
    start: Fraction
    stop: Fraction | None
    kind: str
    staff: int


def with_tidy_lines(directions: Sequence[Direction], lost: Lost) -> list[Direction]:
    """The directions of one part, which are in order of time and, at one time, as in the file."""
    tidy = [each for each in directions if each.mark.family not in LINE_STOPS]
    for family, stop in LINE_STOPS.items():
        on_staff = defaultdict(list)
        for line in _paired([each for each in directions if each.mark.family == family], NAMES[family], lost):
            on_staff[line.staff].append(line)
        for staff, lines in on_staff.items():
            dynamics = []
            if family == "hairpin":
                dynamics = [each.at for each in directions if each.mark.kind == "dynamic" and each.staff == staff]
            for start, end, kind in _one_at_a_time(lines, dynamics, NAMES[family], lost):
                tidy += [Direction(start, Mark(kind), staff), Direction(end, Mark(stop), staff)]
    return tidy


def _paired(ends: Iterable[Direction], name: str, lost: Lost) -> Iterator[_Line]:
    """A stop ends the line of its name on its own staff, or else on another."""
    opened: dict[str, dict[int, Direction]] = defaultdict(dict)

    def closed_by(stop: Direction) -> _Line | None:
        waiting = opened[stop.mark.text]
        if not waiting:
            return None
        start = waiting.pop(stop.staff if stop.staff in waiting else next(iter(waiting)))
        return _Line(start.at, stop.at, start.mark.kind, start.staff)

    for _, group in groupby(ends, key=lambda each: each.at):
        together, early = list(group), set()
        for stop in (each for each in together if each.mark.closes):
            if line := closed_by(stop):
                yield line
            else:
                early.add((stop.mark.text, stop.staff))
                lost.add(f"{name} with one end or no length")
        for each in together:
            if not each.mark.closes and (each.mark.text, each.staff) not in early:
                if unended := opened[each.mark.text].pop(each.staff, None):
                    yield _Line(unended.at, None, unended.mark.kind, unended.staff)
                opened[each.mark.text][each.staff] = each
    yield from (_Line(each.at, None, each.mark.kind, each.staff) for own in opened.values() for each in own.values())


def _one_at_a_time(
    lines: Iterable[_Line], dynamics: Sequence[Fraction], name: str, lost: Lost
) -> Iterator[tuple[Fraction, Fraction, str]]:
    """A line ends at the latest where the next starts."""
    by_start: dict[Fraction, _Line] = {}
    for line in lines:
        if by_start.setdefault(line.start, line) != line:
            lost.add(f"{name} that overlap")
    starts = sorted(by_start)
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        _, stop, kind, _ = by_start[start]
        after = bisect_right(dynamics, start)
        if stop is None:
            stop = min(filter(None, [following, *dynamics[after : after + 1]]), default=None)
        if stop is None:
            lost.add(f"{name} with one end or no length")
            continue
        if following and following < stop:
            lost.add(f"{name} that overlap")
            stop = following
        for dynamic in dynamics[after : bisect_right(dynamics, stop)]:
            if start < dynamic < stop:
                yield start, dynamic, kind  # a dynamic ends a hairpin, so another takes it up
                start = dynamic
        yield start, stop, kind
