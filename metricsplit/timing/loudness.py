"""How hard each note is played, as a MIDI velocity."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from ..music.marks import LEVELS, SUDDEN
from ..music.payload import Payload
from ..piece import ZERO, Direction
from .timeline import TimedEvent

VELOCITIES = dict(zip(LEVELS, (6, 12, 24, 36, 49, 64, 80, 96, 110, 120, 127, 127), strict=True))
LEFT_BEHIND = {"fp": "p", "sfp": "p", "sfpp": "pp"}
SENSES = {"crescendo": 1, "diminuendo": -1, "hairpin_stop": 0}
ACCENT = 20
OPEN_HAIRPIN = 16  # how far one that no dynamic follows leads
GHOST_SHARE = 0.45
LOUDEST = 127


class _Level(NamedTuple):
    """From `time` on, until the next one. Under a hairpin, the velocity `glides` to that of the next."""

    time: Fraction
    velocity: int
    glides: bool = False


class Loudness:
    """For one voice. The dynamics of a part hold for all its voices, unless the voice has its own at that time."""

    def __init__(
        self, voice: Sequence[TimedEvent], part: Iterable[Sequence[TimedEvent]], directions: Sequence[Direction]
    ) -> None:
        self._dynamics = {each.at: each.mark.text for each in directions if each.mark.kind == "dynamic"}
        for events in (*part, voice):
            self._dynamics |= {each.onset: each.payload.dynamic for each in events if each.payload.dynamic}
        self._levels = _levels(self._dynamics, [each for each in directions if each.mark.family == "hairpin"])

    def velocity(self, onset: Fraction, payload: Payload, head: int) -> int:
        """`fp` is an accent at the level before it, and leaves `p` behind."""
        dynamic = self._dynamics.get(onset, "")
        find = bisect_left if dynamic in LEFT_BEHIND else bisect_right
        index = max(0, find(self._levels, onset, key=itemgetter(0)) - 1)
        level = self._levels[index]
        velocity: float = level.velocity
        if level.glides:
            goal = self._levels[index + 1]
            velocity += (goal.velocity - velocity) * float((onset - level.time) / (goal.time - level.time))
        kinds = {mark.kind for mark in payload.marks if mark.head in (None, head)}
        if dynamic in SUDDEN or kinds & {"accent", "marcato"}:
            velocity += ACCENT
        if "ghost" in kinds:
            velocity *= GHOST_SHARE
        return max(1, min(LOUDEST, round(velocity)))


def _levels(dynamics: dict[Fraction, str], hairpins: Sequence[Direction]) -> list[_Level]:
    """In `1/4!p!< 1/4 1/4!f`, the second note lies halfway between the two."""
    senses = {each.at: SENSES[each.mark.kind] for each in hairpins}
    levels, sense = [_Level(ZERO, VELOCITIES["mf"])], 0
    for time in sorted({*dynamics, *senses}):
        name = dynamics.get(time, "")
        velocity = VELOCITIES.get(LEFT_BEHIND.get(name, name))
        reached = max(1, min(LOUDEST, levels[-1].velocity + sense * OPEN_HAIRPIN))
        if velocity is None:
            velocity = reached
        elif sense and (velocity - levels[-1].velocity) * sense <= 0:
            levels.append(_Level(time, reached))  # a sudden p after a crescendo
        sense = senses.get(time, sense)
        levels.append(_Level(time, velocity, glides=bool(sense)))
    return levels
