"""What ties a performance's seconds to its bars before any note is placed: the beats, or a tempo, or nothing."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, cycle, islice
from math import ceil, cos, floor, pi, sqrt
from typing import NamedTuple

from ..errors import MetricsplitError
from ..meter.tree import beat_lengths
from ..piece import ZERO, PiecePart, Tempo
from ..text import limits
from ..timing.performance import Performance, opening_tempo
from ..timing.rounding import unrounded
from .timing import Timing, interpolated

OWN_CLOCKS = ("click", "written")  # sources that come with the file's own bar lines and tempo marks
A_LITTLE_EARLY = Fraction(1, 5)  # of a beat
CLICK_DIVISIONS = (1, 2, 3, 4, 6, 8)  # of a quarter
FEWEST_QUARTERS = 4  # that it takes to show whose clock a program followed
# Nearness is 1 for notes right on a division, and about 0 for notes at random, give or take 0.7 / sqrt(notes).
SLIGHTLY_NEAR, CLEARLY_NEAR, NEAR_BY_CHANCE = 0.2, 0.8, 1.2


class Guide(NamedTuple):
    """`beats` in seconds fall on `positions`, in whole notes from the start of the piece.

    With `loose_start`, whole bars were put before the first beat, and what is used of them is a pickup.
    """

    source: str  # as in the Report
    unit: Fraction  # the beat in which tempos are counted
    tempo: Tempo | None = None
    beats: Sequence[Fraction] = ()
    positions: Sequence[Fraction] = ()
    loose_start: bool = False


def guide_for(performance: Performance, times: Sequence[Fraction]) -> Guide:
    """The best guide that the performance has. A sequencer's beats count only if the player followed them."""
    if performance.click and not (_is_sequenced_to_click(performance) or follows_click(times, performance)):
        return Guide("estimated", _shortest_beat(performance.frame.parts[0]))
    return given_guide(performance, times[0])


def given_guide(performance: Performance, first_note: Fraction) -> Guide:
    """The performance's beats or else its tempo, taken on trust."""
    part, tempo, beats = performance.frame.parts[0], opening_tempo(performance.frame), performance.beats
    unit = _shortest_beat(part)
    if tempo:
        unit = tempo.beat
    if performance.positions and performance.click:
        return Guide("click", unit, tempo, beats, performance.positions)
    if performance.positions:
        return Guide("written", unit, tempo, beats, performance.positions)
    if beats:
        return _by_beats(Guide("beats", unit, tempo, beats), part, first_note)
    if tempo:
        return Guide("tempo", unit, tempo)
    return Guide("estimated", unit)


def _shortest_beat(part: PiecePart) -> Fraction:
    return min(beat_lengths(part.meters[0].cycle[0]))


def _by_beats(guide: Guide, part: PiecePart, first_note: Fraction) -> Guide:
    """The first beat is the first downbeat. A note that is more than a little earlier makes a pickup."""
    beats = guide.beats
    if len(beats) < 2:
        raise MetricsplitError("one beat gives no tempo", remedy="Give the times of at least two beats.")
    lengths = _beats_from_downbeat(part, guide.tempo)
    beats_early = (beats[0] - first_note) / (beats[1] - beats[0])
    loose_start = not part.pickup and beats_early > A_LITTLE_EARLY
    downbeat = part.pickup
    if loose_start:
        bars = sum((meter.length for meter in part.meters[0].cycle), ZERO)
        downbeat = ceil((beats_early - A_LITTLE_EARLY) * lengths[0] / bars) * bars
        limits.BARS.check(downbeat / bars)
    positions = list(accumulate(islice(cycle(lengths), len(beats) - 1), initial=downbeat))
    return guide._replace(positions=positions, loose_start=loose_start)


def _beats_from_downbeat(part: PiecePart, tempo: Tempo | None) -> list[Fraction]:
    """Each given beat lasts the unit of the tempo, or else a beat of the meter: 1/4 1/4 3/8 in 7/8."""
    if tempo:
        return [tempo.beat]
    meters = part.meters[0].cycle
    if part.pickup:
        meters = meters[1:] + meters[:1]
    return [length for meter in meters for length in beat_lengths(meter)]


def _is_sequenced_to_click(performance: Performance) -> bool:
    """Whatever tuplets a program writes, it starts most of its quarters with a note."""
    quarters = {4 * note.sequenced for notes in performance.notes for note in notes if note.sequenced is not None}
    used = set(map(floor, quarters))
    return len(used) >= FEWEST_QUARTERS and 2 * len(used & quarters) > len(used)


def follows_click(times: Sequence[Fraction], performance: Performance) -> bool:
    """Do the notes gather around some simple division of a sequencer's quarters, far more than chance would have it?"""
    click = Timing([float(beat) for beat in performance.beats], [4 * float(at) for at in performance.positions])
    quarters = [click.position(float(time)) for time in times]
    nearness = max(sum(cos(2 * pi * count * at) for at in quarters) for count in CLICK_DIVISIONS) / len(quarters)
    return nearness > min(CLEARLY_NEAR, SLIGHTLY_NEAR + NEAR_BY_CHANCE / sqrt(len(quarters)))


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
    if not found:
        return None
    before_the_start = min(found.values()) < 0
    two_times_merged = len(set(found.values())) < len(found)
    if before_the_start or two_times_merged:
        return None
    return {time: beat * guide.unit for time, beat in found.items()}
