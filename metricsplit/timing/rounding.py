"""Telling times that a machine has rounded from times that a person has played.

Any time is near some fraction, so a fit counts only if playing would seldom have come as close by chance.
"""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..music.ticks import odd_part
from ..piece import ONE

MILLISECOND = Fraction(1, 1000)
WIDEST_SLACK = Fraction(1, 100)  # of a beat, however fast the tempo
COINCIDENCE = Fraction(1, 20)  # a fit that playing would reach more often than this proves nothing
# The odds of a beat that fits by chance are still about a third, so each further beat must do better to be evidence.
FURTHER_BEAT = 3
# The odds are kept short and within these, so that a long piece stays quick and no one passage decides for all.
LEAST_ODDS, GREATEST_ODDS, ODDS_DENOMINATOR = Fraction(1, 10**9), Fraction(1000), 10**10


class Rounding(NamedTuple):
    """How many `seconds` a machine may be off, and the divisions of a beat that can then be told apart."""

    seconds: Fraction
    counts: list[int]


TO_MILLISECONDS = Rounding(MILLISECOND * Fraction(101, 100), [n for n in range(1, 49) if odd_part(n) <= 15])
# A division by 25 is far more often a trace of decimal digits than a quintuplet in a quintuplet.
TO_MICROSECONDS = Rounding(MILLISECOND / 400, [n for n in range(1, 361) if n % 25])


def by_beat(points: Iterable[Fraction], slack: Fraction) -> list[list[Fraction]]:
    """Points, counted in beats, in one list for each beat."""
    beats: dict[int, list[Fraction]] = {}
    for point in sorted(set(points), key=lambda point: (float(point), point)):  # floats compare far faster
        beats.setdefault(floor(point + slack), []).append(point)
    return list(beats.values())


def division(points: Collection[Fraction], slack: Fraction, counts: Iterable[int]) -> int | None:
    """The first count of equal parts of the beat that comes closer than `slack` to every point."""
    most, per = slack.as_integer_ratio()
    ratios = [point.as_integer_ratio() for point in points]
    for count in counts:
        # In integers, for speed: n/d is min(n * count % d, -n * count % d) / (count * d) from the nearest part.
        if all(min(n * count % d, -n * count % d) * per < most * count * d for n, d in ratios):
            return count
    return None


def snapped(point: Fraction, count: int) -> Fraction:
    return Fraction(round(point * count), count)


def unrounded(beats: Mapping[Fraction, Fraction], beat_seconds: Fraction) -> dict[Fraction, Fraction] | None:
    """Given the beat at which each time falls, the simple fraction that each stands for, if a machine made them.

    At a beat a second, 0 0.333 0.667 1 are a triplet, and 0 0.34 0.66 1 were played.
    """
    roundings = [TO_MILLISECONDS]
    if any(map(_has_over_four_decimals, beats)):
        roundings = [TO_MICROSECONDS, TO_MILLISECONDS]
    for seconds, counts in roundings:
        if found := _fitted(beats.values(), min(seconds / beat_seconds, WIDEST_SLACK), counts):
            return {time: found[point] for time, point in beats.items()}
    return None


def _has_over_four_decimals(time: Fraction) -> bool:
    return (time * 10_000).denominator > 1


def _fitted(points: Iterable[Fraction], slack: Fraction, counts: list[int]) -> dict[Fraction, Fraction] | None:
    """Each point on the coarsest division that holds its beat, unless a beat has none or it may all be chance."""
    found: dict[Fraction, Fraction] = {}
    odds = []
    for beat in by_beat(points, slack):
        count = division(beat, slack, counts)
        if not count:
            return None
        found |= {point: snapped(point, count) for point in beat}
        # Notes on a beat are no evidence, since beats are often marked by them.
        if off_the_beat := {found[point] for point in beat if found[point].denominator > 1}:
            odds.append(_odds_of_fitting(len(off_the_beat), count, slack))
    if odds and _joint_odds(odds) >= COINCIDENCE:
        return None
    return found


def _odds_of_fitting(notes: int, count: int, slack: Fraction) -> Fraction:
    """About how often so many notes, played at random in a beat, would fit `count` equal parts of it or fewer.

    One note is within the slack of a part with the chance 2 * slack * count. All are with that to the power of
    `notes`, and the sum of this over the counts up to `count` is near count / (notes + 1) times its last term.
    With a slack of 1/1000, two notes fit a triplet once in 28,000 times, but one fits a 31st of the beat every time.
    """
    one_note = 2 * slack * count
    return one_note**notes * count / (notes + 1)


def _joint_odds(odds: Iterable[Fraction]) -> Fraction:
    """That all of these beats fit by chance."""
    joint, allowance = ONE, 1
    for each in odds:
        joint = min(max(joint * each * allowance, LEAST_ODDS), GREATEST_ODDS).limit_denominator(ODDS_DENOMINATOR)
        allowance = FURTHER_BEAT
    return joint
