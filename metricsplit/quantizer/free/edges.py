"""The moments at which the notes of one voice start or end, and how far each may move."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...piece import ZERO, Event
from ...text import limits
from ...timing.notes import TimedNote
from ...timing.performance import times_of
from ..attacks import attacks_of

NONE = -1  # in place of an edge's index


class Edge(NamedTuple):
    """Edges keep their order. They may fall together, so that a tiny rest vanishes or a spread chord is one."""

    time: Fraction  # as it was given
    after: int  # the last edge that must stay strictly earlier, or a note would vanish
    silent: bool  # until the next edge


class Window(NamedTuple):
    """Where an edge may fall, in the written values of its part."""

    exact: Fraction
    earliest: Fraction
    latest: Fraction
    wish: Fraction | None = None  # where something else that happens at this very time is written

    @property
    def is_fixed(self) -> bool:
        return self.earliest == self.latest


WindowOf = Callable[[Fraction], Window]


class NoPlaceError(Exception):
    """No notation that is allowed reaches the edge with this index."""

    def __init__(self, edge: int) -> None:
        super().__init__(edge)
        self.edge = edge


def edges_of_events(events: Sequence[Event]) -> list[Edge]:
    """The start of each event, and the end of the last. Only a bare rest may vanish."""
    times = list(accumulate((event.duration for event in events), initial=ZERO))
    silences = [*(event.rest for event in events), True]
    edges = [Edge(ZERO, NONE, silences[0])]
    for index, event in enumerate(events):
        after = index
        if event.rest and not event.payload.marked:
            after = edges[-1].after
        edges.append(Edge(times[index + 1], after, silences[index + 1]))
    return edges


def edges_of_notes(notes: Sequence[TimedNote], chord_window: float) -> list[Edge]:
    """Notes that overlap make one rhythm together, as the two hands of a pianist do.

    Onsets may only fall together if they are one attack. A note whose end is not known sounds until the next onset.
    """
    times = times_of([notes])
    index = {time: number for number, time in enumerate(times)}
    after = [NONE] * len(times)
    for earlier, later in pairwise(attacks_of([notes], chord_window)):
        after[index[later.notes[0].note.start]] = index[earlier.notes[-1].note.start]
    held = {(note.start, note.end) for note in notes if note.end > note.start}
    for start, end in held:
        after[index[end]] = max(after[index[end]], index[start])

    starting, ending = Counter(start for start, _ in held), Counter(end for _, end in held)
    open_ended = {note.start for note in notes if note.end <= note.start}
    edges, sounding, rings_on = [], 0, False
    for time, before in zip(times, accumulate(after, max), strict=True):
        sounding += starting[time] - ending[time]
        limits.OVERLAP.check(sounding, remedy="Shorten the notes, or share them out among parts.")
        rings_on = time in open_ended or (rings_on and not starting[time])
        edges.append(Edge(time, before, silent=not (sounding or rings_on)))
    return edges
