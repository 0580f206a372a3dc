"""The exact times that ticks stand for, if a program rather than a player chose them."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ...errors import warn
from ...timing.rounding import by_beat, division, snapped
from .messages import Press

# Any other resolution was chosen to hold the rhythm exactly.
SEQUENCER_RESOLUTIONS = (48, 96, 100, 120, 128, 192, 220, 240, 256, 384, 480, 500, 512, 600, 768, 960, 1000, 1024)
FINE_RESOLUTIONS = (1920, 3840, 9600, 10080, 15360)
DIVISIONS = (*range(1, 17), 18, 20, 22, 24, 26, 28, 32, 48, 64)  # of a quarter
PLAYED_SHARE = Fraction(1, 3)  # of beats that no division explains


def exact_times(presses: Sequence[Press], quarter: int) -> dict[int, Fraction] | None:
    """The whole notes for each tick at which a note starts or ends, or None if the notes were played."""
    starts = {press.start for press in presses}
    ticks = starts | {press.end for press in presses}
    if quarter not in SEQUENCER_RESOLUTIONS + FINE_RESOLUTIONS:
        return {tick: Fraction(tick, 4 * quarter) for tick in ticks}
    # Many programs release a note one tick early.
    early = {tick for tick in ticks - starts if quarter > 48 and _is_early(tick, starts, quarter)}
    slack = Fraction(1, quarter)
    times: dict[int, Fraction] = {}
    beats = by_beat((Fraction(tick + (tick in early), quarter) for tick in ticks), slack / 2)
    odd = 0
    for points in beats:
        count = _division(points, quarter)
        odd += not count
        times |= {int(point * quarter): (snapped(point, count) if count else point) / 4 for point in points}
    if odd > PLAYED_SHARE * len(beats):
        return None
    if early or any(time * 4 * quarter != tick for tick, time in times.items()):
        warn("read ticks that are off by one or less as the note values and tuplets that they round")
    return times | {tick: times[tick + 1] for tick in early}


def _is_early(end: int, starts: set[int], quarter: int) -> bool:
    return end + 1 in starts or (end + 1) * 8 % quarter == 0 or (end + 1) * 6 % quarter == 0


def _division(points: Sequence[Fraction], quarter: int) -> int | None:
    face = lcm(*(point.denominator for point in points))
    if 8 * face <= quarter:
        return face
    rounded = division(points, Fraction(1, quarter), (count for count in DIVISIONS if 4 * count <= quarter))
    return rounded or (face if 4 * face <= quarter else None)
