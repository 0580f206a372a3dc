"""Which hand plays each note of a keyboard part.

A beam search follows both hands through the piece. At each onset the notes are parted between them, low from high. A
hand pays for stretching, for moving, and for getting in the other's way.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import groupby
from math import inf, log
from typing import NamedTuple

from ..music.drums import Drum
from ..music.pitch import MIDDLE_C
from ..piece import PiecePart
from ..timing.notes import TimedNote

RIGHT, LEFT = 0, 1  # their staves
BEYOND_A_STAFF = 7  # semitones from middle C
OCTAVE, WIDEST_REACH = 12, 15  # semitones
FINGERS = 5
WIDTH, MARGIN = 8, 10  # ways kept after each onset, and how much more than the best they may cost

# What a hand pays.
STRETCH = 0.42  # for each semitone beyond an octave among the keys that it has down, up to another octave
SPREAD, THICK = 0.11, 0.42  # for each semitone of a chord, and for the square of its further notes
BUSY = 0.85  # for striking while it holds other keys
UNEVEN = 0.46  # for a change of pace, at the most
MOVE, UNDER_THE_HAND = 0.36, 3.7  # for each semitone that it moves, beyond so many
CROWDING, ROOM = 0.5, 5  # for each semitone by which it comes nearer than so many to the other hand
REGISTER = 0.085  # for each note and each semitone beyond middle C; on its own side it gains as much
FORGETTING, FORGOTTEN = 0.5, 8  # seconds after which a hand's place counts half, and after which it counts least
INERTIA = 0.75  # the share of its old place that it keeps when it plays on at once
MOMENT = 0.001  # seconds
LEGATO = 0.08  # seconds for which a key may stay down without binding the hand


class KeyDown(NamedTuple):
    height: float
    until: float  # seconds


class Hand(NamedTuple):
    place: float  # a height
    struck: float = -inf  # when it last was
    pace: float = FORGOTTEN  # the seconds between its last two onsets
    held: tuple[KeyDown, ...] = ()

    def idle(self, now: float) -> float:
        return min(max(now - self.struck, MOMENT), FORGOTTEN)

    def recency(self, now: float) -> float:
        """How much its place still counts, from 1 down to nearly 0."""
        return 1 / (1 + self.idle(now) / FORGETTING)


class Way(NamedTuple):
    """One way to play the onsets so far. The left hand took the `lower` notes of the last."""

    cost: float
    left: Hand
    right: Hand
    lower: int = 0
    earlier: "Way | None" = None


def height(note: TimedNote) -> float:
    return max((pitch.midi for pitch in note.payload.pitches), default=MIDDLE_C)


def needs_two_hands(part: PiecePart, notes: Sequence[TimedNote]) -> bool:
    """A keyboard does. So does a part of no known instrument that is more than one line and too wide for a staff."""
    bare = [note for note in notes if note.line is None and note.payload.pitches]
    if not bare or any(isinstance(head, Drum) for note in bare for head in note.payload.pitches):
        return False
    if part.instrument.clefs:
        return len(part.instrument.clefs) > 1
    heights = [pitch.midi for note in bare for pitch in note.payload.pitches]
    spans_both_clefs = min(heights) < MIDDLE_C - BEYOND_A_STAFF and max(heights) > MIDDLE_C + BEYOND_A_STAFF
    return any(spans_both_clefs or reach > WIDEST_REACH for reach in _reaches(bare))


def is_one_line(notes: Sequence[TimedNote]) -> bool:
    return next(_reaches(notes), None) is None


def _reaches(notes: Sequence[TimedNote]) -> Iterator[float]:
    """The intervals between notes that sound together for most of the later one, which a legato overlap is not."""
    sounding: list[TimedNote] = []
    for note in sorted(notes, key=lambda note: float(note.start)):
        heights = [pitch.midi for pitch in note.payload.pitches]
        if len(heights) > 1:
            yield max(heights) - min(heights)
        middle = (note.start + note.end) / 2
        sounding = [other for other in sounding[-2 * FINGERS :] if other.end > note.start or other.start == note.start]
        for other in sounding:
            if other.start == note.start or other.end > middle:
                yield abs(height(note) - height(other))
        sounding.append(note)


def hands_of(notes: Sequence[TimedNote], seconds: Fraction) -> list[int]:
    """The staff of each note. One unit of their times lasts these `seconds`."""
    order = sorted(range(len(notes)), key=lambda index: (float(notes[index].start), height(notes[index])))
    onsets = [list(group) for _, group in groupby(order, key=lambda index: notes[index].start)]
    ways = [Way(0.0, left=Hand(MIDDLE_C - BEYOND_A_STAFF), right=Hand(MIDDLE_C + BEYOND_A_STAFF))]
    for onset in onsets:
        keys = [KeyDown(height(notes[index]), float(notes[index].end * seconds)) for index in onset]
        ways = _continued(ways, keys, float(notes[onset[0]].start * seconds))

    staves = [RIGHT] * len(notes)
    way: Way | None = ways[0]
    for onset in reversed(onsets):
        assert way
        for index in onset[: way.lower]:
            staves[index] = LEFT
        way = way.earlier
    return list(_as_named(notes, staves))


def _as_named(notes: Sequence[TimedNote], staves: Sequence[int]) -> Iterator[int]:
    """A note keeps the staff that it names. A named voice stays on one: the one that has most of its notes."""
    counts = Counter((note.line, staff) for note, staff in zip(notes, staves, strict=True))
    for note, staff in zip(notes, staves, strict=True):
        if note.staff is not None:
            yield note.staff
        elif note.line is not None:
            yield LEFT if counts[note.line, LEFT] > counts[note.line, RIGHT] else RIGHT
        else:
            yield staff


def _continued(ways: Sequence[Way], keys: Sequence[KeyDown], now: float) -> list[Way]:
    """Of ways that leave the hands in about the same places, only the cheapest goes on."""
    found: dict[tuple[int, int, int], Way] = {}
    for way in ways:
        for count in _partings(len(keys)):
            left_cost, left = _played(way.left, keys[:count], now, way.right, side=-1)
            right_cost, right = _played(way.right, keys[count:], now, way.left, side=1)
            cost, kind = way.cost + left_cost + right_cost, (count, round(left.place / 2), round(right.place / 2))
            if kind not in found or cost < found[kind].cost:
                found[kind] = Way(cost, left, right, count, way)
    best = nsmallest(WIDTH, found.values(), key=lambda way: way.cost)
    return [way for way in best if way.cost < best[0].cost + MARGIN]


def _partings(notes: int) -> range:
    """How many of so many notes the left hand may take. A cluster beyond ten fingers is parted near its middle."""
    return range(max(0, notes // 2 - FINGERS), min(notes, notes // 2 + FINGERS) + 1)


def _played(hand: Hand, keys: Sequence[KeyDown], now: float, other: Hand, side: int) -> tuple[float, Hand]:
    """What it costs a hand to strike these keys, and the hand afterwards. `side` is 1 for right, -1 for left."""
    if not keys:
        return 0.0, hand
    held = [key for key in hand.held if key.until > now + LEGATO][-FINGERS:]
    middle = (keys[0].height + keys[-1].height) / 2
    idle, recency = hand.idle(now), hand.recency(now)

    cost = _grip_cost(keys, held) + REGISTER * len(keys) * side * (MIDDLE_C - middle)
    cost += MOVE * recency * max(0, abs(middle - hand.place) - UNDER_THE_HAND)
    cost += UNEVEN * min(1, abs(log(idle / hand.pace)))
    thumb = keys[0] if side > 0 else keys[-1]
    cost += CROWDING * other.recency(now) * max(0, ROOM - side * (thumb.height - other.place))
    return cost, Hand(middle + INERTIA * recency * (hand.place - middle), now, idle, (*held, *keys))


def _grip_cost(keys: Sequence[KeyDown], held: Sequence[KeyDown]) -> float:
    low, high = keys[0].height, keys[-1].height
    cost = SPREAD * (high - low) + THICK * (len(keys) - 1) ** 2
    if held:
        low, high = min(low, min(held).height), max(high, max(held).height)
        cost += BUSY
    return cost + STRETCH * min(max(0, high - low - OCTAVE), OCTAVE)
