"""Gives every note of the placed attacks its hand, its start and its end.

A hand has one voice unless a key is clearly held while others are struck, and two at the most unless three are.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ..arrange.hands import hands_of, is_one_line, needs_two_hands
from ..music.marks import Mark
from ..piece import ONE, PiecePart
from ..timing.notes import TimedNote
from .attacks import Attack
from .releases import HandOnsets, NamedVoice, Release
from .scale import Scale
from .spreads import ARPEGGIO, is_rolled, with_graces
from .timing import Timing

STACCATO = Mark("staccato")
TOGETHER = 0.75  # of a chord's longest note; notes held this long end with it
VOICES = 2  # of a hand


class PlacedAttack(NamedTuple):
    position: int
    note: TimedNote  # as it was played


class Sounding(NamedTuple):
    """Notes that start and end together."""

    start: int
    end: int
    notes: list[TimedNote]


def ended(
    attacks: Sequence[Attack], positions: list[int], parts: Sequence[PiecePart], timing: Timing, scale: Scale
) -> list[list[TimedNote]]:
    """The notes of each part, in whole notes. One whose end is not known still ends where it starts."""
    placed: list[list[PlacedAttack]] = [[] for _ in parts]
    played: list[list[TimedNote]] = [[] for _ in parts]
    for part, note in (struck for attack in attacks for struck in attack.notes):
        scale.check_length(timing.position(float(note.end)))
        played[part].append(note)
    one_line = list(map(is_one_line, played))
    for attack, position in zip(attacks, positions, strict=True):
        for part in {struck.part for struck in attack.notes}:
            notes = with_graces([struck.note for struck in attack.notes if struck.part == part], one_line[part])
            placed[part] += [PlacedAttack(position, note) for note in notes]
    return [_ended_part(_in_hands(part, own), timing, scale) for part, own in zip(parts, placed, strict=True)]


def _in_hands(part: PiecePart, placed: list[PlacedAttack]) -> list[PlacedAttack]:
    """The hands are followed in the time of the playing, in which it shows what they can reach."""
    struck = {position: note.start for position, note in placed}
    notes = [note._replace(start=struck[position]) for position, note in placed]
    if not needs_two_hands(part, [note for note in notes if note.staff is None]):
        return placed
    staves = hands_of(notes, seconds=ONE)
    return [PlacedAttack(at, note._replace(staff=staff)) for (at, note), staff in zip(placed, staves, strict=True)]


def _ended_part(placed: Sequence[PlacedAttack], timing: Timing, scale: Scale) -> list[TimedNote]:
    strands: dict[tuple[int | None, int | None], list[PlacedAttack]] = {}
    for each in placed:
        strands.setdefault((each.note.staff, each.note.line), []).append(each)
    notes = []
    for (_, line), own in strands.items():
        kind = HandOnsets if line is None else NamedVoice
        strand = kind(sorted({each.position for each in own}), timing, scale.grid)
        for chord in _soundings(own, strand):
            start, end = scale.time(chord.start), scale.time(chord.end)
            notes += [note._replace(start=start, end=end) for note in _articulated(chord, strand)]
    return sorted(notes, key=lambda note: float(note.start))


def _release(position: int, note: TimedNote) -> Release:
    return Release(position, float(note.end), note.pedalled)


def _soundings(placed: Sequence[PlacedAttack], strand: HandOnsets) -> list[Sounding]:
    done: list[Sounding] = []
    held: list[Sounding] = []
    for position, group in groupby(placed, key=lambda each: each.position):
        notes = [each.note for each in group]
        done += [Sounding(position, position, [note]) for note in notes if note.end <= note.start]
        new = _chords(position, [note for note in notes if note.end > note.start], strand)
        if not new:
            continue
        done += [chord for chord in held if chord.end <= position]
        held = [chord for chord in held if chord.end > position]
        # A voice makes room for the new notes by letting its oldest go, and no key sounds on once it is struck again.
        struck = {note.payload.pitches for note in notes}
        going_on = [chord for chord in held if struck.isdisjoint(note.payload.pitches for note in chord.notes)]
        going_on = sorted(going_on, key=lambda chord: -chord.end)[: VOICES - len(new)]
        done += [chord._replace(end=position) for chord in held if chord not in going_on]
        held = going_on + new
    return done + held


def _chords(position: int, notes: Sequence[TimedNote], strand: HandOnsets) -> list[Sounding]:
    """The notes of one onset end together, or else some with the next onset and the others after it."""
    if not notes:
        return []
    longest, *others = sorted(notes, key=lambda note: -note.end)
    chords = [Sounding(position, strand.end_of(_release(position, longest)), [longest])]
    for note in others:
        end = strand.end_of(_release(position, note))
        if len(chords) < VOICES and _parts_from(note, end, chords[0], strand):
            chords.append(Sounding(position, end, []))
        chords[-1].notes.append(note)
    if len(chords) > 1:
        ends = [strand.end_of(_release(position, note)) for note in chords[-1].notes]
        chords[-1] = chords[-1]._replace(end=min(ends))
    return chords


def _parts_from(note: TimedNote, end: int, longer: Sounding, strand: HandOnsets) -> bool:
    """Two notes of a chord part only if one is clearly longer and something else is struck while it sounds.

    C held for a half under E and F in quarters is a second voice. With no F, both C and E are halves.
    """
    longest = longer.notes[0]
    nearly_as_long = note.end - note.start > TOGETHER * (longest.end - longest.start)
    return not nearly_as_long and bisect_left(strand.onsets, end) < bisect_left(strand.onsets, longer.end)


def _articulated(chord: Sounding, strand: HandOnsets) -> list[TimedNote]:
    first, *others = chord.notes
    if chord.end > chord.start and strand.is_staccato(_release(chord.start, first), chord.end):
        first = first._replace(payload=first.payload.with_marks(STACCATO))
    if is_rolled(chord.notes):
        first = first._replace(payload=first.payload.with_marks(ARPEGGIO))
    return [first, *others]
