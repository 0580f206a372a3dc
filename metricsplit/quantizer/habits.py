"""What a reading has learnt of its piece: which value to expect next, and how far to rely on that.

Four guesses compete: the meter's own odds, the value before, and the values that last stood at this place in the beat
and in the bar. Each is trusted as often as it has lately been right, so a study in running sixteenths is read as one
through any rubato, while a varied melody is not.
"""

from typing import NamedTuple

from .grid import Grid, Step
from .weights import WEIGHTS as W


class Habits(NamedTuple):
    before: int  # the last step
    places: dict[int, int]  # the step that last left each place in the beat (negative keys) and in the bar
    successes: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)  # of each guess, fading with time


class Expectation:
    """The habits of a reading, at the place that it has reached."""

    def __init__(self, habits: Habits, grid: Grid, place: int) -> None:
        beat = grid.start(place).beat
        self._habits, self._keys = habits, (beat.start - place - 1, place - beat.bar)
        meter, repeat, *others = habits.successes
        self._meter = meter + W.novelty
        self._guesses = [(grid.step(place, habits.before), repeat + W.repeat, 1.0)]
        for key, successes in zip(self._keys, others, strict=True):
            # A tie counts for less where there was one last time.
            self._guesses.append((grid.step(place, habits.places.get(key, 0)), successes + W.habit, 0.3))
        self.steps: dict[int, Step] = {}
        self._odds: dict[int, float] = {}
        for step, trust, power in self._guesses:
            if step:
                self.steps[step.length] = step
                self._odds[step.length] = self._odds.get(step.length, 0.0) + trust * step.plainness**power
        self._total = self._meter + sum(self._odds.values())

    def chance(self, step: Step) -> float:
        return (self._meter * step.chance + self._odds.get(step.length, 0.0)) / self._total

    def after(self, step: Step) -> Habits:
        """The guesses share the credit for this step as they had foreseen it."""
        odds = [
            trust * step.plainness**power * (guess is not None and guess.length == step.length)
            for guess, trust, power in self._guesses
        ]
        odds.insert(0, self._meter * step.chance)
        total, kept = sum(odds), 1 - 1 / W.memory
        successes = tuple([kept * old + new / total for old, new in zip(self._habits.successes, odds, strict=True)])
        return Habits(step.length, self._habits.places | dict.fromkeys(self._keys, step.length), successes)
