"""The exact times that ticks stand for, if a program rather than a player chose them."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm

from ...errors import warn
from ...timing.rounding import by_beat, division, snapped

SEQUENCER_RESOLUTIONS = (48, 96, 100, 120, 128, 192, 220, 240, 256, 384, 480, 500, 512, 600, 768, 960, 1000, 1024)
FINE_RESOLUTIONS = (1920, 3840, 9600, 10080, 15360)
COARSEST_ROUNDING = 48  # ticks in a quarter; with fewer, one tick is a note value
FINEST_STEPS = 16  # in a quarter, of a step sequencer
DIVISIONS = (*range(1, 17), 18, 20, 22, 24, 26, 28, 32, 48, 64)  # of a quarter
PLAYED_AMONG = 3  # in playing, more than one in so many beats fits no division
ODD_AMONG = 5  # in playing, more than one in so many ticks is odd
LATE_AMONG = 3  # more than one in so many notes shows that all are late; the others may be in tuplets
FEWEST_ODD_TICKS, FEWEST_GAPS = 6, 5  # that it takes to tell playing from a rare tuplet


def exact_times(starts: set[int], ends: set[int], quarter: int) -> dict[int, Fraction] | None:
    """The whole notes for each tick at which a note starts or ends, or None if the notes were played."""
    ticks = starts | ends
    if _was_played_coarsely(ticks, quarter):
        return None
    as_they_are = {tick: Fraction(tick, 4 * quarter) for tick in ticks}
    if quarter < COARSEST_ROUNDING:
        return as_they_are
    meant = _off_by_one(starts, ends, quarter)
    times = _unrounded({meant.get(tick, tick) for tick in ticks}, quarter)
    if not is_usual_resolution(quarter) and _is_made_to_measure(ticks, quarter, times):
        return as_they_are
    if times is None:
        return None
    if meant or any(time * 4 * quarter != tick for tick, time in times.items()):
        warn("read ticks that are off by one or less as the note values and tuplets that they round")
    return times | {tick: times[other] for tick, other in meant.items()}


def is_usual_resolution(quarter: int) -> bool:
    return quarter in SEQUENCER_RESOLUTIONS + FINE_RESOLUTIONS


def _off_by_one(starts: set[int], ends: set[int], quarter: int) -> dict[int, int]:
    """The ticks that were meant. Programs part their notes by a tick: most release early, and abc2midi strikes late."""
    if quarter <= COARSEST_ROUNDING:
        return {}
    late = {}
    if _strikes_late(starts, quarter):
        late = {start: start - 1 for start in starts - ends}
    struck = {late.get(start, start) for start in starts}
    early = [end for end in ends - starts - struck if end + 1 in struck or _is_plain(end + 1, quarter)]
    return late | {end: end + 1 for end in early}


def _strikes_late(starts: set[int], quarter: int) -> bool:
    """No note starts on a plain place, and many a tick after one."""
    late = [start for start in starts if _is_plain(start - 1, quarter)]
    return LATE_AMONG * len(late) > len(starts) and not any(_is_plain(start, quarter) for start in starts)


def _is_made_to_measure(ticks: Collection[int], quarter: int, times: dict[int, Fraction] | None) -> bool:
    """An unusual resolution may have been chosen to hold a rare tuplet exactly: 97 ticks for 97 equal notes."""
    if times is None:
        return _has_few_gaps(ticks)
    return not any(quarter % usual == 0 for usual in (24, 100)) or quarter > max(FINE_RESOLUTIONS)


def _has_few_gaps(ticks: Collection[int]) -> bool:
    return len({later - earlier for earlier, later in pairwise(sorted(ticks))}) < FEWEST_GAPS


def _was_played_coarsely(ticks: Collection[int], quarter: int) -> bool:
    """Many times need the last tick of a coarse recorder, whose resolution may since have been multiplied."""
    recorded = quarter // gcd(quarter, *ticks)
    was_multiplied = COARSEST_ROUNDING < recorded < quarter and recorded in SEQUENCER_RESOLUTIONS
    if not was_multiplied and not FINEST_STEPS < recorded <= quarter < COARSEST_ROUNDING:
        return False
    odd = [tick for tick in ticks if quarter // gcd(tick, quarter) > max(FINEST_STEPS, recorded / 3)]
    return len(odd) > max(FEWEST_ODD_TICKS, len(ticks) // ODD_AMONG) and not _has_few_gaps(ticks)


def _unrounded(ticks: Collection[int], quarter: int) -> dict[int, Fraction] | None:
    times: dict[int, Fraction] = {}
    beats = by_beat((Fraction(tick, quarter) for tick in ticks), slack=Fraction(1, 2 * quarter))
    odd = 0
    for points in beats:
        count = _division(points, quarter)
        if count is None:
            count, odd = quarter, odd + 1
        if PLAYED_AMONG * odd > len(beats):
            return None
        times |= {int(point * quarter): snapped(point, count) / 4 for point in points}
    return times


def _is_plain(tick: int, quarter: int) -> bool:
    """Is it on a 32nd or a triplet sixteenth?"""
    return tick * 8 % quarter == 0 or tick * 6 % quarter == 0


def _face(points: Sequence[Fraction]) -> int:
    """The division of a beat that holds these points as they are."""
    return lcm(*(point.denominator for point in points))


def _division(points: Sequence[Fraction], quarter: int) -> int | None:
    face = _face(points)
    if face % 25 == 0 and quarter in SEQUENCER_RESOLUTIONS:
        face = quarter  # a trace of milliseconds, and no quintuplet in a quintuplet
    if 8 * face <= quarter:
        return face
    if rounded := division(points, Fraction(1, quarter), (count for count in DIVISIONS if 4 * count <= quarter)):
        return rounded
    if 4 * face <= quarter:
        return face
    return None
