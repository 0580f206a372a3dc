"""Modified genuine beams: rules that add or remove beams by level and by how crowded the siblings are (2.2)."""

from collections.abc import Sequence

from ...style import BeamRule
from .genuine import Joint, sibling_range


def modified(joints: Sequence[Joint], rules: Sequence[BeamRule]) -> list[Joint]:
    result = list(joints)
    for index, joint in enumerate(joints[1:-1], 1):
        if applicable := [rule for rule in rules if rule.level == joint.level]:
            first, last = sibling_range(joints, index)
            sides = index - first, last - index
            change = sum(rule.change for rule in applicable if _holds(rule, sides))
            result[index] = joint._replace(beams=max(0, joint.beams + change))
    return result


def _holds(rule: BeamRule, sides: tuple[int, int]) -> bool:
    """Beams are added between siblings with few symbols, and removed between those with many."""
    if rule.change > 0:
        return max(sides) <= rule.first and sum(sides) <= rule.second
    return max(sides) >= rule.first and min(sides) >= rule.second
