"""Treble or bass clef for each bar of a staff, so that it needs few ledger lines and few changes."""

from collections.abc import Sequence

from ..music.pitch import CLEFS, STEPS, Chord
from ..piece import ZERO, Change
from ..timing.notes import TimedNote
from .beats import BeatMap
from .paths import cheapest_path

MIDDLE_LINES = {"treble": 7 * 4 + STEPS.index("B"), "bass": 7 * 3 + STEPS.index("D")}  # in steps above C0
EASY_LEDGERS = 1  # so many ledger lines cost nothing, and further ones the square of their number
CHANGE = 12.0
UNUSUAL = 2.0  # the cost of each bar in which a hand has the other one's clef


def clefs_for(chords: Sequence[TimedNote], staff: int, usual: str | None, barring: BeatMap) -> list[Change]:
    """The opening clef and its changes. A hand has a `usual` one. There are none if a single staff needs no change."""
    bars: dict[int, list[Chord]] = {}
    for chord in chords:
        if chord.payload.pitches:
            bars.setdefault(barring.index(chord.start), []).append(chord.payload.pitches)
    indices, names = sorted(bars), list(MIDDLE_LINES)
    rows = [[_cost(bars[index], name, usual) for name in names] for index in indices]
    path = [names[at] for at in cheapest_path(rows, change=CHANGE)]
    if not path or (usual is None and len(set(path)) == 1):
        return []
    changes = [Change(ZERO, CLEFS[path[0]], staff=staff)]
    for index, before, name in zip(indices[1:], path, path[1:], strict=False):
        if name != before:
            changes.append(Change(barring.starts[index], CLEFS[name], staff=staff))
    return changes


def _cost(chords: Sequence[Chord], clef: str, usual: str | None) -> float:
    cost = 0.0 if usual in (None, clef) else UNUSUAL
    for chord in chords:
        farthest = max(abs(7 * pitch.octave + STEPS.index(pitch.step) - MIDDLE_LINES[clef]) for pitch in chord)
        ledgers = (farthest - 4) // 2
        cost += max(0, ledgers - EASY_LEDGERS) ** 2
    return cost
