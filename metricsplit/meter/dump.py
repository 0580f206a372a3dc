"""The control dump of a metric tree, as in Figure 5 of the report."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from .shape import Shape
from .tree import Node, Tree


def dump(shape: Shape, nearest_ratio: bool = True, remark: Callable[[Node], str] = lambda node: "") -> str:
    """One line for each node, alternatives included. `remark` adds to each line."""
    tree = Tree(shape, nearest_ratio)

    def time(ticks: int) -> Fraction:
        return Fraction(ticks, tree.resolution)

    def lines(shape: Shape, node: Node, kind: str) -> Iterator[str]:
        inherited = node.parent.brackets if node.parent else ()
        brackets = "".join(
            f" (br=[{Fraction(bracket.normal, bracket.actual)} --> {time(bracket.end)}]"
            for bracket in node.brackets
            if bracket.start == node.start and bracket not in inherited
        )
        length = f"!{shape.length}" if shape.given else str(shape.length)
        span = f"[{time(node.start)} -> {time(node.end)}]"
        yield f"{'  ' * node.level}({node.index}){kind} {length} {span}{brackets}{remark(node)}\n"
        if kind == "ALT":
            node = tree.alternative(node, shape)
        for child_shape, child in zip(shape.children, node.children, strict=False):
            yield from lines(child_shape, child, "---")
        for alternative in shape.alternatives:
            yield from lines(alternative, node, "ALT")

    return "".join(lines(shape, tree.root, "---"))
