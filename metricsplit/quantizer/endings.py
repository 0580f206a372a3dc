"""Gives every note of the placed attacks its start and end. The notes of a chord mostly end together."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..timing.notes import TimedNote
from .attacks import Attack
from .releases import release
from .scale import Scale
from .timing import Timing

TOGETHER = Fraction(3, 4)  # of a chord's longest note; notes held this long end with it

PartAndLine = tuple[int, int | None]


class Held(NamedTuple):
    seconds: Fraction
    end: int


def ended(
    attacks: Sequence[Attack], positions: list[int], parts: int, timing: Timing, scale: Scale
) -> list[list[TimedNote]]:
    """The notes of each part, in whole notes. One whose end is not known still ends where it starts."""
    onsets = _onsets_by_line(attacks, positions)
    notes: list[list[TimedNote]] = [[] for _ in range(parts)]
    for attack, position in zip(attacks, positions, strict=True):
        longer: dict[PartAndLine, Held] = {}
        for part, note in sorted(attack.notes, key=lambda struck: -struck.note.end):
            line, end = (part, note.line), position
            if note.end > note.start:
                scale.check_length(timing.position(float(note.end)))
                held = Held(note.end - note.start, release(position, float(note.end), onsets[line], timing, scale.grid))
                if line not in longer or not _end_together(held, longer[line], onsets[line]):
                    longer[line] = held
                end = longer[line].end
            notes[part].append(note._replace(start=scale.time(position), end=scale.time(end)))
    return notes


def _onsets_by_line(attacks: Sequence[Attack], positions: list[int]) -> dict[PartAndLine, list[int]]:
    onsets: dict[PartAndLine, list[int]] = {}
    for attack, position in zip(attacks, positions, strict=True):
        for line in {(part, note.line) for part, note in attack.notes}:
            onsets.setdefault(line, []).append(position)
    return onsets


def _end_together(shorter: Held, longer: Held, onsets: Sequence[int]) -> bool:
    """Two notes of a chord part only if one is clearly longer and something else is struck while it sounds.

    C held for a half under E and F in quarters is a second voice. With no F, both C and E are halves.
    """
    nearly_as_long = shorter.seconds > TOGETHER * longer.seconds
    nothing_between = bisect_left(onsets, shorter.end) == bisect_left(onsets, longer.end)
    return nearly_as_long or nothing_between
