"""A Score as it is heard: sounding pitches, velocities and the pedal, with the repeats played out.

Every note has its exact written length. Ornaments and cue notes are not played.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, cycle
from typing import NamedTuple

from ..music.drums import KIT, Drum
from ..piece import ZERO, Direction, Tempo
from ..score import Score, ScorePart, Staff
from .loudness import Loudness
from .performance import USUAL_TEMPO
from .repeats import Passage, played_changes
from .tempos import tempo_changes
from .timeline import TimedEvent, bar_lines, sounding_events

# What the voices of one-line staves play in turn, if they name no instrument.
UNNAMED_DRUMS = tuple(
    KIT[name] for name in ("hiblock", "loblock", "claves", "cowbell", "ss", "hibongo", "lobongo", "muteconga")
)


class PlayedNote(NamedTuple):
    start: Fraction
    end: Fraction
    key: float  # a MIDI number, which ends in a half for a quarter tone
    velocity: int
    is_drum: bool


class PlayedVoice(NamedTuple):
    part: int
    staff: int  # in the whole score
    notes: list[PlayedNote]
    pedal: list[tuple[Fraction, bool]]  # of its part: when it goes down or up
    syllables: list[tuple[Fraction, str]]


def one_line_drums(score: Score) -> list[tuple[Drum, ...]]:
    """For each staff, what each of its voices plays; nothing for one with five lines."""
    unnamed = cycle(UNNAMED_DRUMS)
    return [
        tuple(staff.instrument.drum or next(unnamed) for _ in staff.bars[0].voices if not staff.pitched)
        for staff in score.staves
    ]


def played_voices(score: Score, order: Sequence[Passage]) -> Iterator[PlayedVoice]:
    drums, staves_above = one_line_drums(score), 0
    for number, part in enumerate(score.parts):
        directions = _directions(part)
        pedal = [(each.at, not each.mark.closes) for each in directions if each.mark.family == "pedal"]
        voices = [
            (index, voice, sounding_events(staff, voice))
            for index, staff in enumerate(part.staves, staves_above)
            for voice in range(len(staff.bars[0].voices))
        ]
        for index, voice, events in voices:
            loudness = Loudness(events, (each for *_, each in voices), directions)
            drum = drums[index][voice] if drums[index] else None
            notes = _in_order(_notes(events, loudness, drum), order)
            yield PlayedVoice(number, index, notes, _pedal(pedal, order), list(_syllables(events, order)))
        staves_above += len(part.staves)


def played_tempos(score: Score, order: Sequence[Passage]) -> list[tuple[Fraction, Tempo]]:
    tempos = {time: tempo for time, (_, tempo) in tempo_changes(score).items()}
    if tempos and len(order) > 1:  # a repeat may lead back to before the first
        tempos = {ZERO: USUAL_TEMPO} | tempos
    return list(played_changes(list(tempos.items()), order))


def _directions(part: ScorePart) -> list[Direction]:
    timed = (each for staff in part.staves for each in _on_the_time_line(staff))
    return sorted(timed, key=lambda each: (each.at, not each.mark.closes))


def _on_the_time_line(staff: Staff) -> Iterator[Direction]:
    for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
        for direction in bar.directions:
            yield replace(direction, at=onset + direction.at * bar.scale)


def _notes(events: Sequence[TimedEvent], loudness: Loudness, drum: Drum | None) -> list[PlayedNote]:
    """A pitch that is tied out of a chord is one note. One that a chord has twice is struck once."""
    notes: list[PlayedNote] = []
    latest: dict[float, int] = {}  # the index of the last note on each key
    for onset, duration, _, _, rest, payload in events:
        if rest:
            continue
        for head, pitch in enumerate((drum,) if drum else payload.pitches):
            if payload.marks and any(mark.kind == "cue" and mark.head in (None, head) for mark in payload.marks):
                continue
            before = latest.get(pitch.midi)
            if before is not None and (head in payload.held or notes[before].start == onset):
                notes[before] = notes[before]._replace(end=onset + duration)
            else:
                latest[pitch.midi] = len(notes)
                velocity = loudness.velocity(onset, payload, head)
                notes.append(PlayedNote(onset, onset + duration, pitch.midi, velocity, isinstance(pitch, Drum)))
    return notes


def _in_order(notes: list[PlayedNote], order: Sequence[Passage]) -> list[PlayedNote]:
    """A note that is tied over a jump stops there, and one that a jump leads into is struck there."""
    if len(order) == 1 and not order[0].start and (not notes or max(note.end for note in notes) <= order[0].end):
        return notes
    starts, reaches = [note.start for note in notes], list(accumulate((note.end for note in notes), max))
    return [
        note._replace(start=max(note.start, start) + delay, end=min(note.end, end) + delay)
        for start, end, delay in order
        for note in notes[bisect_right(reaches, start) : bisect_left(starts, end)]
        if note.end > start
    ]


def _pedal(changes: list[tuple[Fraction, bool]], order: Sequence[Passage]) -> list[tuple[Fraction, bool]]:
    """It comes up at every jump."""
    played: list[tuple[Fraction, bool]] = []
    is_down = False
    for passage in order:
        for time, down in (*played_changes(changes, [passage]), (passage.end + passage.delay, False)):
            if down != is_down:
                played.append((time, down))
            is_down = down
    return played


def _syllables(events: Sequence[TimedEvent], order: Sequence[Passage]) -> Iterator[tuple[Fraction, str]]:
    """A note that is played again takes the next verse, if it has one. A word ends in a space."""
    sung = [event for event in events if event.payload.lyrics]
    onsets, turns = [event.onset for event in sung], [0] * len(sung)
    for start, end, delay in order:
        for index in range(bisect_left(onsets, start), bisect_left(onsets, end)):
            verses = [syllable for syllable in sung[index].payload.lyrics if syllable]
            if verses:
                syllable = verses[min(turns[index], len(verses) - 1)]
                yield onsets[index] + delay, syllable.text if syllable.hyphen else f"{syllable.text} "
            turns[index] += 1
