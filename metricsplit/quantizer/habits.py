"""What a reading has learnt of its piece: which value to expect next, and how far to rely on that.

Four guesses compete: the meter's own odds, the value before, and the values that last stood at this place in the beat
and in the bar. Each is trusted as often as it has lately been right, so a study in running sixteenths is read as one
through any rubato, while a varied melody is not.
"""

from typing import NamedTuple

from .grid import Grid, Step
from .weights import WEIGHTS as W

FAMILIAR_TIE = 0.3  # a tie counts for this much of its usual cost where there was one last time


class Successes(NamedTuple):
    """How often each guess was right, fading with time."""

    meter: float = 0.0
    repeat: float = 0.0
    in_beat: float = 0.0
    in_bar: float = 0.0


class Habits(NamedTuple):
    before: int  # the last step
    in_beat: dict[int, int]  # the step that last left each place in the beat
    in_bar: dict[int, int]  # and in the bar
    successes: Successes


NO_HABITS = Habits(before=0, in_beat={}, in_bar={}, successes=Successes())


class Expectation:
    """The habits of a reading, at the place that it has reached. `steps` are those that it expects, by length."""

    def __init__(self, habits: Habits, grid: Grid, place: int) -> None:
        beat, successes = grid.start(place).beat, habits.successes
        self._habits = habits
        self._in_beat, self._in_bar = place - beat.start, place - beat.bar
        self.steps: dict[int, Step] = {}
        self._odds: dict[int, float] = {}

        self._meter = successes.meter + W.novelty
        repeated = grid.step(place, habits.before)
        as_in_beat = grid.step(place, habits.in_beat.get(self._in_beat, 0))
        as_in_bar = grid.step(place, habits.in_bar.get(self._in_bar, 0))
        self._repeat = self._guess(repeated, trust=successes.repeat + W.repeat, tie=1.0)
        self._beat = self._guess(as_in_beat, trust=successes.in_beat + W.habit, tie=FAMILIAR_TIE)
        self._bar = self._guess(as_in_bar, trust=successes.in_bar + W.habit, tie=FAMILIAR_TIE)
        self._total = self._meter + sum(self._odds.values())

    def _guess(self, step: Step | None, trust: float, tie: float) -> dict[int, float]:
        """Expects this step, if it may be written here, and gives this guess's odds by length."""
        if not step:
            return {}
        odds = trust * step.plainness**tie
        self.steps[step.length] = step
        self._odds[step.length] = self._odds.get(step.length, 0.0) + odds
        return {step.length: odds}

    def chance(self, step: Step) -> float:
        return (self._meter * step.chance + self._odds.get(step.length, 0.0)) / self._total

    def after(self, step: Step) -> Habits:
        """The guesses share the credit for this step as they had foreseen it."""
        habits, length = self._habits, step.length
        meter, repeat = self._meter * step.chance, self._repeat.get(length, 0.0)
        in_beat, in_bar = self._beat.get(length, 0.0), self._bar.get(length, 0.0)
        total = meter + repeat + in_beat + in_bar
        old, kept = habits.successes, 1 - 1 / W.memory
        successes = Successes(
            kept * old.meter + meter / total,
            kept * old.repeat + repeat / total,
            kept * old.in_beat + in_beat / total,
            kept * old.in_bar + in_bar / total,
        )
        return Habits(
            length, habits.in_beat | {self._in_beat: length}, habits.in_bar | {self._in_bar: length}, successes
        )
