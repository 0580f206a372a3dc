"""Chords, from formats that give their notes one by one."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from ...music.marks import OF_ONE_HEAD, Mark
from ...music.payload import Payload, in_order
from .model import Entry


def chords_of(heads: Sequence[Entry]) -> list[Entry]:
    """Notes on one stem, each with one pitch, as a chord.

    Those on another staff, of another length, or that double a pitch are split off, as chords of their own.
    """
    if len(heads) == 1:
        return [heads[0]]
    groups: list[list[Entry]] = []
    for head in [head for head in heads if not head.rest] or heads[:1]:
        group = next((group for group in groups if _fits(head, group)), None)
        if group:
            group.append(head)
        else:
            groups.append([head])
    return [
        group[0]._replace(payload=chord_payload([head.payload for head in group]), split_off=index > 0)
        for index, group in enumerate(groups)
    ]


def _fits(head: Entry, group: Sequence[Entry]) -> bool:
    first = group[0]
    if head.staff != first.staff or not (head.payload.pitches and first.payload.pitches):
        return False
    if head.duration is not first.duration and head.duration != first.duration:
        return False
    height = head.payload.pitches[0].midi
    return all(other.payload.pitches[0].midi != height for other in group)


def chord_payload(heads: Sequence[Payload]) -> Payload:
    """From the payloads of single pitches. The chord is in rising order."""
    if len(heads) == 1:
        return heads[0]
    heads = sorted(heads, key=lambda head: head.pitches[0].midi)
    pitches = tuple([head.pitches[0] for head in heads])
    if not any(head.marks or head.lyrics or head.grace_notes or head.tied or head.held for head in heads):
        return Payload(pitches)
    verses = zip_longest(*(head.lyrics for head in heads))
    return Payload(
        pitches,
        marks=in_order(*_marks(heads)),
        lyrics=tuple(next(filter(None, syllables), None) for syllables in verses),
        grace_notes=next((head.grace_notes for head in heads if head.grace_notes), ()),
        tied=tuple(index for index, head in enumerate(heads) if head.tied),
        held=tuple(index for index, head in enumerate(heads) if head.held),
    )


def _marks(heads: Sequence[Payload]) -> Iterator[Mark]:
    """A kind of note head that not all of them have stays with its own pitch."""
    for index, head in enumerate(heads):
        for mark in head.marks:
            if mark.family in OF_ONE_HEAD and not all(mark in other.marks for other in heads):
                yield mark._replace(head=index)
            else:
                yield mark


def heads_of(chord: Payload, bearer: int) -> list[Payload]:
    """The reverse of `chord_payload`. What belongs to the chord as a whole goes to the head with the index `bearer`."""
    if len(chord.pitches) < 2:
        return [chord]
    heads = []
    for index, pitch in enumerate(chord.pitches):
        own = [mark for mark in chord.marks if mark.family in OF_ONE_HEAD and mark.head in (None, index)]
        head = Payload()
        if index == bearer:
            head = chord
            own += [mark for mark in chord.marks if mark.family not in OF_ONE_HEAD]
        heads.append(
            head._replace(
                pitches=(pitch,),
                marks=in_order(*(mark._replace(head=None) for mark in own)),
                tied=(0,) if index in chord.tied else (),
                held=(0,) if index in chord.held else (),
            )
        )
    return heads
