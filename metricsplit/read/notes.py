"""Notes that start and end as they please, and how they become the chords, voices and staves of a Piece."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .. import limits
from ..barring import check_bar_count
from ..payload import NO_PAYLOAD, Payload
from ..piece import ZERO, Event, Part, Piece, Tempo, Voice
from ..pitch import MIDDLE_C
from ..sounding import joined

VOICES_ON_A_STAFF = 4
HAND_REACH = 7  # semitones beyond middle C, on both sides, from which a part needs two staves


class Note(NamedTuple):
    """`line` is the voice that the source names, if any. A note whose end is not known ends where it starts."""

    start: Fraction
    end: Fraction
    payload: Payload = NO_PAYLOAD
    line: int | None = None


def filled(frame: Piece, notes: Sequence[Sequence[Note]], end: Fraction = ZERO) -> Piece:
    """Each part of the frame with its notes, timed in whole notes. Rests make it last until `end`."""
    limits.PARTS.check(len(frame.parts))
    for part, own in zip(frame.parts, notes, strict=True):
        check_bar_count(part.meters, max([end, *(note.end for note in own)]))
    parts = [staff for part, own in zip(frame.parts, notes, strict=True) for staff in _staves(part, own, end)]
    limits.PARTS.check(len(parts))
    return replace(frame, parts=tuple(parts))


def notes_of(part: Part) -> list[Note]:
    notes = []
    for line, voice in enumerate(part.voices):
        now = ZERO
        for duration, rest, payload in voice.events:
            notes += [Note(now, now + duration, payload, line)] * (not rest)
            now += duration
    return sorted(notes, key=lambda note: note.start)


def is_detached(notes: Iterable[Note]) -> bool:
    """Do most notes end just short of the next, as a sequencer or a finger leaves them?"""
    ends = {note.start: note.end for note in sorted(notes, key=lambda note: note.end)}
    slots = list(pairwise(sorted(ends)))
    return 2 * sum(0 < 4 * (following - ends[start]) < following - start for start, following in slots) > len(slots)


def _staves(part: Part, notes: Sequence[Note], end: Fraction) -> Iterator[Part]:
    for hand in _hands(notes):
        voices = [_voice(chords, end) for chords in _voices(hand) or [[]]]
        for first in range(0, len(voices), VOICES_ON_A_STAFF):
            yield replace(part, voices=tuple(voices[first : first + VOICES_ON_A_STAFF]))
            part = replace(part, changes=tuple(each for each in part.changes if not isinstance(each.sign, Tempo)))


def _height(note: Note) -> int:
    return max((pitch.midi for pitch in note.payload.pitches), default=MIDDLE_C)


def _hands(notes: Sequence[Note]) -> list[Sequence[Note]]:
    heights = [_height(note) for note in notes if note.line is None] or [MIDDLE_C]
    wide = min(heights) < MIDDLE_C - HAND_REACH and max(heights) > MIDDLE_C + HAND_REACH
    if not wide or not any(b[0] < a[1] for a, b in pairwise(sorted({note[:2] for note in notes}))):
        return [notes]
    return [[note for note in notes if (_height(note) >= MIDDLE_C) == upper] for upper in (True, False)]


def _chords(notes: Iterable[Note]) -> list[Note]:
    """Notes that start and end together, unless they double a pitch. In order of time, the highest first."""
    together: dict[tuple[Fraction, Fraction, int | None], list[Note]] = {}
    for note in notes:
        chords = together.setdefault((note.start, note.end, note.line), [])
        pitches = note.payload.pitches
        if chords and pitches and chords[-1].payload.pitches and set(pitches).isdisjoint(chords[-1].payload.pitches):
            chords[-1] = note._replace(payload=_sounding_with(chords[-1].payload, note.payload))
        else:
            chords.append(note)
    return sorted((each for chords in together.values() for each in chords), key=lambda c: (c.start, -_height(c)))


def _sounding_with(first: Payload, second: Payload) -> Payload:
    pitches = tuple(sorted(first.pitches + second.pitches, key=lambda pitch: pitch.midi))
    return joined(first, second)._replace(pitches=pitches, slur_stop=first.slur_stop or second.slur_stop)


def _voices(notes: Iterable[Note]) -> list[list[Note]]:
    """Each chord goes to the voice that it names if that is free, and else to the first that is."""
    lines: dict[int, list[Note]] = {}
    homeless = []
    for chord in _chords(notes):
        if chord.line is None or not _inserted(chord, lines.setdefault(chord.line, [])):
            homeless.append(chord)
    voices = [lines[line] for line in sorted(lines)]
    for chord in homeless:
        if not any(_inserted(chord, voice) for voice in voices):
            voices.append([chord])
            limits.OVERLAP.check(len(voices), remedy="Shorten the notes, or share them out among parts.")
    return voices


def _inserted(chord: Note, voice: list[Note]) -> bool:
    at_end = not voice or voice[-1].start < chord.start
    index = len(voice) if at_end else bisect_left(voice, chord.start, key=lambda each: each.start)
    if (index and voice[index - 1].end > chord.start) or (not at_end and voice[index].start < chord.end):
        return False
    voice.insert(index, chord)
    return True


def _voice(chords: Sequence[Note], end: Fraction) -> Voice:
    events, now = [], ZERO
    for chord, payload in zip(chords, _paired_slurs([chord.payload for chord in chords]), strict=True):
        if chord.start > now:
            events.append(Event(chord.start - now, rest=True))
        events.append(Event(chord.end - chord.start, False, payload))
        now = chord.end
    return Voice((*events, Event(end - now, rest=True)) if end > now else tuple(events))


def _paired_slurs(payloads: list[Payload]) -> list[Payload]:
    """A voice holds one slur at a time, and only with both its ends."""
    opened = None
    for index, payload in enumerate(payloads):
        if payload.slur_stop and opened is None:
            payloads[index] = payload._replace(slur_stop=False)
        elif payload.slur_stop:
            opened = None
        if payload.slur_start:
            if opened is not None:
                payloads[opened] = payloads[opened]._replace(slur_start=False)
            opened = index
    if opened is not None:
        payloads[opened] = payloads[opened]._replace(slur_start=False)
    return payloads
