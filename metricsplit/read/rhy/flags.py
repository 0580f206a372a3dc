"""The notes that `flags:` turns into rests, and what cannot stay on them."""

from collections.abc import Mapping, Sequence

from ...errors import Place, warn
from ...music.marks import KINDS, Mark
from ...music.payload import Payload
from ...piece import Event
from .slurs import SlurEnd, SlurSpan


def silenced(events: Sequence[Event], pauses: Mapping[int, Place], slurs: Sequence[SlurSpan]) -> list[Event]:
    """`pauses` has the place of each one's flag. A slur that loses one end loses the other too."""
    result = list(events)
    for index, place in pauses.items():
        payload = events[index].payload
        kept = tuple(mark for mark in payload.marks if KINDS[mark.kind].on_rests)
        if payload.grace_notes or kept != payload.marks:
            warn("this pause leaves out the slur, grace notes or marks of its note", place, "Remove them, or write s.")
        result[index] = Event(events[index].duration, True, Payload(marks=kept))
    for number, start, stop in slurs:
        if start.event in pauses or stop.event in pauses:
            result[start.event] = _without(result[start.event], start, Mark("slur", number))
            result[stop.event] = _without(result[stop.event], stop, Mark("slur_stop", number))
    return result


def _without(event: Event, end: SlurEnd, mark: Mark) -> Event:
    if end.grace is None or not event.payload.grace_notes:
        return event._replace(payload=event.payload.without_marks(mark))
    graces = list(event.payload.grace_notes)
    grace = graces[end.grace]
    graces[end.grace] = grace._replace(marks=tuple(each for each in grace.marks if each != mark))
    return event._replace(payload=event.payload._replace(grace_notes=tuple(graces)))
