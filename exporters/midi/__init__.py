"""A type 1 MIDI file of the score as it is heard: a conductor track, and one track for each voice."""

import io
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from mido import MetaMessage, MidiFile, MidiTrack

from ...errors import MetricsplitError, warn
from ...exporting import Exporter
from ...score import Bar, Score, symbols
from ...timing.playing import played_voices
from ...timing.repeats import bars_as_played, passages
from .channels import channels_for
from .conductor import conductor
from .tracks import Timed, voice_track

USUAL_TICKS = 480
MOST_TICKS = 32767
ROUNDING_TICKS = 30240  # near the most, and divisible by 32, 27, 5 and 7
LONGEST_DELTA = 2**28 - 1


def write(score: Score) -> bytes:
    order = passages(score)
    end = order[-1].end + order[-1].delay
    voices = list(played_voices(score, order))
    tracks = [list(conductor(score, order))]
    for voice, channels in zip(voices, channels_for(voices), strict=True):
        tracks.append(list(voice_track(voice, score.staves[voice.staff], channels)))
    _warn_of_small_notes(score)
    _warn_of_unplayed(score.staves[0].bars)
    ticks = _ticks_per_quarter([end, *(time for track in tracks for time, _ in track)])
    file = MidiFile(type=1, ticks_per_beat=ticks, charset="utf-8")
    file.tracks = [_track([*track, (end, MetaMessage("end_of_track"))], 4 * ticks) for track in tracks]
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def _warn_of_small_notes(score: Score) -> None:
    lines = (line for staff in score.staves for bar in staff.bars for line in bar.voices)
    notes = [symbol for line in lines for symbol in symbols(line)]
    if any(note.graces for note in notes):
        warn("grace notes take no time, so MIDI leaves them out")
    if any(mark.kind == "cue" for note in notes for mark in note.payload.marks):
        warn("cue notes are not played, so MIDI leaves them out")


def _warn_of_unplayed(bars: Sequence[Bar]) -> None:
    if unplayed := set(range(len(bars))) - set(bars_as_played(bars)):
        problem = f"no repeat leads to the ending in bar {bars[min(unplayed)].number}, so MIDI leaves it out"
        warn(problem, remedy="Close each ending but the last with ':|', and number them from 1.")


def _ticks_per_quarter(times: Sequence[Fraction]) -> int:
    """Exact if it can be, and then a multiple of the usual number if it can be. Rounding is warned of."""
    needed = lcm(*{(4 * time).denominator for time in times})
    if needed <= MOST_TICKS:
        if (familiar := lcm(needed, USUAL_TICKS)) <= MOST_TICKS:
            return familiar
        return needed
    whole = 4 * ROUNDING_TICKS
    if len({round(time * whole) for time in times}) < len(set(times)):
        remedy = "Approximate the rhythm with --set unforeseen=approximate."
        raise MetricsplitError("some events are closer together than one MIDI tick", remedy=remedy)
    warn(f"MIDI has no resolution fine enough for this rhythm; times are rounded to 1/{whole} of a whole note")
    return ROUNDING_TICKS


def _track(messages: list[Timed], ticks_per_whole: int) -> MidiTrack:
    track, now = MidiTrack(), 0
    for time, message in sorted(messages, key=lambda timed: timed[0]):
        message.time = round(time * ticks_per_whole) - now
        if message.time > LONGEST_DELTA:
            raise MetricsplitError("an event is too long for MIDI", remedy="Shorten it, or choose another format.")
        now += message.time
        track.append(message)
    return track


EXPORTER = Exporter((".mid", ".midi"), write)
