"""The first track: the title, signatures, keys and tempos, in the order in which they are played."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

from mido import MetaMessage

from ...errors import MetricsplitError
from ...music.pitch import Key
from ...music.ticks import is_power_of_two
from ...piece import ZERO
from ...score import Bar, Score, Staff
from ...timing.playing import played_tempos
from ...timing.repeats import Passage, bars_as_played, played_changes
from ...timing.timeline import bar_lines
from .tracks import Timed


def conductor(score: Score, order: Sequence[Passage]) -> Iterator[Timed]:
    if score.title:
        yield ZERO, MetaMessage("track_name", name=score.title)
    if score.credits.copyright:
        yield ZERO, MetaMessage("copyright", text=score.credits.copyright)
    yield from _signatures(score.staves[0])
    for time, key in played_changes(next(filter(None, map(_sounding_keys, score.staves)), []), order):
        yield time, MetaMessage("key_signature", key=_key_name(key))
    for time, tempo in played_tempos(score, order):
        microseconds = round(60_000_000 / (tempo.per_minute * tempo.beat * 4))
        if not 0 < microseconds < 2**24:
            raise MetricsplitError("MIDI cannot hold this tempo", remedy="Use at least 4 quarters a minute.")
        yield time, MetaMessage("set_tempo", tempo=microseconds)


def _sounding_keys(staff: Staff) -> list[tuple[Fraction, Key]]:
    return [
        (onset + change.at * bar.scale, change.sounding or staff.transposition.key(change.sign))
        for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False)
        for change in bar.changes
        if isinstance(change.sign, Key)
    ]


def _key_name(key: Key) -> str:
    """MIDI knows only major and minor, so D dorian is written as C."""
    if key.mode != "minor":
        key = Key(key.fifths)
    return str(key).replace(" major", "").replace(" minor", "m")


def _signatures(staff: Staff) -> Iterator[Timed]:
    """A pickup or a short bar gets a signature of its own, so that a sequencer's bar lines fall where ours do."""
    now, before = ZERO, None
    bars = _whole_bars(staff)
    for index, (bar, length) in enumerate(bars, 1):
        is_a_short_close = index == len(bars) and not bar.upbeat
        signature = _signature(bar, max(length, bar.meter.length) if is_a_short_close else length)
        if signature and signature != before:
            yield now, MetaMessage("time_signature", numerator=signature[0], denominator=signature[1])
        now, before = now + length * bar.scale, signature


def _whole_bars(staff: Staff) -> list[tuple[Bar, Fraction]]:
    """The bars as they are played, with their lengths. A short bar and the upbeat that completes it are one."""
    bars: list[tuple[Bar, Fraction]] = []
    for bar in (staff.bars[index] for index in bars_as_played(staff.bars)):
        if bars and bar.upbeat and bars[-1][1] + bar.length <= bar.meter.length:
            bars[-1] = bars[-1][0], bars[-1][1] + bar.length
        else:
            bars.append((bar, bar.length))
    return bars


def _signature(bar: Bar, written: Fraction) -> tuple[int, int] | None:
    length = written * bar.scale
    units = [term.unit for term in bar.meter.terms if is_power_of_two(term.unit)]
    unit = lcm(length.denominator, *units)
    if is_power_of_two(unit) and length * unit < 256:
        return int(length * unit), unit
    return None  # MIDI has no 5/12
