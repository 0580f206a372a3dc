"""Attributes: divisions, keys, signatures, clefs and transpositions."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from ...meter.signature import Meter
from ...music.pitch import C_MAJOR, Clef, Key
from ...music.transposition import UNISON, Interval
from ...score import Bar, ScorePart
from .elements import wrapped
from .part_list import is_kit

KeyOrClef = TypeVar("KeyOrClef", Key, Clef)
ONE_LINE_CLEF = Clef("percussion", 3)


def first_attributes(part: ScorePart, bars: Sequence[Bar]) -> str:
    """All that a part must state at its start, after the divisions. `bars` has the first one of each staff."""
    staff, numbers = part.staves[0], staff_numbers(len(bars))
    keys, clefs = _at_start(bars, Key), _at_start(bars, Clef)
    if not staff.pitched:
        clefs = [ONE_LINE_CLEF] * len(bars)
    elif not is_kit(part):
        keys = [key or C_MAJOR for key in keys]
    xml = _keys(keys) + _time(bars[0].meter)
    if len(bars) > 1:
        xml += f"<staves>{len(bars)}</staves>"
    xml += _clefs(clefs)
    if not staff.pitched:
        xml += "".join(f"<staff-details{_on(each)}><staff-lines>1</staff-lines></staff-details>" for each in numbers)
    return xml + _transpose(staff.transposition)


def later_attributes(bars: Sequence[Bar], before: Meter) -> str:
    """What changes at the start of these bars, which stand above each other."""
    meter, time = bars[0].meter, ""
    if meter is not before and (meter.terms, meter.symbol) != (before.terms, before.symbol):
        time = _time(meter)
    if not any(bar.changes for bar in bars):
        return time
    return _keys(_at_start(bars, Key)) + time + _clefs(_at_start(bars, Clef))


def inner_attributes(bar: Bar, staff: int) -> Iterator[tuple[Fraction, str]]:
    """The keys and clefs inside a bar."""
    for change in bar.changes:
        if change.at and isinstance(change.sign, Key):
            yield change.at, attributes(_key(change.sign, staff))
        elif change.at and isinstance(change.sign, Clef):
            yield change.at, attributes(_clef(change.sign, staff))


def attributes(content: str) -> str:
    if not content:
        return ""
    return f"<attributes>{content}</attributes>\n"


def staff_numbers(count: int) -> Sequence[int]:
    """The only staff of a part needs no number, and has 0."""
    if count == 1:
        return [0]
    return range(1, count + 1)


def _at_start(bars: Sequence[Bar], kind: type[KeyOrClef]) -> list[KeyOrClef | None]:
    return [
        next((each.sign for each in reversed(bar.changes) if not each.at and isinstance(each.sign, kind)), None)
        for bar in bars
    ]


def _on(staff: int) -> str:
    if not staff:
        return ""
    return f' number="{staff}"'


def _keys(keys: Sequence[Key | None]) -> str:
    if len(set(keys)) == 1:
        keys = keys[:1]
    return "".join(_key(key, staff) for key, staff in zip(keys, staff_numbers(len(keys)), strict=True) if key)


def _clefs(clefs: Sequence[Clef | None]) -> str:
    return "".join(_clef(clef, staff) for clef, staff in zip(clefs, staff_numbers(len(clefs)), strict=True) if clef)


def _key(key: Key, staff: int) -> str:
    return f"<key{_on(staff)}><fifths>{key.fifths}</fifths><mode>{key.mode}</mode></key>"


def _clef(clef: Clef, staff: int) -> str:
    xml = f"<sign>{clef.sign}</sign>"
    if clef.sign != "percussion":
        xml += f"<line>{clef.line}</line>"
    if clef.octave:
        xml += f"<clef-octave-change>{clef.octave}</clef-octave-change>"
    return f"<clef{_on(staff)}>{xml}</clef>"


def _time(meter: Meter) -> str:
    terms = "".join(
        f"<beats>{'+'.join(map(str, counts))}</beats><beat-type>{unit}</beat-type>" for counts, unit in meter.terms
    )
    if meter.symbol:
        return f'<time symbol="{meter.symbol}">{terms}</time>'
    return f"<time>{terms}</time>"


def _transpose(interval: Interval) -> str:
    """Whole octaves are counted apart: a bass clarinet sounds a second and an octave lower."""
    if interval == UNISON:
        return ""
    octaves = int(interval.steps / 7)
    xml = f"<diatonic>{interval.steps - 7 * octaves}</diatonic>"
    xml += f"<chromatic>{interval.semitones - 12 * octaves}</chromatic>"
    if octaves:
        xml += f"<octave-change>{octaves}</octave-change>"
    return wrapped("transpose", xml)
