"""Of tempo marks that contradict each other, only one is written."""

from dataclasses import replace

from ..errors import warn
from ..score import Score
from ..timing.tempos import tempo_changes, tempo_marks


def with_one_tempo(score: Score) -> Score:
    """The score without the marks that contradict a higher staff's."""
    tempos = tempo_changes(score) if len(score.staves) > 1 else {}
    staves = list(score.staves)
    for index, staff in enumerate(score.staves if tempos else ()):
        for time, tempo, change in tempo_marks(staff):
            held = tempos[time][1]
            if tempo.beat * tempo.per_minute != held.beat * held.per_minute:
                problem = f"this tempo is left out, since a higher part has {held.beat} = {held.per_minute} here"
                warn(problem, change.place, "For parts at different speeds, use scale:.")
                bars = (
                    replace(bar, changes=tuple(c for c in bar.changes if c is not change)) for bar in staves[index].bars
                )
                staves[index] = replace(staff, bars=tuple(bars))
    return replace(score, staves=tuple(staves))
