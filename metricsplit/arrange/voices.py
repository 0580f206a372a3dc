"""Notes that start and end as they please, and how they become the chords, voices and staves of a Piece."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..music.pitch import C_MAJOR, Clef, Key, Pitch
from ..piece import ZERO, Change, Event, Piece, PiecePart, Voice
from ..text import limits
from ..timing.bars import check_bar_count
from ..timing.notes import TimedNote
from ..timing.performance import USUAL_TEMPO, opening_tempo
from .beats import BeatMap
from .chords import chords_of
from .clefs import clefs_for
from .drums import is_kit, kit_voices
from .hands import hands_of, needs_two_hands
from .keys import likely_keys
from .layers import Layer, layers_of, with_hidden_rests
from .names import with_names
from .pedal import pedal_marks, without_pedal
from .slurs import with_paired_slurs

VOICES_ON_A_STAFF = 4
USUAL_CLEFS = ("treble", "bass")  # of the hands


def filled(frame: Piece, notes: Sequence[Sequence[TimedNote]], end: Fraction = ZERO, *, is_whole: bool = True) -> Piece:
    """Each part of the frame with its notes, timed in whole notes. Rests make it last until `end`.

    A note keeps the staff and the voice that it names, and the name of its pitch unless that came as a number.
    Key signatures hold for all parts, so none is added unless the frame `is_whole`.
    """
    limits.PARTS.check(len(frame.parts))
    for part, own in zip(frame.parts, notes, strict=True):
        check_bar_count(part.meters, max([end, *(note.end for note in own)]))
    tempo = opening_tempo(frame) or USUAL_TEMPO
    seconds = 60 / (tempo.beat * tempo.per_minute)
    keyed = zip(_with_keys(frame.parts, notes) if is_whole else frame.parts, notes, strict=True)
    parts = tuple(_filled_part(part, _named(part, own), end, seconds) for part, own in keyed)
    limits.PARTS.check(sum(part.staff_count for part in parts))
    return replace(frame, parts=parts)


def _keys(part: PiecePart) -> list[tuple[Fraction, Key]]:
    return [(change.at, change.sign) for change in part.changes if isinstance(change.sign, Key)]


def _with_changes(part: PiecePart, changes: Sequence[Change]) -> PiecePart:
    return replace(part, changes=tuple(sorted([*changes, *part.changes], key=lambda change: change.at)))


def _with_keys(parts: Sequence[PiecePart], notes: Sequence[Sequence[TimedNote]]) -> Sequence[PiecePart]:
    """If the source names neither a key nor a pitch, all parts get the signatures that suit them together."""
    pitched = [note for own in notes for note in own if any(isinstance(head, Pitch) for head in note.payload.pitches)]
    same_bars = all((part.meters, part.pickup) == (parts[0].meters, parts[0].pickup) for part in parts)
    if not (pitched and same_bars and all(note.numbered for note in pitched)) or any(map(_keys, parts)):
        return parts
    keys = likely_keys(pitched, BeatMap(parts[0], max(note.start for note in pitched)))
    return [_with_changes(part, [Change(at, key) for at, key in keys]) for part in parts]


def _named(part: PiecePart, notes: Sequence[TimedNote]) -> Sequence[TimedNote]:
    if not any(note.numbered for note in notes):
        return notes
    return with_names(notes, [(ZERO, C_MAJOR), *_keys(part)])


def _filled_part(part: PiecePart, notes: Sequence[TimedNote], end: Fraction, seconds: Fraction) -> PiecePart:
    """A whole note lasts about these `seconds`."""
    if is_kit(notes):
        return _with_voices(part, [kit_voices(part, notes)], end)
    on_staves = _on_staves(part, notes, seconds)
    if any(note.numbered or note.line is None for note in notes):
        marks = sorted([*part.directions, *pedal_marks(notes, len(on_staves) - 1)], key=lambda each: each.at)
        part, on_staves = replace(part, directions=tuple(marks)), [list(map(without_pedal, own)) for own in on_staves]
    if notes and all(note.line is None for note in notes):
        part, staves = _arranged(part, on_staves, end)
    else:
        staves = [_named_voices(chords_of(own)) for own in on_staves]
        if all(note.staff is None for note in notes):
            staves = [few for voices in staves for few in _few_to_a_staff(voices)]
    return _with_voices(part, staves, end)


def _with_voices(part: PiecePart, staves: Sequence[Sequence[Layer]], end: Fraction) -> PiecePart:
    voices = [_voice(chords, end, staff) for staff, own in enumerate(staves) for chords in own or [[]]]
    return replace(part, voices=tuple(voices))


def _on_staves(part: PiecePart, notes: Sequence[TimedNote], seconds: Fraction) -> list[list[TimedNote]]:
    staves, count = [note.staff or 0 for note in notes], max(part.staff_count, 1)
    if needs_two_hands(part, [note for note in notes if note.staff is None]):
        staves, count = hands_of(notes, seconds), max(count, 2)
    elif len(part.instrument.clefs) > 1 and any(note.line is None for note in notes):
        count = max(count, 2)
    found: list[list[TimedNote]] = [[] for _ in range(max([count, *(staff + 1 for staff in staves)]))]
    for note, staff in zip(notes, staves, strict=True):
        found[staff].append(note)
    return found


def _arranged(part: PiecePart, staves: list[list[TimedNote]], end: Fraction) -> tuple[PiecePart, list[list[Layer]]]:
    """The voices of notes that name none, and the part with their clefs."""
    last = max([end, *(note.end for own in staves for note in own)])
    barring, arranged = BeatMap(part, last), []
    for own in staves:
        layers = layers_of(chords_of(own), barring)
        arranged += [with_hidden_rests(few, barring, last) for few in _few_to_a_staff(layers)]
    return _with_changes(part, _clefs(part, arranged, barring)), arranged


def _few_to_a_staff(voices: list[Layer]) -> list[list[Layer]]:
    return [voices[first : first + VOICES_ON_A_STAFF] for first in range(0, max(1, len(voices)), VOICES_ON_A_STAFF)]


def _clefs(part: PiecePart, staves: Sequence[Sequence[Layer]], barring: BeatMap) -> list[Change]:
    """A part that has clefs of its own keeps them, as does an instrument of one staff."""
    if len(part.instrument.clefs) == 1 or any(isinstance(change.sign, Clef) for change in part.changes):
        return []
    clefs = []
    for staff, layers in enumerate(staves):
        usual = USUAL_CLEFS[staff] if len(staves) == len(USUAL_CLEFS) else None
        clefs += clefs_for([chord for layer in layers for chord in layer], staff, usual, barring)
    return clefs


def _named_voices(chords: Sequence[TimedNote]) -> list[Layer]:
    """Each chord goes to the voice that it names if that is free, and else to the first that is."""
    lines: dict[int, Layer] = {}
    homeless = []
    for chord in chords:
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
