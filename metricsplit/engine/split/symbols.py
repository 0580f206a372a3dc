"""A node that no one symbol can write is written as its children, if they are few (Ph-FS, 2.16)."""

from collections.abc import Iterator

from ...meter.tree import Node
from ...music.ticks import writable


def by_children(node: Node, max_dots: int, max_children: int) -> tuple[Node, ...]:
    """The report's rule: an unwritable node is written as its children if they are few and writable.

    A whole bar of 5/8 is `4.~ 4`.
    """
    if writable(node.written, max_dots) or node.halved or len(node.children) > max_children:
        return (node,)
    if all(writable(child.written, max_dots) for child in node.children):
        return node.children
    return (node,)


def writable_parts(node: Node, max_dots: int, max_children: int) -> Iterator[Node]:
    """The same rule at any depth. Unequal groups also show where one symbol would need two dots: 7/8 is `2~ 4.`."""
    whole = writable(node.written, max_dots if node.equal else min(max_dots, 1))
    if whole or node.leaf or len(node.children) > max(max_children, 2):
        yield node
    else:
        for child in node.children:
            yield from writable_parts(child, max_dots, max_children)
