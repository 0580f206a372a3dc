"""From notes that have their positions to a Piece, with its tempo and its pickup."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..arrange.lengths import with_ends
from ..arrange.voices import filled
from ..piece import ZERO, Change, Piece, PiecePart, Tempo
from ..timing.notes import TimedNote
from .guides import OWN_CLOCKS, Guide

SAME_TEMPO = 0.5  # beats a minute


class Pickup(NamedTuple):
    length: Fraction
    shift: Fraction = ZERO  # how much earlier it makes every position


def mean_tempo(guide: Guide, times: Sequence[float | Fraction], positions: Sequence[Fraction]) -> Tempo:
    """In whole beats a minute, unless it is the given one."""
    per_minute = 60 * (positions[-1] - positions[0]) / guide.unit / Fraction(times[-1] - times[0])
    if guide.tempo and abs(per_minute - guide.tempo.per_minute) < SAME_TEMPO:
        return guide.tempo
    return Tempo(guide.unit, Fraction(max(1, round(per_minute))))


def pickup_for(part: PiecePart, guide: Guide, first: Fraction) -> Pickup:
    """Notes before the first beat make a pickup from the first of them: `8 | 2 2`, not `r2 r4 r8 8 | 2 2`.

    Where meters alternate, a pickup would change which bar has which, so the rests stay.
    """
    if not guide.loose_start:
        return Pickup(part.pickup)
    meter, *others = part.meters[0].cycle
    if others:
        return Pickup(ZERO)
    return Pickup(-first % meter.length, shift=first)


def assembled(frame: Piece, notes: list[list[TimedNote]], guide: Guide, tempo: Tempo | None) -> Piece:
    parts = list(frame.parts)
    if guide.loose_start:
        pickup, shift = pickup_for(parts[0], guide, min(note.start for own in notes for note in own))
        parts = [replace(part, pickup=pickup) for part in parts]
        notes = [[note._replace(start=note.start - shift, end=note.end - shift) for note in own] for own in notes]
    if tempo and guide.source not in OWN_CLOCKS:
        parts = _with_one_tempo(parts, tempo)
    ended = [_with_ends_by_line(part, own) for part, own in zip(parts, notes, strict=True)]
    return filled(replace(frame, parts=tuple(parts)), ended)


def _with_one_tempo(parts: Sequence[PiecePart], tempo: Tempo) -> list[PiecePart]:
    top, *others = map(_without_tempos, parts)
    return [replace(top, changes=(Change(ZERO, tempo), *top.changes)), *others]


def _without_tempos(part: PiecePart) -> PiecePart:
    return replace(part, changes=tuple(change for change in part.changes if not isinstance(change.sign, Tempo)))


def _with_ends_by_line(part: PiecePart, notes: Sequence[TimedNote]) -> list[TimedNote]:
    lines = dict.fromkeys(note.line for note in notes)
    return [ended for line in lines for ended in with_ends(part, [note for note in notes if note.line == line])]
