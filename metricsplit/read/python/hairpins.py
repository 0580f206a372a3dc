"""Hairpins leave their notes before those are dealt to the hands, so that both ends stay on one staff."""

from collections.abc import Iterator, Sequence

from ...errors import Place, Source, warn
from ...music.marks import Mark, share_before
from ...piece import Direction
from ...timing.notes import TimedNote

STOP = Mark("hairpin_stop")


def without_hairpins(note: TimedNote) -> TimedNote:
    if marks := _hairpin_marks(note):
        return note._replace(payload=note.payload.without_marks(*marks))
    return note


def hairpins(notes: Sequence[TimedNote], listing: Source) -> list[Direction]:
    """With a stop wherever a dynamic ends one. One that no mark ends stops at the next Rest, if there is any."""
    found = []
    still_open: dict[int, Direction] = {}
    signs = (sign for note in notes if note.payload.marks for sign in _signs(note, listing))
    for sign in sorted(signs, key=lambda each: (each.at, not each.mark.closes, each.mark.kind != "dynamic")):
        before = still_open.pop(sign.staff, None)
        if sign.mark.family == "hairpin":
            found.append(sign)
        elif before:
            found.append(Direction(sign.at, STOP, sign.staff))
        if sign.mark.family == "hairpin" and not sign.mark.closes:
            still_open[sign.staff] = sign
    for staff, start in still_open.items():
        if rests := [note.start for note in notes if note.rest and note.start > start.at and _staff(note) == staff]:
            remedy = "End it with a dynamic or with '!'."
            warn("no mark ends this hairpin, so it stops at the next rest", start.place, remedy)
            found.append(Direction(min(rests), STOP, staff))
    return found


def _signs(note: TimedNote, listing: Source) -> Iterator[Direction]:
    if note.payload.dynamic:
        yield Direction(note.start, Mark("dynamic", note.payload.dynamic), _staff(note))
    marks = _hairpin_marks(note)
    for index, mark in enumerate(marks):
        at = note.start + (note.end - note.start) * share_before(mark, marks[:index])
        yield Direction(at, mark, _staff(note), Place(listing, note.offset))


def _hairpin_marks(note: TimedNote) -> list[Mark]:
    return [mark for mark in note.payload.marks if mark.family == "hairpin"]


def _staff(note: TimedNote) -> int:
    """That of its voice, even if the note is drawn on another."""
    return note.staff or 0
