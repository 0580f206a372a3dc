"""A written part with the edges of its events at new positions. Its voices, staves and marks stay as they are."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...piece import PiecePart, Voice
from ..anchors import Moved
from .edges import edges_of_events


def retimed(part: PiecePart, positions: Sequence[Sequence[Fraction]]) -> tuple[PiecePart, Moved]:
    """`positions` has, for each voice, those of its edges. The part's signs are not yet moved."""
    starts: dict[Fraction, Fraction] = {}
    ends: dict[Fraction, Fraction] = {}
    for voice, own in zip(part.voices, positions, strict=True):
        for edge, position in zip(edges_of_events(voice.events), own, strict=True):
            if edge.silent:
                ends.setdefault(edge.time, position)
            else:
                starts.setdefault(edge.time, position)
    voices = tuple(_retimed_voice(voice, own) for voice, own in zip(part.voices, positions, strict=True))
    return replace(part, voices=voices), Moved(starts, ends)


def _retimed_voice(voice: Voice, positions: Sequence[Fraction]) -> Voice:
    lengths = [end - start for start, end in pairwise(positions)]
    kept = [index for index, length in enumerate(lengths) if length]
    events = tuple(voice.events[index]._replace(duration=lengths[index]) for index in kept)
    offsets = [voice.offsets[index] for index in kept if index < len(voice.offsets)]
    return replace(voice, events=events, offsets=offsets)
