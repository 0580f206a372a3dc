"""Marks that stand in time. They leave the notes that they came on, and every line gets its end."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from ..errors import MetricsplitError, Place, Source
from ..music.marks import LINE_STOPS, Goes, Mark, share_before
from ..piece import ZERO, Direction, Event, Piece, PiecePart, Voice

NAMES = {"hairpin": "hairpin", "pedal": "pedal mark", "octave": "octave line"}
HOW_TO_END = {
    "hairpin": "End it with a dynamic or with '!!'.",
    "pedal": "End it with '!/ped'.",
    "octave": "Put '!/8' on its last note.",
}


def anchored(piece: Piece) -> Piece:
    """The piece with all such marks among its parts' directions, in order, and with a stop for each line."""
    return replace(piece, parts=tuple(_anchored(part, piece.source) for part in piece.parts))


def _anchored(part: PiecePart, source: Source | None) -> PiecePart:
    if not part.directions and not any(event.payload.marks for voice in part.voices for event in voice.events):
        return part
    voices, directions, dynamics = [], list(part.directions), []
    for voice in part.voices:
        events, now = [], ZERO
        for index, event in enumerate(voice.events):
            if event.payload.marks:
                dynamics += dynamics_of(event, now, voice.staff)
                event, own = lifted(event, now, voice.staff, place_of(voice, index, source))
                directions += own
            events.append(event)
            now += event.duration
        voices.append(replace(voice, events=tuple(events)))
    lines = OpenLines()
    closed = list(lines.follow(directions, dynamics))
    lines.check_closed()
    return replace(part, voices=tuple(voices), directions=tuple(closed))


def place_of(voice: Voice, event: int, source: Source | None) -> Place | None:
    return Place(source, voice.offsets[event]) if source and event < len(voice.offsets) else None


def dynamics_of(event: Event, onset: Fraction, staff: int) -> list[Direction]:
    """A note's dynamic stays on it, but it ends a hairpin too."""
    return [Direction(onset, mark, staff) for mark in event.payload.marks if mark.kind == "dynamic"]


def lifted(event: Event, onset: Fraction, staff: int, place: Place | None) -> tuple[Event, list[Direction]]:
    """The event without the marks that stand in time, and those marks. `staff` is that of its voice."""
    marks = [mark for mark in event.payload.marks if mark.goes is Goes.IN_TIME]
    if not marks:
        return event, []
    directions = []
    for index, mark in enumerate(marks):
        at = onset + event.duration * share_before(mark, marks[:index])
        directions.append(Direction(at, mark, event.payload.staff_of(mark, staff), place))
    return event._replace(payload=event.payload.without_marks(*marks)), directions


def in_time_order(direction: Direction) -> tuple[Fraction, bool, bool, int, str, str]:
    """At one time, what ends comes first, then a dynamic, then whatever starts."""
    mark = direction.mark
    return direction.at, not mark.closes, mark.kind != "dynamic", direction.staff, mark.kind, mark.text


class OpenLines:
    """Follows the hairpins, pedal marks and octave lines of a part. A staff has one of each at a time."""

    def __init__(self) -> None:
        self._open: dict[tuple[int, str], Direction] = {}

    def follow(self, directions: Iterable[Direction], note_dynamics: Iterable[Direction]) -> Iterator[Direction]:
        """The directions in order, each once, with a stop wherever a dynamic or a new line ends an open one."""
        written = set(directions)
        with_stops = []
        for direction in sorted({*written, *note_dynamics}, key=in_time_order):
            with_stops += self._stops_for(direction)
            if direction in written:
                with_stops.append(direction)
        return iter(sorted(with_stops, key=in_time_order))

    def _stops_for(self, direction: Direction) -> list[Direction]:
        mark = direction.mark
        family = "hairpin" if mark.kind == "dynamic" else mark.family
        if family not in LINE_STOPS:
            return []
        before = self._open.pop((direction.staff, family), None)
        if mark.closes:
            if not before:
                raise MetricsplitError(f"no {NAMES[family]} is open here", direction.place, "Remove the mark.")
            return []
        if before and before.at == direction.at:
            problem = f"two {NAMES[family]}s start together on this staff"
            raise MetricsplitError(problem, direction.place, "Remove one of them.")
        if mark.family == family:
            self._open[direction.staff, family] = direction
        if not before:
            return []
        return [Direction(direction.at, Mark(LINE_STOPS[family]), direction.staff)]

    def check_closed(self) -> None:
        for (_, family), direction in self._open.items():
            raise MetricsplitError(f"this {NAMES[family]} never ends", direction.place, HOW_TO_END[family])
