"""The text that messages point into: one line for each item."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ...errors import Source
from ...notes import Note, Rest
from ...piece import Piece


def with_listing(piece: Piece, listings: Sequence[Source]) -> Piece:
    """What the engine finds wrong points into one listing of all parts."""
    starts = accumulate((len(listing.text) for listing in listings), initial=0)
    parts = [
        replace(part, voices=tuple(replace(v, offsets=[start + at for at in v.offsets]) for v in part.voices))
        for part, start in zip(piece.parts, starts, strict=False)
    ]
    name = listings[0].name if len(listings) == 1 else "<parts>"
    return replace(piece, parts=tuple(parts), source=Source(name, "".join(listing.text for listing in listings)))


def described(note: Note | Rest) -> str:
    given = [note.duration, *([note.pitch] if isinstance(note, Note) and note.pitch is not None else [])]
    marks = [f"marks={list(note.marks)}"] if note.marks else []
    return " ".join(f"{type(note).__name__}({', '.join([*map(str, given), *marks])})".split()) + "\n"
