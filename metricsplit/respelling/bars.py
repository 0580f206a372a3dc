"""The meter of each measure, and where in that meter it lies."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..errors import MetricsplitError
from ..meter.signature import Meter, Term, checked_meter
from ..read.musicxml.document import Element
from ..read.musicxml.values import Number, text_in
from ..read.musicxml.walk import TimedMeasure, walk, walk_measure
from ..text import limits
from .figures import BarFrame

FINER = 2**14  # our ticks in one of the document's, so that any value that the engine writes is a whole number
_COUNTS = re.compile(r"0*[1-9]\d{0,4}(\s*\+\s*0*[1-9]\d{0,4})*", re.ASCII)
_UNIT = re.compile(r"0*[1-9]\d{0,5}", re.ASCII)


class DocumentBar(NamedTuple):
    timed: TimedMeasure
    divisions: Number  # in force before it
    frame: BarFrame | None
    obstacle: str = ""  # why it has no frame

    def ticks(self, time: int) -> int:
        """From the document's ticks to the frame's."""
        assert self.frame
        return time * (self.frame.whole // self.timed.whole)

    def read_again(self) -> "DocumentBar":
        """After an edit, which may have made its divisions finer."""
        assert self.frame
        timed = walk_measure(self.timed.element, self.divisions)
        meter, whole, start, end = self.frame
        finer = lcm(whole, FINER * timed.whole) // whole
        return self._replace(timed=timed, frame=BarFrame(meter, whole * finer, start * finer, end * finer))


def read_bars(part: Element) -> list[DocumentBar]:
    measures = list(walk(part))
    bars: list[DocumentBar] = []
    divisions: Number = 1
    for index, (measure, meter) in enumerate(zip(measures, _meters(measures), strict=True)):
        frame, obstacle = None, ""
        if meter is None:
            obstacle = "it has no single time signature"
        elif len(measure.children) > limits.EVENTS_IN_BAR.most:
            obstacle = limits.EVENTS_IN_BAR.error().problem
        elif measure.backs_out or (lead := _lead(measures, index, meter, bars)) is None:
            obstacle = f"it does not add up to {meter.signature}"
        else:
            whole = FINER * lcm(measure.whole, *(term.unit for term in meter.terms))
            start = int(lead * whole) if lead else 0
            frame = BarFrame(meter, whole, start, start + measure.end * (whole // measure.whole))
        bars.append(DocumentBar(measure, divisions, frame, obstacle))
        divisions = measure.divisions
    return bars


def _meters(measures: Sequence[TimedMeasure]) -> Iterator[Meter | None]:
    """None where there is no signature, where the staves have different ones, or where it changes inside the bar."""
    by_staff: dict[str, Meter | None] = {}
    meter = None
    for measure in measures:
        in_force = meter
        for child in measure.children:
            if child.tag == "attributes" and (times := child.element.findall("time")):
                for time in times:
                    if time.get("number") is None:
                        by_staff.clear()
                    by_staff[time.get("number", "1")] = meter_of(time)
                meter = next(iter(by_staff.values())) if len(set(by_staff.values())) == 1 else None
                if child.onset == 0:
                    in_force = meter
                elif child.onset < measure.end:
                    in_force = None
        yield in_force


def meter_of(time: Element) -> Meter | None:
    terms = []
    for beats, beat_type in zip(time.iterfind("beats"), time.iterfind("beat-type"), strict=False):
        counts, unit = text_in(beats), text_in(beat_type)
        if not (_COUNTS.fullmatch(counts) and _UNIT.fullmatch(unit)):
            return None
        terms.append(Term(tuple(map(int, counts.split("+"))), int(unit)))
    try:
        return checked_meter(Meter(tuple(terms))) if terms else None
    except MetricsplitError:
        return None


def _lead(
    measures: Sequence[TimedMeasure], index: int, meter: Meter, before: list[DocumentBar]
) -> Fraction | int | None:
    """How much of its meter lies before the measure, or None if it is too long, or short for no visible reason."""
    measure, full = measures[index], meter.length
    if measure.end * full.denominator == measure.whole * full.numerator:
        return 0
    missing = full - measure.time(measure.end)
    if missing < 0:
        return None
    is_last, is_implicit = index == len(measures) - 1, measure.element.get("implicit") == "yes"
    if index == 0:
        return 0 if is_last and not is_implicit else missing
    previous = before[-1].frame
    if previous and previous.start == 0 and Fraction(previous.end, previous.whole) == missing:
        return missing
    if is_last or _has_sign(measure, "right"):
        return 0
    following = measures[index + 1]
    if following.time(following.end) == missing or _has_sign(following, "left"):
        return 0
    if is_implicit or _has_sign(measures[index - 1], "right") or _has_sign(measure, "left"):
        return missing
    return None


def _has_sign(measure: TimedMeasure, side: str) -> bool:
    """A double bar, a repeat or an ending, at which a bar may be cut."""
    lines = [line for line in measure.element.iterfind("barline") if line.get("location", "right") == side]
    return any(text_in(sign) != "regular" for line in lines for sign in line.iter("bar-style", "repeat", "ending"))
