"""A bar's metric tree as boxes in rows, to scale: as its meter specifies it, and as the cover extends it."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..engine.split.cover import admit, plan
from ..engine.split.plan import Cover, Stretch
from ..engine.split.rhythm import Rhythm
from ..meter.conventional import shape_of
from ..meter.shape import Shape
from ..meter.signature import Meter
from ..meter.tree import Node, Tree, tuplet_tree
from ..piece import ZERO
from ..style import Style
from .messages import Json


class Box(NamedTuple):
    """`start` and `length` are times in the bar."""

    row: int
    start: Fraction
    length: Fraction
    kind: str  # "specified", "alternative", "added" or "tuplet"
    covers: str = ""  # "note" or "rest", if it is a covering node
    ratio: str = ""


def specified_tree(meter: Meter) -> list[Json]:
    return _drawn(_specified(shape_of(meter), 0, ZERO, "specified"), meter)


def extended_tree(meter: Meter, rhythm: Rhythm, style: Style) -> list[Json]:
    rhythm = admit(meter, rhythm, style)
    tree, cover = plan(meter, rhythm, style)
    given = {(box.start, box.length) for box in _specified(shape_of(meter), 0, ZERO, "specified")}
    printed = range(rhythm.lead, len(rhythm.rests) - rhythm.trail)
    boxes = [
        box._replace(kind="specified") if box.kind == "added" and (box.start, box.length) in given else box
        for box in _covered(tree, cover, Box(0, ZERO, meter.length, "added"), printed)
    ]
    return _drawn(boxes, meter)


def _specified(shape: Shape, row: int, start: Fraction, kind: str) -> list[Box]:
    """Each other way to divide a node stands below the one before."""
    boxes = [Box(row, start, shape.length, kind), *_children(shape, row + 1, start, kind)]
    for alternative in shape.alternatives:
        boxes += _specified(alternative, max(box.row for box in boxes), start, "alternative")[1:]
    return boxes


def _children(shape: Shape, row: int, start: Fraction, kind: str) -> Iterator[Box]:
    for child in shape.children:
        yield from _specified(child, row, start, kind)
        start += child.length


def _covered(tree: Tree, cover: Cover, root: Box, printed: range) -> list[Box]:
    """The nodes from the root down to those that cover, with each tuplet's own tree below the nodes that it spans."""
    tick = root.length / tree.root.end

    def box(node: Node) -> Box:
        if not node.parent:
            return root
        return Box(root.row + node.level, root.start + node.start * tick, (node.end - node.start) * tick, "added")

    boxes: dict[tuple[int, Fraction], Box] = {}
    tuplets: list[Box] = []
    for piece in cover:
        if isinstance(piece, Stretch):
            covers = "" if piece.event not in printed else "rest" if piece.rest else "note"
            nodes = piece.tree.cover(piece.start, piece.end)
            shown = [box(node)._replace(covers=covers) for node in nodes]
            shown += [box(below) for node in nodes for below in _specified_below(node)]
        else:
            nodes, shown = tree.cover(piece.start, piece.end), []
            row, ratio = root.row + max(node.level for node in nodes) + 1, f"{piece.actual}:{piece.normal}"
            top = Box(row, root.start + piece.start * tick, (piece.end - piece.start) * tick, "tuplet", ratio=ratio)
            tuplets += _covered(tuplet_tree(piece.actual, piece.unit), piece.cover, top, printed)
        for each in [*shown, *(box(above) for node in nodes for above in _lineage(node))]:
            boxes.setdefault((each.row, each.start), each)
    return [*boxes.values(), *tuplets]


def _lineage(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def _specified_below(node: Node) -> Iterator[Node]:
    for child in () if node.leaf else node.children:
        yield child
        yield from _specified_below(child)


def _drawn(boxes: list[Box], meter: Meter) -> list[Json]:
    return [
        box._asdict()
        | {"start": str(box.start), "length": str(box.length)}
        | {"left": float(box.start / meter.length), "width": float(box.length / meter.length)}
        for box in boxes
    ]
