"""A music21 note, chord or rest as entries of a Transcript."""

from typing import Any

from music21 import note

from ...errors import MetricsplitError
from ...music.marks import HIDDEN, KINDS, Mark
from ...music.payload import NO_PAYLOAD, Grace, Payload, Syllable
from ...music.pitch import Chord, Pitch, nearest_quarter_tone, pitch_from_midi
from ...music.transposition import Interval
from ...notation.musicxml_names import HEADS, TYPES
from ...text import limits
from ..transcript.chords import chords_of
from ..transcript.drums import drum_at
from ..transcript.model import Entry, Lost
from .signs import wholes

_HEADS = {name: kind for kind, name in HEADS.items()}
_LOGS = {name: log for log, name in TYPES.items()}


def entries_of(element: Any, at: Entry, marks: list[Mark], interval: Interval, lost: Lost) -> list[Entry]:
    """`at` has its onset, voice and staff. `interval` leads from its pitches to those that sound."""
    at = at._replace(duration=wholes(element.duration.quarterLength))
    is_hidden = element.hasStyleInformation and element.style.hideObjectOnPrint
    if element.isRest:
        kept = [mark for mark in marks if KINDS[mark.kind].on_rests]
        if len(kept) < len(marks) or element.lyrics:
            lost.add("syllables, slurs and articulations on rests")
        if is_hidden:
            kept.append(HIDDEN)
        return [at._replace(payload=NO_PAYLOAD.with_marks(*kept), rest=True)]
    if is_hidden:
        lost.add("the hiding of notes (they are printed)")
    if not at.duration:
        slashed = getattr(element.duration, "slash", None)
        at = at._replace(grace=Grace(log=_LOGS.get(element.duration.type), slashed=slashed))
    heads = [_head(each, interval, lost) for each in getattr(element, "notes", [element])]
    if not heads:
        return [at._replace(rest=True, grace=None)]
    heads[0] = heads[0]._replace(lyrics=_syllables(element)).with_marks(*marks)
    return chords_of([at._replace(payload=head) for head in heads])


def _head(head: Any, interval: Interval, lost: Lost) -> Payload:
    shape, tie = _HEADS.get(head.notehead, ""), head.tie.type if head.tie else ""
    marks = [Mark(shape)] if shape else []
    if not shape and head.notehead != "normal":
        lost.add("unusual note heads")
    if head.noteheadParenthesis:
        marks.append(Mark("ghost"))
    return Payload(
        _drum(head, shape) if isinstance(head, note.Unpitched) else (interval.pitch(_pitch(head.pitch)),),
        tuple(marks),
        tied=(0,) if tie in ("start", "continue") else (),
        held=(0,) if tie in ("stop", "continue") else (),
    )


def _drum(head: Any, shape: str) -> Chord:
    key = getattr(head.storedInstrument, "percMapPitch", None)
    return (drum_at(Pitch(head.displayStep, 0, head.displayOctave), shape, key),)


def _pitch(pitch: Any) -> Pitch:
    height = nearest_quarter_tone(pitch.ps)
    if not 0 <= height <= 127:
        raise MetricsplitError(f"the pitch {pitch.nameWithOctave} is out of range", remedy="Use C-1 to G9.")
    natural = Pitch(pitch.step, 0, pitch.implicitOctave)
    alter = height - natural.midi
    if abs(alter) > 2:
        return pitch_from_midi(height)
    return natural._replace(alter=alter if alter % 1 else int(alter))


def _syllables(element: Any) -> tuple[Syllable | None, ...]:
    found: dict[int, Syllable] = {}
    for lyric in element.lyrics:
        if text := " ".join((lyric.text or "").split()):
            verse = max(lyric.number - 1, max(found, default=-1) + 1)
            limits.VERSES.check(verse + 1)
            found[verse] = Syllable(text, hyphen=lyric.syllabic in ("begin", "middle"))
    return tuple(found.get(verse) for verse in range(max(found, default=-1) + 1))
