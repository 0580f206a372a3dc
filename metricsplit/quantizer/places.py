"""The places in a beat where a note may start, and how unlikely each place and each value is to be written."""

from fractions import Fraction
from math import gcd, log2
from typing import NamedTuple

from ..music.ticks import odd_part
from .settings import STRAIGHT
from .weights import WEIGHTS as W

FINEST_DIVISION = 48
MOST_HALVINGS = 5
TUPLET_GROWTH = 0.8  # a quintuplet costs 3 ** this times as much as a triplet, and a septuplet 5 ** this
AGAINST_THE_DOT = 1.5  # the factor for a tuplet that ignores the thirds of a dotted beat


class Vocabulary(NamedTuple):
    """What may be written. `swing` is the share of a pair of notes that the first takes when played."""

    shortest: Fraction = Fraction(1, 128)
    tuplets: tuple[int, ...] = (2, 3, 5, 7)
    swing: float = STRAIGHT
    tuplet_cost: float = W.tuplet


class Beat(NamedTuple):
    start: int
    length: int
    bar: int  # where its bar starts
    natural: int  # 3 for a dotted beat, which falls into three without a bracket

    @property
    def is_dotted(self) -> bool:
        return self.natural > 1


class Point(NamedTuple):
    beat: Beat
    division: int  # the fewest equal parts of the beat that have this point
    cost: float
    delay: float  # by swing


def divisions(length: Fraction, vocabulary: Vocabulary) -> dict[int, float]:
    """Into how many parts a beat may fall, and at what cost.

    With triplets alone, a quarter falls into 2, 4, 8 … and 3, 6, 12 …; a dotted quarter into 3, 6, 12 … and 9, 18 ….
    """
    costs = {1: 0.0}
    for base, cost in _odd_divisions(odd_part(length.numerator), vocabulary).items():
        for halvings in range(MOST_HALVINGS + 1):
            count = base << halvings
            if 1 < count <= FINEST_DIVISION and length / count >= vocabulary.shortest:
                costs[count] = cost + W.halving * log2(count)
    return costs


def _odd_divisions(natural: int, vocabulary: Vocabulary) -> dict[int, float]:
    """A tuplet divides each third of a dotted beat, `3:2{ 16 16 16 } 8 8`, or all of it, `2:3{ 8 8 }`."""
    costs = {natural: 0.0}
    for tuplet in map(odd_part, vocabulary.tuplets):
        cost = vocabulary.tuplet_cost * max(1, tuplet - 2) ** TUPLET_GROWTH
        costs.setdefault(natural * tuplet, cost)
        costs.setdefault(tuplet, cost * AGAINST_THE_DOT)
    return costs


def offset_costs(length: int, costs: dict[int, float]) -> dict[int, float]:
    """Each offset in a beat has the cost of the cheapest division that holds it."""
    dearest_first = sorted(costs, key=lambda count: -costs[count])
    return {offset: costs[count] for count in dearest_first for offset in range(0, length, length // count)}


def swing_delay(beat: Beat, offset: int, division: int, swing: float) -> float:
    """Swing delays the middle of a plain beat, and the sixteenths beside it half as much. Tuplets do not swing."""
    if beat.is_dotted or odd_part(division) > 1:
        return 0.0
    return (2 * swing - 1) * min(offset, beat.length - offset)


def ties(start: Point, end: Point) -> int:
    """None within a beat. Over a beat, one for each end that is off the beat, and one for a bar line.

    `8 8` and `2` have none, `4. 8` has one, and the quarter of `8 4 8` has two.
    """
    starts_on_beat, ends_on_beat = start.division == 1, end.division == 1
    within_beat = end.beat.start <= start.beat.start
    fills_beat = ends_on_beat and end.beat.start <= start.beat.start + start.beat.length
    if within_beat or fills_beat:
        return 0
    count = 0
    if not starts_on_beat:
        count += 1
    if not ends_on_beat:
        count += 1
    if start.beat.bar < end.beat.bar < end.beat.start:
        count += 1
    return count


def awkwardness(start: Point, end: Point, length: int) -> float:
    """The cost of a value: its ties, and how many units of the beat it takes to measure it.

    `8` is one unit and `8.` is three. From a triplet's place to a sixteenth's takes a finer unit than either has.
    """
    unit = gcd(length, start.beat.length)
    unevenness = log2(length // unit)
    mixes_divisions = start.beat.length // unit > max(start.division, end.division, start.beat.natural)
    if mixes_divisions:
        unevenness += 1
    return W.tie * ties(start, end) + W.uneven * unevenness
