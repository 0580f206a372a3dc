"""Clefs, keys, tempos and directions on the time line of the piece, each said once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from ...music.pitch import C_MAJOR, Clef, Key
from ...music.transposition import UNISON
from ...piece import ZERO, Change, Direction, Sign, Tempo
from .model import Lost, Measure, TranscribedPart
from .notes import Lane, Ticks

Timed = TypeVar("Timed", Change, Direction)


def in_piece(rows: Sequence[Sequence[Timed]], measures: Sequence[Measure], starts: Sequence[Fraction]) -> list[Timed]:
    """What each measure has, in order of time. A sign at the end of a measure that is too short stays at its end."""
    moved = []
    for row, measure, start, end in zip(rows, measures, starts, starts[1:], strict=False):
        for each in row:
            at = end if each.at and each.at == measure.length else start + each.at
            moved.append(replace(each, at=min(max(at, ZERO), starts[-1])))
    return sorted(moved, key=lambda each: each.at)


def clefs_and_keys(changes: Sequence[Change], part: TranscribedPart, staves: int) -> Iterator[Change]:
    """Those that change anything. Of two at one time, the later counts."""
    latest = {(each.at, type(each.sign), each.staff): each for each in changes if isinstance(each.sign, Clef | Key)}
    in_force: dict[tuple[type, int], Sign] = {}
    if part.instrument.transposition == UNISON:
        in_force = {(Key, staff): C_MAJOR for staff in range(staves)}
    for (_, kind, staff), change in latest.items():
        concerned = range(staves) if kind is Key and staff is None else [staff or 0]
        if concerned[0] < staves and any(in_force.get((kind, each)) != change.sign for each in concerned):
            in_force.update({(kind, each): change.sign for each in concerned})
            yield change


def tempos(changes: Sequence[Sequence[Change]], lost: Lost) -> list[list[Change]]:
    """Those of each part. At one time there is one: the highest that is shown, or else the highest."""
    chosen: dict[Fraction, tuple[int, Tempo]] = {}
    for part, own in enumerate(changes):
        for change in own:
            if isinstance(tempo := change.sign, Tempo):
                _, other = chosen.setdefault(change.at, (part, tempo))
                if tempo.shown and not other.shown:
                    chosen[change.at] = part, tempo
                elif tempo.shown and tempo != other:
                    lost.add("metronome marks that contradict each other")
    result: list[list[Change]] = [[] for _ in changes]
    for at, (part, tempo) in chosen.items():
        result[part].append(Change(at, tempo))
    return result


def put_dynamics_on_notes(directions: Sequence[Direction], lanes: Sequence[Lane], ticks: Ticks) -> list[Direction]:
    """A dynamic belongs to a note that starts with it, and is at home on its staff. The result is the rest."""
    return [each for each in directions if each.mark.kind != "dynamic" or not _put_on_a_note(each, lanes, ticks)]


def _put_on_a_note(dynamic: Direction, lanes: Sequence[Lane], ticks: Ticks) -> bool:
    if ticks.whole % dynamic.at.denominator:
        return False
    for lane in (lane for lane in lanes if lane.staff == dynamic.staff):
        index = lane.index_at(ticks.of(dynamic.at))
        if index is not None and (note := lane.notes[index]).staff == dynamic.staff and not note.payload.dynamic:
            lane.notes[index] = note.carrying(note.payload.with_marks(dynamic.mark))
            return True
    return False
