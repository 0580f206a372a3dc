"""Modified genuine beams: rules that add or remove beams by level and by how crowded the siblings are (2.2)."""

from collections.abc import Sequence

from ..style import BeamRule
from .genuine import Joint


def modified(joints: Sequence[Joint], rules: Sequence[BeamRule]) -> list[Joint]:
    result = list(joints)
    for index, joint in enumerate(joints[1:-1], 1):
        if applicable := [rule for rule in rules if rule.level == joint.level]:
            sides = _symbols_in_sibling(joints, index, -1), _symbols_in_sibling(joints, index, +1)
            change = sum(rule.change for rule in applicable if _holds(rule, sides))
            result[index] = joint._replace(beams=max(0, joint.beams + change))
    return result


def _symbols_in_sibling(joints: Sequence[Joint], index: int, direction: int) -> int:
    far = index + direction
    while 0 < far < len(joints) - 1 and joints[far].level > joints[index].level:
        far += direction
    return abs(far - index)


def _holds(rule: BeamRule, sides: tuple[int, int]) -> bool:
    if rule.change > 0:
        return max(sides) <= rule.first and sum(sides) <= rule.second
    return max(sides) >= rule.first and min(sides) >= rule.second
