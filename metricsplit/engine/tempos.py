"""Of tempo marks that contradict each other, only one is written."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..errors import warn
from ..piece import Tempo
from ..score import Score, Staff
from ..timing.tempos import tempo_changes, tempo_marks


def with_one_tempo(score: Score) -> Score:
    """The score without the marks that contradict a higher staff's."""
    if len(score.staves) == 1:
        return score
    tempos = {time: tempo for time, (_, tempo) in tempo_changes(score).items()}
    return replace(score, staves=tuple(_without_contradictions(staff, tempos) for staff in score.staves))


def _without_contradictions(staff: Staff, tempos: Mapping[Fraction, Tempo]) -> Staff:
    """`1/2 = 60` agrees with `1/4 = 120`, and stays."""
    left_out = set()  # by identity, since an equal mark may be right in another bar
    for time, tempo, change in tempo_marks(staff):
        held = tempos[time]
        if tempo.beat * tempo.per_minute != held.beat * held.per_minute:
            problem = f"this tempo is left out, since a higher part has {held.beat} = {held.per_minute} here"
            warn(problem, change.place, "For parts at different speeds, use scale:.")
            left_out.add(id(change))
    if not left_out:
        return staff
    bars = (replace(bar, changes=tuple(each for each in bar.changes if id(each) not in left_out)) for bar in staff.bars)
    return replace(staff, bars=tuple(bars))
