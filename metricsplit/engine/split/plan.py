"""What a planner hands on: a tree for the bar, and the stretches and tuplets that cover it."""

from collections.abc import Iterator
from typing import NamedTuple

from ...meter.tree import Essential, Tree


class Stretch(NamedTuple):
    """An event, or a piece of one, between two points of a tree. Its nodes are `tree.cover(start, end)`."""

    event: int
    rest: bool
    tree: Tree
    start: int
    end: int


class Tuplet(NamedTuple):
    """A span that is divided anew, with a tree of its own. If `actual` equals `normal` it needs no bracket."""

    start: int
    end: int
    actual: int
    normal: int
    unit: int
    around: tuple[Essential, ...]
    cover: "Cover"


Cover = tuple[Stretch | Tuplet, ...]


class Plan(NamedTuple):
    tree: Tree
    cover: Cover


def stretches_in(cover: Cover) -> Iterator[Stretch]:
    """Those inside its tuplets too."""
    for piece in cover:
        if isinstance(piece, Stretch):
            yield piece
        else:
            yield from stretches_in(piece.cover)
