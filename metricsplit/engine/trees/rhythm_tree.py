"""Rhythm trees and their values (section 2)."""

from collections.abc import Iterator
from fractions import Fraction

from ...meter.shape import Shape

NOTE, CONTINUATION = "n", "-"

RhythmTree = str | tuple["RhythmTree", ...]  # a leaf, or an equal division


def tree_text(tree: RhythmTree) -> str:
    if isinstance(tree, str):
        return tree
    return f"{len(tree)}({','.join(map(tree_text, tree))})"


def value(tree: RhythmTree) -> list[Fraction]:
    """The durations of the events that start in the tree, which lasts 1."""
    durations: list[Fraction] = []
    for leaf, length in _leaves(tree, Fraction(1)):
        if leaf == NOTE:
            durations.append(length)
        elif durations:
            durations[-1] += length
    return durations


def _leaves(tree: RhythmTree, length: Fraction) -> Iterator[tuple[str, Fraction]]:
    if isinstance(tree, str):
        yield tree, length
    else:
        for child in tree:
            yield from _leaves(child, length / len(tree))


def tree_shape(tree: RhythmTree, length: Fraction) -> Shape:
    """The metric tree with the same divisions."""
    if isinstance(tree, str):
        return Shape(length)
    return Shape(length, tuple(tree_shape(child, length / len(tree)) for child in tree))
