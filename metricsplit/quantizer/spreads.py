"""Attacks that are written at one position: a chord that the hands spread or strike unevenly, and crushed notes.

The search weighs each such join against a step of its own, so a quick run stays a run where the meter has room for it.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import inf

from ..music.drums import Drum
from ..music.marks import Goes, Mark
from ..music.payload import Grace
from ..timing.notes import TimedNote
from .attacks import Attack

WIDEST_GAP, WIDEST_DRUM_GAP = 0.25, 0.075  # seconds between two notes of one chord
HELD_GAP = 0.05  # a join costs 1 for each of these seconds, if the earlier keys are held into the later ones
LOOSE_GAP = 0.02  # and otherwise for each of these
OVERLAP = 0.06  # seconds; a key that is let go sooner after the next is not held into it
CRUSH = 0.025  # seconds; a grace note comes at least so long before its main note
MOST_KEYS = 24  # of one chord, that are tried as the main note of a grace
STEP = 2  # semitones
ROLLED, FEWEST_ROLLED = 0.08, 3  # seconds and notes from which a chord that goes one way is marked as an arpeggio
ARPEGGIO = Mark("arpeggio")


def join_costs(attacks: Sequence[Attack]) -> list[float]:
    """For each attack, the cost of being written together with the one before."""
    return [inf, *(_join_cost(earlier, later) for earlier, later in pairwise(attacks))]


def _join_cost(earlier: Attack, later: Attack) -> float:
    gap = float(later.time - earlier.time)
    if gap > WIDEST_GAP or not all(_may_join(note) for _, note in (*earlier.notes, *later.notes)):
        return inf
    if gap > WIDEST_DRUM_GAP and all(_is_stroke(note) for _, note in (*earlier.notes, *later.notes)):
        return inf
    keys = {(part, note.payload.pitches) for part, note in earlier.notes}
    if any((part, note.payload.pitches) in keys for part, note in later.notes):
        return inf
    is_held = float(max(note.end for _, note in earlier.notes) - later.time) > max(gap, OVERLAP)
    if is_held:
        return gap / HELD_GAP
    return gap / LOOSE_GAP


def _is_stroke(note: TimedNote) -> bool:
    return any(isinstance(head, Drum) for head in note.payload.pitches)


def _may_join(note: TimedNote) -> bool:
    """In a voice that the source names, or a list of bare times, every note is an onset of its own."""
    return note.line is None and bool(note.payload.pitches) and (note.end > note.start or _is_stroke(note))


def joined(attacks: Sequence[Attack], positions: Sequence[int]) -> tuple[list[Attack], list[int]]:
    """One attack for each position."""
    merged, places = [], []
    for position, group in groupby(zip(positions, attacks, strict=True), key=lambda pair: pair[0]):
        notes = [struck for _, attack in group for struck in attack.notes]
        merged.append(Attack(notes[(len(notes) - 1) // 2].note.start, notes))
        places.append(position)
    return merged, places


def with_graces(notes: Sequence[TimedNote], is_one_line: bool) -> list[TimedNote]:
    """The notes of one part at one position, in order of time. Those that only lead to another become its graces."""
    mains: list[TimedNote] = []
    for note in reversed(notes):
        led_to = [index for index, main in enumerate(mains[:MOST_KEYS]) if _leads_to(note, main, is_one_line)]
        if led_to:
            nearest = min(led_to, key=lambda index: _interval(note, mains[index]))
            mains[nearest] = _with_grace(mains[nearest], note)
        else:
            mains.append(note)
    return mains[::-1]


def _interval(note: TimedNote, main: TimedNote) -> float:
    """To the main note, or to the first grace that it has."""
    following = (*main.payload.graces, main.payload.pitches)[0] or main.payload.pitches
    return abs(note.payload.pitches[0].midi - following[0].midi)


def _leads_to(note: TimedNote, main: TimedNote, is_one_line: bool) -> bool:
    """It is the same key, or a neighbour that is let go as the main note sets in: `{C#5} 4:D5`."""
    if not (_may_join(note) and _may_join(main)) or note.staff != main.staff or note.start == main.start:
        return False
    if note.payload.pitches == main.payload.pitches:
        return True
    if _is_stroke(note) or main.start - note.start < CRUSH:
        return False
    is_let_go = note.end - main.start < min(OVERLAP, float(main.end - main.start) / 2)
    return is_one_line or (is_let_go and _interval(note, main) <= STEP)


def _with_grace(main: TimedNote, note: TimedNote) -> TimedNote:
    """A syllable or a mark in time that came on the grace note goes to the main one."""
    in_time = [mark for mark in note.payload.marks if mark.goes is Goes.IN_TIME or mark.kind == "dynamic"]
    grace = Grace(note.payload.pitches, marks=note.payload.without_marks(*in_time).marks)
    graces = (*note.payload.grace_notes, grace, *main.payload.grace_notes)
    payload = main.payload._replace(grace_notes=graces, lyrics=main.payload.lyrics or note.payload.lyrics)
    return main._replace(payload=payload.with_marks(*in_time))


def is_rolled(notes: Sequence[TimedNote]) -> bool:
    """Is this chord spread from the bottom up?"""
    if len(notes) < FEWEST_ROLLED or not all(note.payload.pitches for note in notes):
        return False
    in_time = sorted(notes, key=lambda note: note.start)
    heights = [note.payload.pitches[0].midi for note in in_time]
    is_even = all(later.start - earlier.start > CRUSH / 2 for earlier, later in pairwise(in_time))
    return is_even and heights == sorted(heights) and in_time[-1].start - in_time[0].start > ROLLED
