"""What two readings of a file are compared by: when each pitch is struck."""

import warnings
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import metricsplit
from metricsplit.music.pitch import Pitch
from metricsplit.piece import Piece

UNPITCHED = -1


class Attack(NamedTuple):
    onset: Fraction  # in whole notes; a grace note has that of the note that it leads to
    pitch: float  # a MIDI number, or UNPITCHED

    def __str__(self) -> str:
        return f"{self.pitch:g} at {self.onset}"


class Comparison(NamedTuple):
    path: Path
    ours: Counter[Attack] | str  # or why we refuse the file
    theirs: Counter[Attack] | None  # None if the other program cannot read it
    piece: str = ""  # tells the pieces of one file apart: " #3"

    @property
    def agrees(self) -> bool:
        return self.ours == self.theirs

    @property
    def difference(self) -> str:
        if isinstance(self.ours, str):
            return f"we refuse it: {self.ours}"
        if self.theirs is None:
            return "the other program cannot read it"
        extra = {"we": self.ours - self.theirs, "they": self.theirs - self.ours}
        return "; ".join(f"only {who} have {own.total()}, from {min(own)}" for who, own in extra.items() if own)


def our_attacks(load: Callable[[], object], *, graces: bool = True) -> Counter[Attack] | str:
    try:
        with warnings.catch_warnings(action="ignore"):
            piece = load()
    except metricsplit.MetricsplitError as error:
        return error.problem
    assert isinstance(piece, Piece)
    return attacks_of(piece, graces=graces)


def attacks_of(piece: Piece, *, graces: bool = True) -> Counter[Attack]:
    found: Counter[Attack] = Counter()
    for voice in (voice for part in piece.parts for voice in part.voices):
        now, held = Fraction(0), set[float]()
        for duration, rest, payload in voice.events:
            heads = [head for head in payload.pitches if head.midi not in held]
            if graces:
                heads += [head for chord in payload.graces for head in chord]
            found.update(Attack(now, head.midi if isinstance(head, Pitch) else UNPITCHED) for head in heads)
            if not rest and not payload.pitches:
                found[Attack(now, UNPITCHED)] += 1
            now, held = now + duration, {payload.pitches[index].midi for index in payload.tied}
    return found
