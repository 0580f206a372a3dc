"""Slurs get both their ends in one voice, and a number that tells them from those that they overlap."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...music.marks import Mark
from ...music.payload import Payload, in_order
from .model import Lost
from .notes import Lane

NUMBERS = ("", "2", "3", "4", "5", "6")
MAIN = 0


class _Spot(NamedTuple):
    """A note, or one of the grace notes before it, which count up to MAIN from below."""

    time: int
    grace: int
    lane: int
    note: int


def pair_slurs(lanes: Sequence[Lane], lost: Lost) -> None:
    ends = sorted(_ends(lanes))
    marks: dict[_Spot, list[Mark]] = {spot: [] for spot, _ in ends}
    slurs = [own for slur in _pairs(ends, lost) if (own := _in_one_lane(*slur, lanes, lost))]
    taken_until: dict[tuple[int, str], _Spot] = {}
    for start, stop in sorted(set(slurs)):
        number = next((each for each in NUMBERS if taken_until.get((start.lane, each), start) <= start), None)
        if number is None:
            lost.add("more than six slurs at once")
            continue
        taken_until[start.lane, number] = stop
        marks.setdefault(start, []).append(Mark("slur", number))
        marks.setdefault(stop, []).append(Mark("slur_stop", number))
    for spot, own_marks in marks.items():
        notes = lanes[spot.lane].notes
        payload = _with_slurs(notes[spot.note].payload, spot.grace, own_marks)
        if payload is not notes[spot.note].payload:
            notes[spot.note] = notes[spot.note].carrying(payload)


def _ends(lanes: Sequence[Lane]) -> Iterator[tuple[_Spot, list[Mark]]]:
    for number, lane in enumerate(lanes):
        for index, note in enumerate(lane.notes):
            payload = note.payload
            if payload.marks or payload.grace_notes:
                rows = [*(grace.marks for grace in payload.grace_notes), payload.marks]
                for grace, marks in enumerate(rows, 1 - len(rows)):
                    if slurs := [mark for mark in marks if mark.kind in ("slur", "slur_stop")]:
                        yield _Spot(note.start, grace, number, index), slurs


def _pairs(ends: Sequence[tuple[_Spot, list[Mark]]], lost: Lost) -> Iterator[tuple[_Spot, _Spot]]:
    """A stop ends the slur of that name in its own voice, or else the latest in any other."""
    opened: dict[str, dict[int, _Spot]] = defaultdict(dict)
    for spot, marks in ends:
        for mark in sorted(marks, key=lambda mark: mark.kind == "slur"):
            waiting = opened[mark.text]
            if mark.kind == "slur":
                if waiting.pop(spot.lane, None):
                    lost.add("slurs with one end")
                waiting[spot.lane] = spot
            elif spot.lane in waiting:
                yield waiting.pop(spot.lane), spot
            elif earlier := [start for start in waiting.values() if start[:2] < spot[:2]]:
                yield waiting.pop(max(earlier).lane), spot
            else:
                lost.add("slurs with one end")
    if any(opened.values()):
        lost.add("slurs with one end")


def _in_one_lane(start: _Spot, stop: _Spot, lanes: Sequence[Lane], lost: Lost) -> tuple[_Spot, _Spot] | None:
    """A slur between two voices goes to the one that has a note at both its ends."""
    if start.lane == stop.lane:
        return start, stop
    for lane in (start.lane, stop.lane):
        first, last = _same_time(start, lane, lanes), _same_time(stop, lane, lanes)
        if first and last and first < last:
            return first, last
    lost.add("slurs from one voice to another")
    return None


def _same_time(spot: _Spot, lane: int, lanes: Sequence[Lane]) -> _Spot | None:
    if spot.lane == lane:
        return spot
    index = lanes[lane].index_at(spot.time)
    if index is None or lanes[lane].notes[index].rest:
        return None
    return _Spot(spot.time, MAIN, lane, index)


def _with_slurs(payload: Payload, grace: int, slurs: Sequence[Mark]) -> Payload:
    def replaced(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
        return in_order(*(mark for mark in marks if mark.family != "slur"), *slurs)

    if grace == MAIN:
        if payload.marks == tuple(slurs):
            return payload
        return payload._replace(marks=replaced(payload.marks))
    graces = list(payload.grace_notes)
    graces[grace] = graces[grace]._replace(marks=replaced(graces[grace].marks))
    return payload._replace(grace_notes=tuple(graces))
