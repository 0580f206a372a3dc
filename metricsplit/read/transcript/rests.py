"""From lanes to voices: what lies between the notes is a rest, which is drawn or not."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...music.marks import HIDDEN
from ...music.payload import NO_PAYLOAD, Payload
from ...piece import Event, Voice
from .notes import Lane, Placed, Ticks, by_start

UNSEEN = Payload(marks=(HIDDEN,))


def voices_of(lanes: Sequence[Lane], lines: Sequence[int], ticks: Ticks) -> tuple[Voice, ...]:
    """`lines` are the bar lines, with the start and the end. The lanes are in order of their staves."""
    users: dict[tuple[int, int], set[Lane]] = defaultdict(set)
    bars_with_notes = []
    for lane in lanes:
        places = set(_bars_and_staves(lane.notes, lines))
        bars_with_notes.append({bar for bar, _ in places})
        for place in places:
            users[place].add(lane)
    voices = []
    for index, (lane, own_bars) in enumerate(zip(lanes, bars_with_notes, strict=True)):
        if index and lanes[index - 1].staff == lane.staff:
            silence = _Silence(lane, lines, hidden_in=own_bars, left_to_engine=set(range(len(lines))) - own_bars)
        else:
            shared = {bar for (bar, staff), own in users.items() if staff == lane.staff and own != {lane}}
            silence = _Silence(lane, lines, hidden_in=shared, left_to_engine=set())
        voices.append(Voice(tuple(_events(lane, silence, ticks)), staff=lane.staff))
    return tuple(voices)


def _bars_and_staves(notes: Sequence[Placed], lines: Sequence[int]) -> Iterator[tuple[int, int]]:
    bar = 0
    for note in notes:
        while lines[bar + 1] <= note.start:
            bar += 1
        yield bar, note.staff
        while lines[bar + 1] < note.end:
            bar += 1
            yield bar, note.staff


class _Silence:
    """The rests of one voice. Those of the file are drawn as it says.

    Where it has none, the voice is not there: that is hidden if the staff has something else to show. In a bar in
    which a further voice has no note at all, the engine hides it anyway.
    """

    def __init__(self, lane: Lane, lines: Sequence[int], hidden_in: set[int], left_to_engine: set[int]) -> None:
        self.lane, self.lines, self.hidden_in, self.left_to_engine = lane, lines, hidden_in, left_to_engine
        self.edges = sorted({*lines, *(rest.start for rest in lane.rests), *(rest.end for rest in lane.rests)})

    def between(self, start: int, end: int) -> list[tuple[int, Payload]]:
        """The length and payload of each rest."""
        inside = self.edges[bisect_right(self.edges, start) : bisect_left(self.edges, end)]
        rests: list[tuple[int, Payload]] = []
        for left, right in pairwise([start, *inside, end]):
            payload = self._at(left)
            if rests and rests[-1][1] == payload:
                rests[-1] = rests[-1][0] + right - left, payload
            else:
                rests.append((right - left, payload))
        return rests

    def _at(self, time: int) -> Payload:
        bar = bisect_right(self.lines, time) - 1
        if bar in self.left_to_engine:
            return NO_PAYLOAD
        index = bisect_right(self.lane.rests, time, key=by_start) - 1
        if index < 0 or self.lane.rests[index].end <= time:
            return UNSEEN if bar in self.hidden_in else NO_PAYLOAD
        rest = self.lane.rests[index]
        if rest.payload.marks:
            return UNSEEN
        return NO_PAYLOAD if rest.staff == self.lane.staff else Payload(staff=rest.staff)


def _events(lane: Lane, silence: _Silence, ticks: Ticks) -> Iterator[Event]:
    now, last_line = 0, silence.lines[-1]
    for start, end, payload, _, staff, rest, _, _ in lane.notes:
        if start > now:
            yield from (Event(ticks.time(length), True, own) for length, own in silence.between(now, start))
        if staff != lane.staff:
            payload = payload._replace(staff=staff)
        yield Event(ticks.time(end - start), rest, payload)
        now = end
    if last_line > now:
        yield from (Event(ticks.time(length), True, own) for length, own in silence.between(now, last_line))
