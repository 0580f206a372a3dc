"""The places in a meter where a note may start, and how likely each step from one to the next is to be written.

Positions are integer ticks from the start of the first bar, as if that bar were complete.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, exp, gcd, lcm, log, log2
from typing import NamedTuple

from ..meter.tree import beat_lengths
from ..music.ticks import odd_part
from ..piece import ZERO, MeterChange
from ..timing.bars import written_bars
from .weights import WEIGHTS as W

FINEST_DIVISION = 48
NEAREST = 7  # candidates that the meter offers for one note


class Vocabulary(NamedTuple):
    """What may be written. `swing` is the share of a pair of notes that the first takes when played."""

    shortest: Fraction = Fraction(1, 128)
    tuplets: tuple[int, ...] = (2, 3, 5, 7)
    swing: float = 0.5


class Beat(NamedTuple):
    start: int
    length: int
    bar: int  # where its bar starts
    natural: int  # 3 for a dotted beat, which falls into three without a bracket


class Point(NamedTuple):
    beat: Beat
    division: int  # the fewest equal parts of the beat that have this point
    cost: float
    delay: float  # by swing


class Step(NamedTuple):
    length: int
    played: float
    end: Point
    chance: float
    plainness: float  # 1, or less for a step that needs ties


class Grid:
    def __init__(self, meters: Sequence[MeterChange], vocabulary: Vocabulary, per: int = 1) -> None:
        """A whole note has a multiple of `per` ticks."""
        self.vocabulary = vocabulary
        last = meters[-1]
        end = last.at + sum(meter.length for meter in last.cycle)
        lengths = {each for change in meters for meter in change.cycle for each in beat_lengths(meter)}
        self._divisions = {length: _divisions(length, vocabulary) for length in lengths}
        self.whole = lcm(per, *((length / n).denominator for length, each in self._divisions.items() for n in each))
        self._loop, self._end = self.ticks(last.at), self.ticks(end)
        self._beats = list(self._beats_until(meters, end))
        self._starts = [beat.start for beat in self._beats]
        self._costs = {self.ticks(length): _costs(self.ticks(length), self._divisions[length]) for length in lengths}
        self._offsets = {length: sorted(costs) for length, costs in self._costs.items()}
        self.shortest = ceil(vocabulary.shortest * self.whole)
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
                yield Beat(start, self.ticks(length), bar, odd_part(length.numerator))
                start += self.ticks(length)

    def place(self, position: int) -> int:
        """The earliest position from which the meter goes on in the same way."""
        return position if position < self._end else self._loop + (position - self._loop) % (self._end - self._loop)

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
        swings = beat.natural == 1 and odd_part(division) == 1
        delay = (2 * self.vocabulary.swing - 1) * min(offset, beat.length - offset) if swings else 0.0
        return Point(beat, division, cost, delay)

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
        return next(self.between(earliest, beat.start + beat.length))[0]

    def around(self, centre: float, spread: float) -> list[int]:
        """The positions that are both near and simple."""
        reach = self.beat(max(0, int(centre))).length
        points = self.between(centre - reach, centre + reach)
        ranked = sorted((cost + 2.5 * log(1 + ((at - centre) / spread) ** 2 / 4), at) for at, cost in points)
        return [at for _, at in ranked[:NEAREST]]

    def _steps_near(self, place: int, length: float) -> dict[int, Step]:
        ends = self.around(place + length, length / 6)
        steps = {step.length: step for end in ends if (step := self.step(place, end - place))}
        return steps or {(step := self.shortest_step(place)).length: step}

    def shortest_step(self, place: int) -> Step:
        step = self.step(place, self.following(place) - place)
        assert step
        return step

    def _step(self, place: int, length: int) -> Step | None:
        start, end = self.start(place), self.point(place + length)
        if length < self.shortest or not end:
            return None
        chance = exp(-end.cost - _awkwardness(start, end, length)) / self._total(place)
        return Step(
            length, max(length + end.delay - start.delay, length / 4), end, chance, exp(-W.tie * _ties(start, end))
        )

    def start(self, place: int) -> Point:
        """As `point`; but a pickup may begin anywhere."""
        return self.point(place) or Point(self.beat(place), 1, 0.0, 0.0)

    def awkwardness(self, start: int, end: int) -> float:
        return _awkwardness(self.start(start), self.start(end), end - start)

    def _total_weight(self, place: int) -> float:
        ends = self.between(place + 1, place + 2 * self.beat(place).length)
        return sum(exp(-cost - self.awkwardness(place, at)) for at, cost in ends) or 1.0


def _ties(start: Point, end: Point) -> int:
    """None within a beat. Over a beat, one for each end that is off the beat, and one for a bar line."""
    if end.beat.start <= start.beat.start + start.beat.length * (end.division == 1):
        return 0
    return (start.division > 1) + (end.division > 1) + (start.beat.bar < end.beat.bar < end.beat.start)


def _awkwardness(start: Point, end: Point, length: int) -> float:
    common = gcd(length, start.beat.length)
    mixed = start.beat.length // common > max(start.division, end.division, start.beat.natural)
    return W.tie * _ties(start, end) + W.uneven * (log2(length // common) + mixed)


def _divisions(length: Fraction, vocabulary: Vocabulary) -> dict[int, float]:
    """Into how many parts a beat may fall, and at what cost."""
    natural = odd_part(length.numerator)
    bases = {natural: 0.0}
    for tuplet in map(odd_part, vocabulary.tuplets):
        cost = W.tuplet * max(1, tuplet - 2) ** 0.8
        bases.setdefault(natural * tuplet, cost)
        bases.setdefault(tuplet, cost * (1 if natural == 1 else 1.5))
    if natural == 1:
        bases[1] = 0.0
    parts = {base << halvings: cost for base, cost in bases.items() for halvings in range(6)}
    return {1: 0.0} | {
        count: cost + W.halving * log2(count)
        for count, cost in parts.items()
        if 1 < count <= FINEST_DIVISION and length / count >= vocabulary.shortest
    }


def _costs(length: int, divisions: dict[int, float]) -> dict[int, float]:
    """Each offset in a beat has the cost of the cheapest division that holds it."""
    dearest_first = sorted(divisions.items(), key=lambda each: -each[1])
    return {offset: cost for count, cost in dearest_first for offset in range(0, length, length // count)}
