"""Notes that share a stem."""

from collections.abc import Iterable
from fractions import Fraction

from ..music.payload import Payload, from_the_bottom, sounding_together
from ..timing.notes import TimedNote
from .hands import height


def chords_of(notes: Iterable[TimedNote]) -> list[TimedNote]:
    """Notes that start and end together, unless they double a pitch. In order of time, the highest first."""
    together: dict[tuple[Fraction, Fraction, int | None], list[TimedNote]] = {}
    for note in notes:
        chords = together.setdefault((note.start, note.end, note.line), [])
        if chords and _can_share_a_stem(chords[-1].payload, note.payload):
            chords[-1] = note._replace(payload=_chord(chords[-1].payload, note.payload))
        else:
            chords.append(note)
    found = [chord for chords in together.values() for chord in chords]
    return sorted(found, key=lambda chord: (float(chord.start), chord.start, -height(chord)))


def _can_share_a_stem(first: Payload, second: Payload) -> bool:
    """C4 and E4 can. Two C4s cannot, nor can notes with no pitch: one of them would be lost."""
    return bool(first.pitches and second.pitches) and set(first.pitches).isdisjoint(second.pitches)


def _chord(first: Payload, second: Payload) -> Payload:
    graces = first.grace_notes + second.grace_notes
    return from_the_bottom(sounding_together(first, second))._replace(grace_notes=graces)
