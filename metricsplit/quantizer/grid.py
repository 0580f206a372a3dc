"""The places of a whole piece where a note may start, and how likely each step from one to the next is.

Positions are integer ticks from the start of the first bar, as if that bar were complete.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, exp, gcd, lcm, log
from operator import itemgetter
from typing import NamedTuple

from ..meter.tree import beat_lengths
from ..music.ticks import odd_part
from ..piece import ZERO, MeterChange
from ..timing.bars import written_bars
from .places import Beat, Point, Vocabulary, awkwardness, divisions, offset_costs, swing_delay, ties
from .weights import WEIGHTS as W

NEAREST = 7  # candidates that the meter offers for one note
SPREADS_IN_A_STEP = 6  # the end of a step is looked for to about a sixth of its length
MOST_SQUEEZED = 4  # swing shortens a step to a quarter at most
BEATS_COMPARED = 2  # the chances of the steps up to this long add up to one


class Step(NamedTuple):
    length: int
    played: float  # its length with swing
    end: Point
    chance: float
    plainness: float  # 1, or less for a step that needs ties


def surprise(error: float) -> float:
    """The cost of an error, in units of the usual one. It grows slowly, because players do hold and rush notes."""
    return (W.tails + 1) / 2 * log(1 + error * error / W.tails)


class Grid:
    def __init__(self, meters: Sequence[MeterChange], vocabulary: Vocabulary, per: int = 1) -> None:
        """A whole note has a multiple of `per` ticks."""
        self.vocabulary = vocabulary
        lengths = {each for change in meters for meter in change.cycle for each in beat_lengths(meter)}
        parts = {length: divisions(length, vocabulary) for length in lengths}
        self.whole = lcm(per, *((length / count).denominator for length in lengths for count in parts[length]))
        self.shortest = ceil(vocabulary.shortest * self.whole)

        # The last cycle of meters goes round for ever, so its beats are listed once.
        last = meters[-1]
        end = last.at + sum(meter.length for meter in last.cycle)
        self._loop, self._end = self.ticks(last.at), self.ticks(end)
        self._beats = list(self._beats_until(meters, end))
        self._starts = [beat.start for beat in self._beats]
        self._costs = {self.ticks(length): offset_costs(self.ticks(length), parts[length]) for length in lengths}
        self._offsets = {length: sorted(costs) for length, costs in self._costs.items()}

        self.step = lru_cache(2**16)(self._step)
        self.steps_near = lru_cache(2**14)(self._steps_near)
        self.point = lru_cache(2**14)(self._point)
        self._total = lru_cache(2**14)(self._total_weight)

    def ticks(self, time: Fraction) -> int:
        return round(time * self.whole)

    def _beats_until(self, meters: Sequence[MeterChange], end: Fraction) -> Iterator[Beat]:
        for span, _ in written_bars(meters, ZERO):
            if span.start >= end:
                return
            start = bar = self.ticks(span.start)
            for length in beat_lengths(span.meter):
                yield Beat(start, self.ticks(length), bar, natural=odd_part(length.numerator))
                start += self.ticks(length)

    def place(self, position: int) -> int:
        """The earliest position from which the meter goes on in the same way."""
        if position < self._end:
            return position
        return self._loop + (position - self._loop) % (self._end - self._loop)

    def beat(self, position: int) -> Beat:
        place = self.place(position)
        start, length, bar, natural = self._beats[bisect_right(self._starts, place) - 1]
        return Beat(start + position - place, length, bar + position - place, natural)

    def _point(self, position: int) -> Point | None:
        beat = self.beat(position)
        offset = position - beat.start
        cost = self._costs[beat.length].get(offset)
        if cost is None:
            return None
        division = beat.length // gcd(offset, beat.length)
        return Point(beat, division, cost, swing_delay(beat, offset, division, self.vocabulary.swing))

    def start(self, place: int) -> Point:
        """As `point`; but a pickup may begin anywhere."""
        return self.point(place) or Point(self.beat(place), division=1, cost=0.0, delay=0.0)

    def between(self, start: float, end: float) -> Iterator[tuple[int, float]]:
        """The positions from `start` to `end`, each with its cost."""
        beat = self.beat(max(0, int(start)))
        while beat.start <= end:
            offsets, costs = self._offsets[beat.length], self._costs[beat.length]
            for offset in offsets[bisect_left(offsets, start - beat.start) : bisect_right(offsets, end - beat.start)]:
                yield beat.start + offset, costs[offset]
            beat = self.beat(beat.start + beat.length)

    def following(self, position: int) -> int:
        """The first position that is at least the shortest value later."""
        earliest = position + self.shortest
        beat = self.beat(earliest)
        found, _ = next(self.between(earliest, beat.start + beat.length))
        return found

    def around(self, centre: float, spread: float) -> list[int]:
        """The positions that are both near and simple."""
        reach = self.beat(max(0, int(centre))).length
        points = sorted(self.between(centre - reach, centre + reach), key=itemgetter(1))
        ranked: list[tuple[float, int]] = []
        for at, cost in points:
            if len(ranked) == NEAREST and cost > ranked[-1][0]:
                break  # the others are dearer than this, however near they are
            insort(ranked, (cost + surprise((at - centre) / spread), at))
            del ranked[NEAREST:]
        return [at for _, at in ranked]

    def steps_of(self, place: int, lengths: Iterable[int]) -> dict[int, Step]:
        """Those of these steps that may be written, by length; or else the shortest, since no note is dropped."""
        if steps := {length: step for length in lengths if (step := self.step(place, length))}:
            return steps
        shortest = self.step(place, self.following(place) - place)
        assert shortest
        return {shortest.length: shortest}

    def _steps_near(self, place: int, length: float) -> dict[int, Step]:
        ends = self.around(place + length, length / SPREADS_IN_A_STEP)
        return self.steps_of(place, [end - place for end in ends])

    def _step(self, place: int, length: int) -> Step | None:
        start, end = self.start(place), self.point(place + length)
        if length < self.shortest or not end:
            return None
        return Step(
            length,
            played=max(length + end.delay - start.delay, length / MOST_SQUEEZED),
            end=end,
            chance=exp(-end.cost - awkwardness(start, end, length)) / self._total(place),
            plainness=exp(-W.tie * ties(start, end)),
        )

    def awkwardness(self, start: int, end: int) -> float:
        return awkwardness(self.start(start), self.start(end), end - start)

    def _total_weight(self, place: int) -> float:
        ends = self.between(place + 1, place + BEATS_COMPARED * self.beat(place).length)
        return sum(exp(-cost - self.awkwardness(place, at)) for at, cost in ends) or 1.0
