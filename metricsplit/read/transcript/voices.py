"""Each note keeps the voice that its file names. One that cannot goes to a voice of its staff that is free."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...music.marks import HIDDEN
from ...text import limits
from .graces import with_graces
from .model import Lost
from .notes import Lane, Placed, by_start
from .ties import TiedRun, runs_between_lanes

_TOO_MANY = "Share the notes out among parts."


def lanes_of(notes: Iterable[Placed], staves: int, lost: Lost) -> list[Lane]:
    """The voices, staff by staff. Each staff has at least one."""
    voices = _named_voices(notes)
    limits.OVERLAP.check(len(voices), remedy=_TOO_MANY)
    strays: list[Placed] = []
    lanes = [_lane(voice, strays) for voice in with_graces(voices, lost)]
    lanes += [Lane(staff) for staff in range(staves) if all(lane.staff != staff for lane in lanes)]
    for run in runs_between_lanes(lanes, strays):
        _place(run, lanes)
    lanes.sort(key=lambda lane: lane.staff)
    sounding = {lane.staff for lane in lanes if lane.notes}
    firsts = {lane.staff: lane for lane in reversed(lanes)}
    return [lane for lane in lanes if lane.notes or (lane.staff not in sounding and lane is firsts[lane.staff])]


def _named_voices(notes: Iterable[Placed]) -> list[list[Placed]]:
    by_name = defaultdict(list)
    for note in notes:
        by_name[note.voice].append(note)
    voices = []
    for name in sorted(by_name, key=lambda name: (len(name), name)):
        voice = sorted(by_name[name], key=by_start)
        staves = sorted({note.staff for note in voice})
        if len(staves) > 1 and _is_on_two_staves_at_once(voice):
            voices += [[note for note in voice if note.staff == staff] for staff in staves]
        else:
            voices.append(voice)
    return voices


def _is_on_two_staves_at_once(voice: Sequence[Placed]) -> bool:
    """Then the name stands for several voices: some programs count them from 1 on every staff."""
    notes = [note for note in voice if not note.split_off and not note.grace]
    return any(one.staff != other.staff and other.start < one.end for one, other in pairwise(notes))


def _lane(voice: Sequence[Placed], strays: list[Placed]) -> Lane:
    """It is at home on the staff that has most of it. Notes that overlap an earlier one are added to `strays`."""
    staves = Counter([note.staff for note in voice])
    lane = Lane(max(sorted(staves), key=staves.__getitem__, default=0))
    if len(staves) > 1:
        voice = sorted(voice, key=lambda note: (note.start, note.staff != lane.staff))
    busy_until = 0
    for note in voice:
        if note.rest and note.payload.marks in ((), (HIDDEN,)) and not note.payload.grace_notes:
            lane.rests.append(note)
        elif note.start < busy_until:
            strays.append(note)
        else:
            lane.notes.append(note)
            busy_until = note.end
    return lane


def _place(run: TiedRun, lanes: list[Lane]) -> None:
    """In a lane that it came from, or else in another of its staff, or in a new one."""
    staff, start, end = run.notes[0].staff, run.notes[0].start, run.notes[-1].end
    candidates = [*run.lanes, *(lane for lane in lanes if lane.staff == staff)]
    lane = next((lane for lane in candidates if lane.is_free(start, end)), None)
    if lane is None:
        lanes.append(lane := Lane(staff))
        limits.OVERLAP.check(len(lanes), remedy=_TOO_MANY)
    lane.insert(run.notes)
