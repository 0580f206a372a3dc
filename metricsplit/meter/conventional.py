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
        return _parent([_count(count, unit, felt_in_groups, felt_in_groups) for count in term.counts])
    return _count(term.counts[0], unit, False, felt_in_groups)


def _count(count: int, unit: Shape, is_beat: bool, felt_in_groups: bool) -> Shape:
    """`count` units: up to three stand side by side, multiples of three are compound, even numbers halve."""
    if count <= 3:
        return _parent([unit] * count, is_beat)
    if count % 3 == 0 and not unit.children:
        return _count(count // 3, _parent([unit] * 3, beat=True), False, False)
    for parts in (2, 3):
        if count % parts == 0:
            return _parent([_count(count // parts, unit, is_beat, felt_in_groups)] * parts)
    twos = 1 if count % 3 == 2 else 2
    groups = [2, 2, 3] if count == 7 else [3] * ((count - 2 * twos) // 3) + [2] * twos
    return _parent([_parent([unit] * size, felt_in_groups) for size in groups])
