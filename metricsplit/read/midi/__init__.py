"""MIDI files: a Piece if a program made the times, and a Performance if a player did."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from ...arrange.bars import barred
from ...arrange.lengths import with_ends
from ...arrange.voices import filled
from ...errors import MetricsplitError, warn
from ...meter.signature import COMMON_TIME
from ...music.payload import NO_PAYLOAD, Payload
from ...music.pitch import C_MAJOR, pitch_from_midi
from ...piece import ZERO, Change, Piece, Tempo
from ...timing.notes import TimedNote, is_detached
from ...timing.performance import Performance
from ..measured import TO_QUANTIZE
from ..options import ReadOptions, with_options
from .messages import MidiSequence, Player, read_sequence
from .ticks import exact_times

QUARTER = Fraction(1, 4)
DEFAULT_MICROSECONDS = 500_000


def read_midi(data: bytes, options: ReadOptions) -> Piece | Performance:
    sequence = read_sequence(data)
    frame = with_options(_frame(sequence), options)
    notes = None if options.performed and options.tempo else _exact_notes(sequence)
    detached = notes and any(map(is_detached, notes))
    if options.performed and (detached or not notes or _has_drum_hits(sequence)):
        return _performance(sequence, frame, with_beats=not options.tempo)
    if not notes:
        raise MetricsplitError("these notes were played, not written: they fit no exact rhythm", remedy=TO_QUANTIZE)
    if detached:
        warn(
            "most notes end just before the next, which is written as rests",
            remedy="`metricsplit quantize` joins them.",
        )
    # Tracks that all end together mark the end of the piece.
    end = Fraction(max(sequence.track_ends), 4 * sequence.quarter)
    marked = len(sequence.track_ends) == 1 and ((end - frame.parts[0].pickup) * 32).denominator == 1
    return filled(frame, list(map(with_ends, frame.parts, notes)), end if marked else ZERO)


def _frame(sequence: MidiSequence) -> Piece:
    whole = 4 * sequence.quarter
    signatures = sorted(({0: COMMON_TIME} | sequence.signatures).items())
    part = barred([(Fraction(tick, whole), meter) for tick, meter in signatures])
    keys = [Change(Fraction(tick, whole), key) for tick, key in sorted(sequence.keys.items())]
    first, *others = (replace(part, name=player.name, changes=tuple(keys)) for player in sequence.players)
    changes = sorted([*keys, *_tempo_marks(sequence, part.pickup)], key=lambda change: change.at)
    return Piece((replace(first, changes=tuple(changes)), *others), sequence.title)


def _tempo_marks(sequence: MidiSequence, pickup: Fraction) -> Iterator[Change]:
    """The steps of a gradual change that fall between eighths are not marked."""
    before = None
    for tick, microseconds in sorted(sequence.tempos.items()):
        at, tempo = Fraction(tick, 4 * sequence.quarter), Tempo(QUARTER, round(Fraction(60_000_000, microseconds), 1))
        if tempo != before and (not at or ((at - pickup) * 8).denominator == 1):
            yield Change(at, before := tempo)


def _notes(player: Player, sequence: MidiSequence, time: Callable[[int], Fraction]) -> list[TimedNote]:
    ticks, keys = zip(*sorted(({0: C_MAJOR} | sequence.keys).items()), strict=True)
    return [
        TimedNote(
            time(start),
            time(end),
            NO_PAYLOAD if player.drum else Payload((pitch_from_midi(key, keys[bisect_right(ticks, start) - 1]),)),
        )
        for start, end, key in player.presses
    ]


def _exact_notes(sequence: MidiSequence) -> list[list[TimedNote]] | None:
    notes = []
    for player in sequence.players:
        times = exact_times(player.presses, sequence.quarter)
        if times is None:
            return None
        notes.append(_notes(player, sequence, times.__getitem__))
    return notes


def _has_drum_hits(sequence: MidiSequence) -> bool:
    """A drum machine gives every hit the same short length, which says nothing."""
    lengths = [{end - start for start, end, _ in player.presses} for player in sequence.players if player.drum]
    return any(len(each) == 1 and 4 * max(each) < sequence.quarter for each in lengths)


def _performance(sequence: MidiSequence, frame: Piece, with_beats: bool) -> Performance:
    ticks, paces = zip(*sorted(({0: DEFAULT_MICROSECONDS} | sequence.tempos).items()), strict=True)
    spans = ((end - start) * pace for (start, end), pace in zip(pairwise(ticks), paces, strict=False))
    passed = list(accumulate(spans, initial=0))

    def seconds(tick: int) -> Fraction:
        index = bisect_right(ticks, tick) - 1
        return Fraction(passed[index] + (tick - ticks[index]) * paces[index], 1_000_000 * sequence.quarter)

    notes = tuple(
        tuple(note._replace(end=note.start) if player.drum else note for note in _notes(player, sequence, seconds))
        for player in sequence.players
    )
    marks = [*ticks, ticks[-1] + sequence.quarter] if with_beats else []
    positions = tuple(Fraction(tick, 4 * sequence.quarter) for tick in marks)
    return Performance(frame, notes, tuple(map(seconds, marks)), positions, click=with_beats)
