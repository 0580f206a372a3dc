"""Tempo marks. They stand on a staff, but hold for the whole score."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from .errors import warn
from .piece import Change, Tempo
from .score import Score, Staff
from .sounding import bar_lines


def _marks(staff: Staff) -> Iterator[tuple[Fraction, Tempo, Change]]:
    if any(isinstance(change.sign, Tempo) for bar in staff.bars for change in bar.changes):
        for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
            for change in bar.changes:
                if isinstance(change.sign, Tempo):
                    yield onset + change.at * bar.scale, change.sign, change


def tempo_changes(score: Score) -> dict[Fraction, tuple[int, Tempo]]:
    """By common time, with the index of the staff that shows each. The highest staff has the say."""
    found: dict[Fraction, tuple[int, Tempo]] = {}
    for index, staff in enumerate(score.staves):
        for time, tempo, _ in _marks(staff):
            found.setdefault(time, (index, tempo))
    return dict(sorted(found.items()))


def with_one_tempo(score: Score) -> Score:
    """The score without the marks that contradict a higher staff's."""
    tempos = tempo_changes(score) if len(score.staves) > 1 else {}
    staves = list(score.staves)
    for index, staff in enumerate(score.staves if tempos else ()):
        for time, tempo, change in _marks(staff):
            held = tempos[time][1]
            if tempo.beat * tempo.per_minute != held.beat * held.per_minute:
                problem = f"this tempo is left out, since a higher part has {held.beat} = {held.per_minute} here"
                warn(problem, change.place, "For parts at different speeds, use scale:.")
                bars = (
                    replace(bar, changes=tuple(c for c in bar.changes if c is not change)) for bar in staves[index].bars
                )
                staves[index] = replace(staff, bars=tuple(bars))
    return replace(score, staves=tuple(staves))
