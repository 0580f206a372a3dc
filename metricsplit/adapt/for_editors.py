"""Two things that MuseScore misreads in MusicXML, said in a way that it understands."""

from dataclasses import replace
from fractions import Fraction
from math import ceil, lcm

from ..meter.signature import Meter, Term
from ..music.marks import FORM
from ..music.ticks import is_power_of_two
from ..score import Bar, BarRest, Score, Staff
from ..timing.timeline import is_polymetric
from .complete_tuplets import completed
from .flat_tuplets import is_nested
from .shared_measures import plain_rests


def for_editors(score: Score) -> Score:
    staves = tuple(map(_with_one_unit, score.staves))
    if all(_has_odd_pickup(staff.bars[0]) for staff in staves) and not is_polymetric(score):
        length = _whole_beats(staves[0].bars[0])
        staves = tuple(replace(staff, bars=(_padded(staff.bars[0], length), *staff.bars[1:])) for staff in staves)
    return replace(score, staves=staves)


def _with_one_unit(staff: Staff) -> Staff:
    if all(len(bar.meter.terms) == 1 for bar in staff.bars):
        return staff
    return replace(staff, bars=tuple(replace(bar, meter=_in_one_term(bar.meter)) for bar in staff.bars))


def _in_one_term(meter: Meter) -> Meter:
    """3/8+2/4 becomes 3+4/8. Of several fractions, MuseScore would print only the last."""
    unit = lcm(*(term.unit for term in meter.terms))
    counts = tuple(count * unit // term.unit for term in meter.terms for count in term.counts)
    return meter._replace(terms=(Term(counts, unit),))


def _has_odd_pickup(bar: Bar) -> bool:
    """It starts inside a tuplet, of a plain meter. Nested tuplets are beyond this cure."""
    is_plain = is_power_of_two(bar.meter.terms[0].unit) and not any(map(is_nested, bar.voices))
    return bar.upbeat and is_plain and not is_power_of_two(bar.length.denominator)


def _whole_beats(pickup: Bar) -> Fraction:
    unit = pickup.meter.terms[0].unit
    return Fraction(ceil(pickup.length * unit), unit)


def _padded(pickup: Bar, length: Fraction) -> Bar:
    """A pickup `3:2{ 8 }` becomes `3:2{ r4 8 }`, with a hidden rest. MuseScore would fill it up after the note."""
    gap = length - pickup.length
    silence = plain_rests((BarRest(gap, hidden=True),))
    voices = tuple(completed([*silence, *plain_rests(line)]).items for line in pickup.voices)
    changes = [replace(each, at=each.at + gap) if each.at else each for each in pickup.changes]
    directions = []
    for each in pickup.directions:
        opens_the_piece = not each.at and each.mark.family in ("tempo", *FORM)
        directions.append(each if opens_the_piece else replace(each, at=each.at + gap))
    return replace(pickup, length=length, voices=voices, changes=tuple(changes), directions=tuple(directions))
