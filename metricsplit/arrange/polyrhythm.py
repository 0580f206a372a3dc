"""Merging the voices of a staff into one ("rhythm tree languages", section 5)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from ..music.payload import Payload, sounding_together
from ..music.pitch import parse_pitch
from ..piece import ZERO, Event, Piece, PiecePart, Voice

# Voices without pitches each get a place on the staff, so that the merged notes still tell them apart.
_NAMES = "C5 F4 E5 A4 G5 D4 D5 G4 F5 E4 B4 C4 A5 B3 B5 A3"
PLACES = [parse_pitch(name) for name in _NAMES.split()]


def merged(piece: Piece) -> Piece:
    """Every onset stays, and notes that coincide become a chord. A note lasts until the next onset in any voice.

    Each payload's `voices` says which voice each of its pitches came from. Slurs and beam marks are dropped.
    """
    return replace(piece, parts=tuple(map(_merged_part, piece.parts)))


def _merged_part(part: PiecePart) -> PiecePart:
    staves = [[voice for voice in part.voices if voice.staff == staff] for staff in range(part.staff_count)]
    return replace(part, voices=tuple(_merged_voice(voices) for voices in staves if voices))


def _merged_voice(lines: Sequence[Voice]) -> Voice:
    """`1/4 1/4` against `1/6 1/6 1/6` is `1/6 1/12 1/12 1/6`. It rests only where all voices do."""
    if len(lines) == 1:
        return lines[0]
    struck: defaultdict[Fraction, list[tuple[int, Payload]]] = defaultdict(list)
    sounding: defaultdict[Fraction, int] = defaultdict(int, {ZERO: 0})  # how the number of sounding voices changes
    for number, voice in enumerate(lines, 1):
        now = ZERO
        for duration, rest, payload in voice.events:
            if not rest:
                struck[now].append((number, payload))
                sounding[now] += 1
                sounding[now + duration] -= 1
            now += duration
        sounding.setdefault(now, 0)  # a closing rest counts too
    events: list[Event] = []
    voices = 0
    for start, end in pairwise(sorted(sounding)):
        voices += sounding[start]
        silent = voices == 0
        if start in struck:
            events.append(Event(end - start, rest=False, payload=_chord(struck[start])))
        elif events and events[-1].rest == silent:
            events[-1] = events[-1]._replace(duration=events[-1].duration + end - start)
        else:
            events.append(Event(end - start, rest=True))
    return Voice(tuple(events), staff=lines[0].staff)


def _chord(notes: Sequence[tuple[int, Payload]]) -> Payload:
    """A pitch that two voices strike together is written once for each."""
    placed = [payload._replace(pitches=payload.pitches or (PLACES[number - 1],)) for number, payload in notes]
    chord = reduce(sounding_together, [payload._replace(tied=(), held=()) for payload in placed])
    marks = tuple(mark for mark in chord.marks if mark.family != "slur")
    voices = tuple(number for (number, _), payload in zip(notes, placed, strict=True) for _ in payload.pitches)
    graces = tuple(grace._replace(staff=None) for grace in chord.grace_notes)
    return Payload(chord.pitches, marks, chord.lyrics, graces, voices=voices)
