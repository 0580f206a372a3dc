"""The tree that musicians understand by a time signature."""

from fractions import Fraction

from .mts import mts_shape
from .shape import Shape
from .signature import Meter, Term


def shape_of(meter: Meter) -> Shape:
    if meter.mts:
        return mts_shape(meter.mts)
    if meter.groups:
        return _term(Term(meter.groups, meter.terms[0].unit))
    if len(meter.terms) == 1:
        return _term(meter.terms[0])
    return _parent([_term(term, grouped=True) for term in meter.terms])


def _parent(children: list[Shape], beat: bool = False) -> Shape:
    if len(children) == 1:
        return children[0]
    return Shape(sum((child.length for child in children), Fraction(0)), tuple(children), beat=beat)


def _term(term: Term, grouped: bool = False) -> Shape:
    unit = Shape(Fraction(1, term.unit), beat=True)
    # Eighths and shorter values are felt in groups when the groups are unequal; quarters remain beats.
    felt_in_groups = term.unit >= 8
    if len(term.counts) > 1 or grouped:
        return _parent(
            [_count(count, unit, is_beat=felt_in_groups, felt_in_groups=felt_in_groups) for count in term.counts]
        )
    return _count(term.counts[0], unit, is_beat=False, felt_in_groups=felt_in_groups)


def _count(count: int, unit: Shape, *, is_beat: bool, felt_in_groups: bool) -> Shape:
    """`count` units: up to three stand side by side, multiples of three are compound, even numbers halve.

    So 12/8 is two halves of two dotted beats, and 10/8 is two halves of five eighths.
    """
    if count <= 3:
        return _parent([unit] * count, is_beat)
    if count % 3 == 0 and not unit.children:
        dotted_beat = _parent([unit] * 3, beat=True)
        return _count(count // 3, dotted_beat, is_beat=False, felt_in_groups=False)
    for parts in (2, 3):
        if count % parts == 0:
            return _parent([_count(count // parts, unit, is_beat=is_beat, felt_in_groups=felt_in_groups)] * parts)
    return _parent([_parent([unit] * size, felt_in_groups) for size in _usual_groups(count)])


def _usual_groups(count: int) -> list[int]:
    """Five is 3+2, and seven 2+2+3. Longer counts have their threes first, and as few twos as will do."""
    if count == 7:
        return [2, 2, 3]
    if count % 3 == 2:
        return [3] * (count // 3) + [2]
    return [3] * (count // 3 - 1) + [2, 2]
