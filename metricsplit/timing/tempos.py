"""Tempo marks. They stand on a staff, but hold for the whole score."""

from collections.abc import Iterator
from fractions import Fraction

from ..piece import Change, Tempo
from ..score import Score, Staff
from .timeline import bar_lines


def tempo_marks(staff: Staff) -> Iterator[tuple[Fraction, Tempo, Change]]:
    if any(isinstance(change.sign, Tempo) for bar in staff.bars for change in bar.changes):
        for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
            for change in bar.changes:
                if isinstance(change.sign, Tempo):
                    yield onset + change.at * bar.scale, change.sign, change


def tempo_changes(score: Score) -> dict[Fraction, tuple[int, Tempo]]:
    """By common time, with the index of the staff that shows each. The highest staff has the say."""
    found: dict[Fraction, tuple[int, Tempo]] = {}
    for index, staff in enumerate(score.staves):
        for time, tempo, _ in tempo_marks(staff):
            found.setdefault(time, (index, tempo))
    return dict(sorted(found.items()))
