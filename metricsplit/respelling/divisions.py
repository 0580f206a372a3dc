"""The <divisions> that a bar's new values need. Finer ones hold for that bar alone, so that no other changes."""

from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..errors import MetricsplitError
from ..read.musicxml.document import Element
from ..read.musicxml.values import Number, number_in
from ..text import limits
from ..text.numbers import exact
from . import elements as e
from .bars import DocumentBar

MOST = 2**31 - 1  # from here on, MuseScore hangs
_COUNTED_ATTRIBUTES = {"note": ("attack", "release"), "grace": ("make-time",), "release": ("offset",)}


class Divisions(NamedTuple):
    per_tick: Fraction

    def count(self, ticks: int) -> int:
        return ticks * self.per_tick.numerator // self.per_tick.denominator


def divisions_for(bar: DocumentBar, durations: Iterable[int]) -> Divisions:
    """Those of the bar, which are first made finer if one of these durations needs it."""
    assert bar.frame
    opening, closing = _declared(bar)
    divisions = bar.divisions if opening is None else number_in(opening)
    per_tick = Fraction(4 * divisions) / bar.frame.whole
    factor = lcm(*((duration * per_tick).denominator for duration in set(durations)))
    if factor > 1:
        if bar.timed.is_rounded or bar.frame.end * per_tick * factor > MOST:
            raise MetricsplitError("its durations cannot be made fine enough")
        measure = bar.timed.element
        _multiply(measure, factor)
        e.set_text(_opening(measure) if opening is None else opening, decimal(divisions * factor))
        if closing is None and next(measure.itersiblings("measure"), None) is not None:
            last = [child for child in bar.timed.children if child.tag != "barline"][-1]
            e.put_after(last.element, restored := e.element("attributes"))
            restored.append(e.element("divisions", decimal(divisions)))
    return Divisions(per_tick * factor)


def decimal(number: Number) -> str:
    with localcontext(prec=4 * limits.DIGITS.most):
        return f"{Decimal(number.numerator) / number.denominator:f}"


def _declared(bar: DocumentBar) -> tuple[Element | None, Element | None]:
    """The <divisions> before the bar's first note, and those after its last."""
    children = bar.timed.children
    timed = [index for index, child in enumerate(children) if child.duration]
    opening = closing = None
    for index, child in enumerate(children):
        if child.tag == "attributes" and (found := child.element.find("divisions")) is not None:
            if index < timed[0]:
                opening = found
            elif index > timed[-1]:
                closing = found
            elif number_in(found) != (bar.divisions if opening is None else number_in(opening)):
                raise MetricsplitError("its divisions change between its notes")
    return opening, closing


def _opening(measure: Element) -> Element:
    first = next(child for child in measure.iterchildren("*") if child.tag not in ("print", "barline"))
    if first.tag != "attributes":
        e.put_before(first, attributes := e.element("attributes"))
        first = attributes
    return e.child_of(first, "divisions")


def _multiply(measure: Element, factor: int) -> None:
    for number in measure.iter("duration", "offset"):
        e.set_text(number, decimal(number_in(number) * factor))
    for holder in measure.iter(*_COUNTED_ATTRIBUTES):
        for name in _COUNTED_ATTRIBUTES[holder.tag]:
            if value := holder.get(name):
                holder.set(name, decimal(exact(value) * factor))
