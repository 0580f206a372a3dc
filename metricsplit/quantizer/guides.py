"""What ties a performance's seconds to its bars before any note is placed: the beats, or a tempo, or nothing."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, cycle, islice
from math import ceil
from typing import NamedTuple

from ..errors import MetricsplitError
from ..meter.tree import beat_lengths
from ..piece import ZERO, PiecePart, Tempo
from ..text import limits
from ..timing.performance import Performance, opening_tempo
from ..timing.rounding import unrounded
from .clocks import interpolated
from .placing import follows_click

A_LITTLE_EARLY = Fraction(1, 5)  # of a beat


class Guide(NamedTuple):
    """`beats` in seconds fall on `positions`, in whole notes from the start of the piece.

    With `loose_start`, whole bars were put before the first beat, and what is used of them is a pickup.
    """

    source: str
    unit: Fraction  # the beat in which tempos are counted
    tempo: Tempo | None = None
    beats: Sequence[Fraction] = ()
    positions: Sequence[Fraction] = ()
    loose_start: bool = False


def guide_for(performance: Performance, times: Sequence[Fraction]) -> Guide:
    part, tempo, beats = performance.frame.parts[0], opening_tempo(performance.frame), performance.beats
    unit = tempo.beat if tempo else min(beat_lengths(part.meters[0].cycle[0]))
    if performance.click and not follows_click(list(map(float, times)), beats, performance.positions):
        return Guide("estimated", min(beat_lengths(part.meters[0].cycle[0])))
    if performance.positions:
        return Guide("click" if performance.click else "written", unit, tempo, beats, performance.positions)
    if not beats:
        return Guide("tempo" if tempo else "estimated", unit, tempo)
    if len(beats) < 2:
        raise MetricsplitError("one beat gives no tempo", remedy="Give the times of at least two beats.")
    lengths = [tempo.beat] if tempo else _beats_from_downbeat(part)
    early = (beats[0] - times[0]) / (beats[1] - beats[0])
    first, loose = part.pickup, not part.pickup and early > A_LITTLE_EARLY
    if loose:
        bars = sum((meter.length for meter in part.meters[0].cycle), ZERO)
        first = ceil((early - A_LITTLE_EARLY) * lengths[0] / bars) * bars
        limits.BARS.check(first / bars)
    positions = list(accumulate(islice(cycle(lengths), len(beats) - 1), initial=first))
    return Guide("beats", unit, tempo, beats, positions, loose)


def _beats_from_downbeat(part: PiecePart) -> list[Fraction]:
    meters = part.meters[0].cycle
    return [length for meter in (meters[1:] + meters[:1] if part.pickup else meters) for length in beat_lengths(meter)]


def machine_positions(guide: Guide, times: Sequence[Fraction]) -> dict[Fraction, Fraction] | None:
    """The exact position of each time, if all of them have one. Without beats, the first time is the start."""
    if guide.beats:
        counted = [position / guide.unit for position in guide.positions]
        beats = {time: interpolated(time, guide.beats, counted) for time in times}
        seconds = (guide.beats[-1] - guide.beats[0]) / (counted[-1] - counted[0])
    elif guide.tempo:
        seconds = 60 / guide.tempo.per_minute
        beats = {time: (time - times[0]) / seconds for time in times}
    else:
        return None
    found = unrounded(beats, seconds)
    if not found or min(found.values()) < 0 or len(set(found.values())) < len(found):
        return None
    return {time: beat * guide.unit for time, beat in found.items()}


def pickup_from(part: PiecePart, first: Fraction) -> tuple[Fraction, Fraction]:
    """The pickup that starts at this position, and how much earlier that makes every position."""
    meter, *others = part.meters[0].cycle
    return (ZERO, ZERO) if others else (-first % meter.length, first)
