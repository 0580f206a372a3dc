"""Notes that start and end as they please, and how they become the chords, voices and staves of a Piece."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ..music.payload import Payload, joined
from ..music.pitch import MIDDLE_C
from ..piece import ZERO, Event, Piece, PiecePart, Tempo, Voice
from ..text import limits
from ..timing.bars import check_bar_count
from ..timing.notes import TimedNote

VOICES_ON_A_STAFF = 4
HAND_REACH = 7  # semitones beyond middle C, on both sides, from which a part needs two staves


def filled(frame: Piece, notes: Sequence[Sequence[TimedNote]], end: Fraction = ZERO) -> Piece:
    """Each part of the frame with its notes, timed in whole notes. Rests make it last until `end`."""
    limits.PARTS.check(len(frame.parts))
    for part, own in zip(frame.parts, notes, strict=True):
        check_bar_count(part.meters, max([end, *(note.end for note in own)]))
    parts = [staff for part, own in zip(frame.parts, notes, strict=True) for staff in _staves(part, own, end)]
    limits.PARTS.check(len(parts))
    return replace(frame, parts=tuple(parts))


def _staves(part: PiecePart, notes: Sequence[TimedNote], end: Fraction) -> Iterator[PiecePart]:
    """A staff for each hand, and more where it has too many voices. Only the first keeps the tempos."""
    for hand in _hands(notes):
        voices = [_voice(chords, end) for chords in _voices(hand) or [[]]]
        for first in range(0, len(voices), VOICES_ON_A_STAFF):
            yield replace(part, voices=tuple(voices[first : first + VOICES_ON_A_STAFF]))
            part = replace(part, changes=tuple(each for each in part.changes if not isinstance(each.sign, Tempo)))


def _height(note: TimedNote) -> int:
    return max((pitch.midi for pitch in note.payload.pitches), default=MIDDLE_C)


def _hands(notes: Sequence[TimedNote]) -> list[Sequence[TimedNote]]:
    """A part that is both wide and more than one line, as a held C3 under a tune around C5, is split at middle C."""
    if not _is_wide(notes) or not _overlap(notes):
        return [notes]
    upper = [note for note in notes if _height(note) >= MIDDLE_C]
    lower = [note for note in notes if _height(note) < MIDDLE_C]
    return [upper, lower]


def _is_wide(notes: Sequence[TimedNote]) -> bool:
    """It reaches below F3 and above G4. Notes that name their voice do not count."""
    heights = [_height(note) for note in notes if note.line is None] or [MIDDLE_C]
    return min(heights) < MIDDLE_C - HAND_REACH and max(heights) > MIDDLE_C + HAND_REACH


def _overlap(notes: Sequence[TimedNote]) -> bool:
    """A note starts while another sounds, and the two are no chord."""
    spans = sorted({(note.start, note.end) for note in notes})
    return any(start < end for (_, end), (start, _) in pairwise(spans))


def _chords(notes: Iterable[TimedNote]) -> list[TimedNote]:
    """Notes that start and end together, unless they double a pitch. In order of time, the highest first."""
    together: dict[tuple[Fraction, Fraction, int | None], list[TimedNote]] = {}
    for note in notes:
        chords = together.setdefault((note.start, note.end, note.line), [])
        if chords and _can_share_a_stem(chords[-1].payload, note.payload):
            chords[-1] = note._replace(payload=_sounding_with(chords[-1].payload, note.payload))
        else:
            chords.append(note)
    return sorted((each for chords in together.values() for each in chords), key=lambda c: (c.start, -_height(c)))


def _can_share_a_stem(first: Payload, second: Payload) -> bool:
    """C4 and E4 can. Two C4s cannot, nor can notes with no pitch: one of them would be lost."""
    return bool(first.pitches and second.pitches) and set(first.pitches).isdisjoint(second.pitches)


def _sounding_with(first: Payload, second: Payload) -> Payload:
    pitches = tuple(sorted(first.pitches + second.pitches, key=lambda pitch: pitch.midi))
    return joined(first, second)._replace(pitches=pitches, slur_stop=first.slur_stop or second.slur_stop)


def _voices(notes: Iterable[TimedNote]) -> list[list[TimedNote]]:
    """Each chord goes to the voice that it names if that is free, and else to the first that is."""
    lines: dict[int, list[TimedNote]] = {}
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


def _inserted(chord: TimedNote, voice: list[TimedNote]) -> bool:
    """Puts the chord in its place in the voice, if the voice is silent for all of it."""
    index = len(voice)
    if voice and chord.start <= voice[-1].start:
        index = bisect_left(voice, chord.start, key=lambda each: each.start)
    earlier_still_sounds = index > 0 and voice[index - 1].end > chord.start
    later_comes_too_soon = index < len(voice) and voice[index].start < chord.end
    if earlier_still_sounds or later_comes_too_soon:
        return False
    voice.insert(index, chord)
    return True


def _voice(chords: Sequence[TimedNote], end: Fraction) -> Voice:
    events, now = [], ZERO
    for chord, payload in zip(chords, _paired_slurs([chord.payload for chord in chords]), strict=True):
        if chord.start > now:
            events.append(Event(chord.start - now, rest=True))
        events.append(Event(chord.end - chord.start, rest=False, payload=payload))
        now = chord.end
    if end > now:
        events.append(Event(end - now, rest=True))
    return Voice(tuple(events))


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
