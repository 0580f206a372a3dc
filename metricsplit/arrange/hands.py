"""Which hand plays each note of a keyboard part.

A beam search follows both hands through the piece. At each onset the notes are parted between them, low from high. A
hand pays for stretching, for moving, and for getting in the other's way.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import groupby
from math import exp, inf
from typing import NamedTuple

from ..music.drums import Drum
from ..music.pitch import MIDDLE_C
from ..piece import PiecePart
from ..timing.notes import TimedNote

RIGHT, LEFT = 0, 1  # their staves
BEYOND_A_STAFF = 7  # semitones from middle C
OCTAVE, WIDEST_REACH = 12, 16  # semitones
FINGERS = 5
WIDTH = 8  # ways kept after each onset


class HandCosts(NamedTuple):
    stretch: float = 0.5  # for each semitone beyond an octave
    move: float = 0.25  # for each semitone between a note and where the hand is
    forget: float = 0.5  # seconds after which a move costs half as much
    follow: float = 0.25  # how far a hand's place moves toward its new notes
    register: float = 0.085  # for each semitone on the other hand's side of middle C
    crossing: float = 0.5  # for each semitone that a note lies beyond the other hand
    busy: float = 0.85  # for striking while the hand holds other keys
    chord: float = 0.85  # for each further note in a hand
    free: float = 2.0
    apart: float = 5.0
    hurry: float = 0.0
    wide: float = 0.125


COSTS = HandCosts()


class KeyDown(NamedTuple):
    height: float
    until: float  # seconds


class Hand(NamedTuple):
    place: float  # a height
    struck: float = -inf  # when it last was
    held: tuple[KeyDown, ...] = ()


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
    longest = None
    for note in sorted(notes, key=lambda note: note.start):
        heights = [pitch.midi for pitch in note.payload.pitches]
        if len(heights) > 1:
            yield max(heights) - min(heights)
        if longest and (longest.start == note.start or 2 * longest.end > note.start + note.end):
            yield abs(height(note) - height(longest))
        if not longest or note.end >= longest.end:
            longest = note


def hands_of(notes: Sequence[TimedNote], seconds: Fraction) -> list[int]:
    """The staff of each note. One unit of their times lasts these `seconds`. A note that names its staff keeps it."""
    order = sorted(range(len(notes)), key=lambda index: (notes[index].start, height(notes[index])))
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
    return [found if note.staff is None else note.staff for note, found in zip(notes, staves, strict=True)]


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
    return nsmallest(WIDTH, found.values(), key=lambda way: way.cost)


def _partings(notes: int) -> range:
    """How many of so many notes the left hand may take. A cluster beyond ten fingers is parted near its middle."""
    return range(max(0, notes // 2 - FINGERS), min(notes, notes // 2 + FINGERS) + 1)


def _played(hand: Hand, keys: Sequence[KeyDown], now: float, other: Hand, side: int) -> tuple[float, Hand]:
    """What it costs a hand to strike these keys, and the hand afterwards. `side` is 1 for right, -1 for left."""
    if not keys:
        return 0.0, hand
    c = COSTS
    low, high = keys[0].height, keys[-1].height
    middle = (low + high) / 2
    held = [key for key in hand.held if key.until > now + 0.08]
    cost = c.chord * (len(keys) - 1) ** 2 / 2 + c.wide * (high - low)
    if held:
        heights = [low, high, *(key.height for key in held)]
        span = max(heights) - min(heights)
        cost += c.busy
    else:
        span = high - low
    cost += c.stretch * min(12, max(0, span - OCTAVE))
    idle = now - hand.struck
    cost += c.move * max(0, abs(middle - hand.place) - c.free) / (1 + min(idle, 8) / c.forget)
    cost += c.hurry * exp(-idle / 0.1)
    cost += c.register * len(keys) * side * (MIDDLE_C - middle)
    inner = low if side > 0 else high
    cost += c.crossing * max(0, c.apart + side * (other.place - inner)) / (1 + min(now - other.struck, 8) / c.forget)
    follow = 1 - (1 - c.follow) / (1 + idle / c.forget)
    return cost, Hand(hand.place + follow * (middle - hand.place), now, (*held[-FINGERS:], *keys))
