"""Tied notes become one, so that the engine can spell them anew."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...music.marks import Goes, Mark
from ...music.payload import Payload, joined
from .chords import chord_payload, heads_of
from .model import Lost
from .notes import Lane, Placed


class TiedRun(NamedTuple):
    """Notes that follow each other without a gap and must share a voice, and the lanes that they were taken from."""

    notes: list[Placed]
    lanes: list[Lane]


class _Head(NamedTuple):
    lane: int
    note: int
    head: int


def _heights(payload: Payload) -> list[float | None]:
    return [pitch.midi for pitch in payload.pitches] or [None]


def runs_between_lanes(lanes: Sequence[Lane], strays: list[Placed]) -> list[TiedRun]:
    """The strays, and the notes that are tied from one voice into another, which are taken out of their lanes.

    A tie cannot leave its voice, so such a note needs one voice for all of its length.
    """
    rows = [*(lane.notes for lane in lanes), strays]
    chains = [each for each in _chains(rows) if len({head.lane for head in each}) > 1 or each[0].lane == len(lanes)]
    taken: dict[tuple[int, int], set[int]] = defaultdict(set)
    for chain in chains:
        for lane, note, head in chain:
            taken[lane, note].add(head)
    heads = {}
    for (lane, note), own in taken.items():
        whole = rows[lane][note].payload
        staying = [index for index in range(len(whole.pitches)) if index not in own]
        heads[lane, note] = heads_of(whole, bearer=min(staying, default=0))
    alike = defaultdict(list)
    for chain in chains:
        notes = [rows[lane][note].carrying(heads[lane, note][head]) for lane, note, head in chain]
        own_lanes = [lanes[head.lane] for head in chain if head.lane < len(lanes)]
        alike[tuple(head[:2] for head in chain)].append(TiedRun(notes, list(dict.fromkeys(own_lanes))))
    for (lane, note), own in sorted(taken.items(), reverse=True):
        left = [head for index, head in enumerate(heads[lane, note]) if index not in own]
        rows[lane][note : note + 1] = [rows[lane][note].carrying(chord_payload(left))] if left else []
    runs = [*map(_as_chords, alike.values()), *(TiedRun([note], []) for note in strays)]
    return sorted(runs, key=lambda run: (not run.lanes, run.notes[0].start))


def _as_chords(runs: Sequence[TiedRun]) -> TiedRun:
    columns = zip(*(run.notes for run in runs), strict=True)
    notes = [column[0].carrying(chord_payload([note.payload for note in column])) for column in columns]
    return TiedRun(notes, runs[0].lanes)


def _chains(rows: Sequence[Sequence[Placed]]) -> Iterator[list[_Head]]:
    """The heads that are tied together. A tie stays in its voice, unless the file stops it in another."""
    starts: dict[tuple[int, float | None], list[_Head]] = defaultdict(list)
    stops: dict[tuple[int, float | None], list[_Head]] = defaultdict(list)
    for lane, row in enumerate(rows):
        for index, note in enumerate(row):
            if note.payload.tied or note.payload.held:
                heights = _heights(note.payload)
                for head in note.payload.tied:
                    starts[note.end, heights[head]].append(_Head(lane, index, head))
                for head in note.payload.held:
                    stops[note.start, heights[head]].append(_Head(lane, index, head))
    following: dict[_Head, _Head] = {}
    for key, tied in starts.items():
        following.update(_pairs(tied, stops[key]))
    for first in sorted(following.keys() - following.values()):
        chain = [first]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        yield chain


def _pairs(starts: Sequence[_Head], stops: Sequence[_Head]) -> Iterator[tuple[_Head, _Head]]:
    by_lane = {stop.lane: stop for stop in stops}
    pairs = {start: by_lane.pop(start.lane) for start in starts if start.lane in by_lane}
    used = set(pairs.values())
    yield from pairs.items()
    yield from zip(
        (each for each in starts if each not in pairs), (each for each in stops if each not in used), strict=False
    )


def join_ties(lanes: Sequence[Lane], lost: Lost) -> None:
    """In a part that says where its ties stop, one that has no stop is left to ring."""
    has_stops = _says_where_ties_stop([note.payload for lane in lanes for note in lane.notes])
    for lane in lanes:
        lane.notes = _joined(lane.notes, has_stops, lost)


def _says_where_ties_stop(payloads: Sequence[Payload]) -> bool:
    """Some programs write a stop only now and then. One that omits a single stop, or one in ten, may mean it."""
    starts, stops = sum(len(each.tied) for each in payloads), sum(len(each.held) for each in payloads)
    return stops > 0 and starts - stops <= max(1, starts // 10)


def _joined(notes: Sequence[Placed], has_stops: bool, lost: Lost) -> list[Placed]:
    """Two notes stay apart, and tied, if only some heads are tied or something stands between them."""
    result: list[Placed] = []
    for note, following in zip_longest(notes, notes[1:]):
        if note.payload.tied:
            note = _with_ties_to(_arriving(note, following, has_stops), note, lost)
        if note.payload.held:
            note = note.carrying(note.payload._replace(held=()))
        before = result[-1] if result and result[-1].payload.tied else None
        if before is None or (before.payload.pitches and not _are_one(before, note)):
            result.append(note)
            continue
        if not before.payload.pitches and not _are_one(before, note):  # no head could hold a tie of its own
            lost.add("the place of marks and syllables inside ties on one-line staves")
        result[-1] = before._replace(end=note.end, payload=joined(before.payload, note.payload))
    return result


def _arriving(note: Placed, following: Placed | None, has_stops: bool) -> list[float | None]:
    """The heights at which a tie from the note would find another."""
    if following is None or following.rest or following.start != note.end:
        return []
    heights = _heights(following.payload)
    return [heights[head] for head in following.payload.held] if has_stops else heights


def _with_ties_to(arriving: Sequence[float | None], note: Placed, lost: Lost) -> Placed:
    heights = _heights(note.payload)
    tied = tuple(head for head in note.payload.tied if heights[head] in arriving)
    if tied == note.payload.tied:
        return note
    lost.add("ties that lead to no note")
    return note.carrying(note.payload._replace(tied=tied))


def _are_one(before: Placed, note: Placed) -> bool:
    first, second = before.payload, note.payload
    if before.staff != note.staff or first.pitches != second.pitches or len(first.tied) < len(first.pitches):
        return False
    if second.lyrics or second.grace_notes:
        return False
    return not (first.marks or second.marks) or not _has_mark_between(first, second)


def _has_mark_between(first: Payload, second: Payload) -> bool:
    """As the fermata in `2!fermata~ 4`, or the accent in `2~ 4!accent`. A slur may take in the whole of a tied note."""
    for mark in first.marks:
        if mark.family == "slur":
            if not mark.closes and Mark("slur_stop", mark.text) in second.marks:
                return True
        elif mark.goes is Goes.LAST or (mark.goes is Goes.ALL and mark not in second.marks):
            return True
    later = (mark for mark in second.marks if mark.family != "slur")
    return any(mark.goes is Goes.FIRST or (mark.goes is Goes.ALL and mark not in first.marks) for mark in later)
