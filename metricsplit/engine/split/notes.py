"""One stretch through the merge and symbol phases. The search counts the result, and the bar is built from it."""

from functools import lru_cache
from typing import NamedTuple

from ...meter.tree import Essential, Tree, tuplet_tree
from ...music.ticks import dots
from ...notation.values import section
from ...score import Symbol
from ...style import Style
from .fewest import fewest
from .report.merge import merge
from .symbols import by_children
from .syncopes import dot_limit

SHARED_UNITS = 17  # one tree of so many units stands for every bracket of five to sixteen


class CoveredSymbol(NamedTuple):
    """A symbol under essential brackets. A merge across their limits `reaches` into others."""

    symbol: Symbol
    brackets: tuple[Essential, ...]
    reaches: tuple[tuple[Essential, ...], ...] = ()


@lru_cache(maxsize=2**15)
def notes(tree: Tree, start: int, end: int, rest: bool, style: Style) -> tuple[CoveredSymbol, ...]:
    if tree.in_tuplet and len(tree.leaves) > 4:
        # A stretch is written alike on whichever unit of a long bracket it starts, so one result serves them all.
        unit = tree.leaves[0].written
        if start >= unit or len(tree.leaves) < SHARED_UNITS:
            shift = start - start % unit
            return notes(
                tuplet_tree(max(SHARED_UNITS, len(tree.leaves)), unit), start - shift, end - shift, rest, style
            )
    nodes = tree.cover(start, end)
    limit = dot_limit(style, rest)
    if style.merging == "report":
        groups = merge(nodes, rest, style)
    else:
        groups = fewest(nodes, rest, tree.in_tuplet, style)
    found = []
    for group in groups:
        if len(group) > 1:
            written, brackets = sum([node.written for node in group]), group[0].brackets
            reaches = tuple({node.brackets for node in group if node.brackets != brackets})
            found.append(CoveredSymbol(section(written, dots(written) or 0, rest)[0], brackets, reaches))
        else:
            for node in by_children(group[0], limit, style.max_childs_to_print):
                found += [CoveredSymbol(symbol, node.brackets) for symbol in section(node.written, limit, rest)]
    return tuple(found)
