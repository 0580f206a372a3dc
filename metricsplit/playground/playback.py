"""A score in seconds, for the page to play: its notes, a click on every beat, and the start of every bar."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from ..meter.signature import Meter
from ..meter.tree import beats, tree_of
from ..piece import ZERO, Tempo
from ..score import Bar, Score, Staff
from ..timing.performance import USUAL_TEMPO
from ..timing.playing import PlayedVoice, played_tempos, played_voices
from ..timing.repeats import bars_as_played, passages
from ..timing.timeline import bar_lines
from .messages import Json


def playback(score: Score, meters: Sequence[Meter]) -> Json:
    """Repeats are played out, so `order` says which of the top staff's bars starts at each time of `bars`.

    The clicks follow `meters`: those of that staff's bars, as they were grouped.
    """
    order, top = passages(score), score.staves[0]
    tempi = {ZERO: USUAL_TEMPO} | dict(played_tempos(score, order))
    seconds = _clock(tempi)
    indices = list(bars_as_played(top.bars))
    bars = [replace(top.bars[index], meter=meters[index]) for index in indices]
    notes = [
        note for voice in played_voices(score, order) for note in _notes(voice, score.staves[voice.staff], seconds)
    ]
    return {
        "notes": sorted(notes),
        "clicks": [(seconds(time), downbeat) for time, downbeat in _clicks(bars)],
        "bars": [seconds(time) for time in bar_lines(bars)],
        "order": indices,
        "tempo": {"beat": str(tempi[ZERO].beat), "perMinute": float(tempi[ZERO].per_minute)},
    }


class Sound(NamedTuple):
    """A note or chord. The page gets it as a list."""

    start: float
    end: float
    keys: list[float]  # MIDI numbers; none for drums
    staff: int
    velocity: int
    drums: list[float]  # General MIDI keys
    program: int


def _notes(voice: PlayedVoice, staff: Staff, seconds: Callable[[Fraction], float]) -> Iterator[Sound]:
    for (start, end, velocity), group in groupby(voice.notes, key=attrgetter("start", "end", "velocity")):
        chord = list(group)
        keys, drums = [each.key for each in chord if not each.is_drum], [each.key for each in chord if each.is_drum]
        yield Sound(
            seconds(start),
            seconds(_pedalled(end, voice)),
            keys,
            voice.staff,
            velocity,
            drums,
            staff.instrument.program or 1,
        )


def _pedalled(end: Fraction, voice: PlayedVoice) -> Fraction:
    """A note that is let go while the pedal is down sounds until that comes up."""
    index = bisect_left(voice.pedal, end, key=lambda change: change[0])
    return voice.pedal[index][0] if index and voice.pedal[index - 1][1] else end


def _clock(tempi: dict[Fraction, Tempo]) -> Callable[[Fraction], float]:
    changes = list(tempi)
    wholes = [60 / (tempo.beat * tempo.per_minute) for tempo in tempi.values()]  # seconds for a whole note
    stretches = ((end - start) * whole for (start, end), whole in zip(pairwise(changes), wholes, strict=False))
    starts = list(accumulate(stretches, initial=ZERO))

    def seconds(time: Fraction) -> float:
        index = bisect_right(changes, time) - 1
        return float(starts[index] + (time - changes[index]) * wholes[index])

    return seconds


def _clicks(bars: Sequence[Bar]) -> Iterator[tuple[Fraction, bool]]:
    for onset, bar in zip(bar_lines(bars), bars, strict=False):
        tree = tree_of(bar.meter)
        lead = bar.meter.length - bar.length if bar.upbeat else ZERO
        for beat in beats(tree.root):
            time = Fraction(beat.start, tree.resolution) - lead
            if 0 <= time < bar.length:
                yield onset + time * bar.scale, beat.start == 0
