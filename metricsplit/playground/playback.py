"""A score in seconds, for the page to play: its notes, a click on every beat, and the start of every bar."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ..meter.signature import Meter
from ..meter.tree import beats, tree_of
from ..piece import ZERO, Tempo
from ..score import Score, Staff
from ..timing.tempos import tempo_changes
from ..timing.timeline import bar_lines, voice_events
from .messages import Json

DEFAULT_TEMPO = Tempo(Fraction(1, 4), Fraction(120))  # as in a MIDI file that names none


def playback(score: Score, meters: Sequence[Meter]) -> Json:
    """A note is its start, its end, its MIDI keys (none on a one-line staff) and its staff.

    The clicks follow `meters`: those of the first staff's bars, as they were grouped.
    """
    tempi = {ZERO: DEFAULT_TEMPO} | {time: tempo for time, (_, tempo) in tempo_changes(score).items()}
    seconds = _clock(tempi)
    return {
        "notes": sorted(
            (
                seconds(event.onset),
                seconds(event.onset + event.duration),
                [p.midi for p in event.payload.pitches],
                index,
            )
            for index, staff in enumerate(score.staves)
            for voice in range(len(staff.bars[0].voices))
            for event in voice_events(staff, voice)
            if not event.rest
        ),
        "clicks": [(seconds(time), downbeat) for time, downbeat in _clicks(score.staves[0], meters)],
        "bars": [seconds(time) for time in bar_lines(score.staves[0].bars)],
        "tempo": {"beat": str(tempi[ZERO].beat), "perMinute": float(tempi[ZERO].per_minute)},
    }


def _clock(tempi: dict[Fraction, Tempo]) -> Callable[[Fraction], float]:
    changes = list(tempi)
    wholes = [60 / (tempo.beat * tempo.per_minute) for tempo in tempi.values()]  # seconds for a whole note
    stretches = ((end - start) * whole for (start, end), whole in zip(pairwise(changes), wholes, strict=False))
    starts = list(accumulate(stretches, initial=ZERO))

    def seconds(time: Fraction) -> float:
        index = bisect_right(changes, time) - 1
        return float(starts[index] + (time - changes[index]) * wholes[index])

    return seconds


def _clicks(staff: Staff, meters: Sequence[Meter]) -> Iterator[tuple[Fraction, bool]]:
    for onset, bar, meter in zip(bar_lines(staff.bars), staff.bars, meters, strict=False):
        tree = tree_of(meter)
        lead = ZERO if bar.number else bar.meter.length - bar.length
        for beat in beats(tree.root):
            time = Fraction(beat.start, tree.resolution) - lead
            if 0 <= time < bar.length:
                yield onset + time * bar.scale, beat.start == 0
