"""Beams that follow another meter than the printed one, or the same one shifted (3.2)."""

from collections.abc import Sequence
from fractions import Fraction

from ...meter.signature import Meter
from ...meter.tree import tree_of
from .genuine import BAR_LINE, Joint, joint_at


def rejoined(joints: Sequence[Joint], times: Sequence[Fraction], meter: Meter, both_sides: bool) -> list[Joint]:
    """`times` are those of the joints, from any bar line of `meter`. Brackets keep their own joints."""
    tree = tree_of(meter)
    result = []
    for joint, time in zip(joints, times, strict=True):
        tick = time % meter.length * tree.resolution
        if joint.depth:
            result.append(joint)
        elif tick.denominator == 1:
            result.append(joint_at(tree, tick.numerator, both_sides)._replace(edge=joint.edge))
        else:
            result.append(BAR_LINE._replace(edge=joint.edge))
    return result
