"""The marks of one voice that ride on no payload: bar signs, `@!f`, and those on a later half of a tie."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError, Place, warn
from ...music.marks import Mark, share_before
from ...piece import Direction, Event


class TimedMark(NamedTuple):
    at: Fraction
    mark: Mark
    place: Place
    event: int | None = None  # the index of the tied event that it was written on


class LaterHalf(NamedTuple):
    """What follows the `~` in `1/2~ 1/4!f`, with the marks that it has so far."""

    duration: Fraction
    marks: list[Mark]

    def time_of(self, mark: Mark, end: Fraction) -> Fraction:
        return end - self.duration * (1 - share_before(mark, self.marks))


def directions(marks: Sequence[TimedMark], events: Sequence[Event], staff: int) -> Iterator[Direction]:
    """`staff` is that of the voice."""
    for at, mark, place, event in marks:
        if event is None:
            yield Direction(at, mark, staff, place)
        else:
            yield Direction(at, mark, events[event].payload.staff_of(mark, staff), place)


def move_to_events(marks: Sequence[TimedMark], events: list[Event]) -> None:
    """For a stream, which has only events."""
    for _, mark, place, index in marks:
        if index is None:
            raise MetricsplitError("a stream takes only marks that stand on an event", place, "Use notate().")
        warn("in a stream, a mark inside a tied note moves to its start", place)
        payload = events[index].payload
        if mark.kind != "dynamic" or not payload.dynamic:
            events[index] = events[index]._replace(payload=payload.with_marks(mark))
