"""Notes that start and end as they please, and how they become the chords, voices and staves of a Piece."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ..music.drums import Drum
from ..music.payload import Payload, from_the_bottom, sounding_together
from ..music.pitch import MIDDLE_C
from ..piece import ZERO, Event, Piece, PiecePart, Voice
from ..text import limits
from ..timing.bars import check_bar_count
from ..timing.notes import TimedNote
from .slurs import with_paired_slurs

VOICES_ON_A_STAFF = 4
HAND_REACH = 7  # semitones beyond middle C, on both sides, from which a part needs two staves


def filled(frame: Piece, notes: Sequence[Sequence[TimedNote]], end: Fraction = ZERO) -> Piece:
    """Each part of the frame with its notes, timed in whole notes. Rests make it last until `end`."""
    limits.PARTS.check(len(frame.parts))
    for part, own in zip(frame.parts, notes, strict=True):
        check_bar_count(part.meters, max([end, *(note.end for note in own)]))
    parts = tuple(_filled_part(part, own, end) for part, own in zip(frame.parts, notes, strict=True))
    limits.PARTS.check(sum(part.staff_count for part in parts))
    return replace(frame, parts=parts)


def _filled_part(part: PiecePart, notes: Sequence[TimedNote], end: Fraction) -> PiecePart:
    voices = [_voice(chords, end, staff) for staff, own in enumerate(_staves(part, notes)) for chords in own or [[]]]
    return replace(part, voices=tuple(voices))


def _staves(part: PiecePart, notes: Sequence[TimedNote]) -> Iterator[list[list[TimedNote]]]:
    """The voices of each staff. Unless the notes name theirs, each hand gets one, and more if it has many voices."""
    if any(note.staff is not None for note in notes):
        count = max(part.staff_count, 1 + max(note.staff or 0 for note in notes))
        yield from (_voices(note for note in notes if (note.staff or 0) == staff) for staff in range(count))
        return
    for hand in _hands(part, notes):
        voices = _voices(hand)
        for first in range(0, max(1, len(voices)), VOICES_ON_A_STAFF):
            yield voices[first : first + VOICES_ON_A_STAFF]


def _height(note: TimedNote) -> float:
    return max((pitch.midi for pitch in note.payload.pitches), default=MIDDLE_C)


def _hands(part: PiecePart, notes: Sequence[TimedNote]) -> list[Sequence[TimedNote]]:
    """A part that is both wide and more than one line, as a held C3 under a tune around C5, is split at middle C.

    So is one for a keyboard, whose notes do not say which voice they belong to.
    """
    is_keyboard = len(part.instrument.clefs) > 1 and any(note.line is None for note in notes)
    is_pitched = not any(isinstance(head, Drum) for note in notes for head in note.payload.pitches)
    if not is_keyboard and not (is_pitched and not part.instrument.clefs and _is_wide(notes) and _overlap(notes)):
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
            chords[-1] = note._replace(payload=from_the_bottom(sounding_together(chords[-1].payload, note.payload)))
        else:
            chords.append(note)
    return sorted((each for chords in together.values() for each in chords), key=lambda c: (c.start, -_height(c)))


def _can_share_a_stem(first: Payload, second: Payload) -> bool:
    """C4 and E4 can. Two C4s cannot, nor can notes with no pitch: one of them would be lost."""
    return bool(first.pitches and second.pitches) and set(first.pitches).isdisjoint(second.pitches)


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


def _voice(chords: Sequence[TimedNote], end: Fraction, staff: int) -> Voice:
    events, offsets, now = [], [], ZERO
    for chord, payload in zip(chords, with_paired_slurs([chord.payload for chord in chords]), strict=True):
        if chord.start > now:
            events.append(Event(chord.start - now, rest=True))
            offsets.append(chord.offset)
        events.append(Event(chord.end - chord.start, chord.rest, payload))
        offsets.append(chord.offset)
        now = chord.end
    if end > now:
        events.append(Event(end - now, rest=True))
    return Voice(tuple(events), offsets, staff)
