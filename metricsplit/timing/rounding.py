"""Telling times that a machine has rounded from times that a person has played."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from math import floor

from ..music.ticks import odd_part
from ..piece import ONE

MILLISECOND = Fraction(1, 1000)
COINCIDENCE = Fraction(1, 20)  # a fit that playing would reach more often than this proves nothing
_COARSE = [count for count in range(1, 49) if odd_part(count) <= 15]
# A division by 25 is far more often a trace of decimal digits than a quintuplet in a quintuplet.
_FINE = [count for count in range(1, 361) if count % 25]


def by_beat(points: Iterable[Fraction], slack: Fraction) -> list[list[Fraction]]:
    """Points, counted in beats, in one list for each beat."""
    beats: dict[int, list[Fraction]] = {}
    for point in sorted(set(points)):
        beats.setdefault(floor(point + slack), []).append(point)
    return list(beats.values())


def division(points: Collection[Fraction], slack: Fraction, counts: Iterable[int]) -> int | None:
    """The first count of equal parts of the beat that comes closer than `slack` to every point."""
    most, per = slack.as_integer_ratio()
    ratios = [point.as_integer_ratio() for point in points]
    for count in counts:
        if all(min(n * count % d, -n * count % d) * per < most * count * d for n, d in ratios):
            return count
    return None


def snapped(point: Fraction, count: int) -> Fraction:
    return Fraction(round(point * count), count)


def unrounded(beats: Mapping[Fraction, Fraction], beat_seconds: Fraction) -> dict[Fraction, Fraction] | None:
    """Given the beat at which each time falls, the simple fraction that each stands for, if a machine made them."""
    precise = any((time * 10_000).denominator > 1 for time in beats)
    attempts = [(MILLISECOND / 400, _FINE)] * precise + [(MILLISECOND * Fraction(101, 100), _COARSE)]
    for seconds, counts in attempts:
        if found := _fitted(beats.values(), min(seconds / beat_seconds, Fraction(1, 100)), counts):
            return {time: found[point] for time, point in beats.items()}
    return None


def _fitted(points: Iterable[Fraction], slack: Fraction, counts: list[int]) -> dict[Fraction, Fraction] | None:
    found: dict[Fraction, Fraction] = {}
    chance, divided = ONE, False
    for beat in by_beat(points, slack):
        count = division(beat, slack, counts)
        if not count:
            return None
        found |= {point: snapped(point, count) for point in beat}
        # Notes on a beat are no evidence, since beats are often marked by them.
        if inner := len({found[point] for point in beat if found[point].denominator > 1}):
            odds = count * (2 * slack * count) ** inner / (inner + 1) * (1 + 2 * divided)
            chance, divided = Fraction(min(max(chance * odds, MILLISECOND**3), 1 / MILLISECOND)), True
            chance = chance.limit_denominator(10**10)
    return found if chance < COINCIDENCE or not divided else None
