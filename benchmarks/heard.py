"""The attacks in a MIDI file that another program has made of a score."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import mido
from attacks import Attack

SLACK = Fraction(1, 400)  # of a whole note: ticks round tuplets, and abc2midi starts each note a tick late


def heard_attacks(path: Path, ours: Counter[Attack] | str) -> Counter[Attack] | None:
    """An onset that is one of ours but for rounding counts as that. None if the program has written nothing."""
    if not path.exists() or not path.stat().st_size:
        return None
    exact = [] if isinstance(ours, str) else sorted({attack.onset for attack in ours})
    return Counter(Attack(_unrounded(onset, exact), pitch) for onset, pitch in _struck(mido.MidiFile(path))) or None


def _struck(midi: mido.MidiFile) -> Iterator[Attack]:
    for track in midi.tracks:
        ticks = 0
        for message in track:
            ticks += message.time
            if message.type == "note_on" and message.velocity:
                yield Attack(Fraction(ticks, 4 * midi.ticks_per_beat), message.note)


def _unrounded(onset: Fraction, exact: list[Fraction]) -> Fraction:
    index = bisect_left(exact, onset - SLACK)
    if index < len(exact) and exact[index] <= onset + SLACK:
        return exact[index]
    return onset
