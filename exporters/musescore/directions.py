"""Marks that stand in time: words, chord symbols, lines and endings."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...adapt.for_musescore import PlainMeasure
from ...music.harmony import chord_symbol
from ...music.marks import Mark, ending_numbers
from ...piece import ZERO
from ...timing.loudness import VELOCITIES
from ..xml_text import escaped
from .elements import element, on_fifths
from .names import OCTAVES
from .spanners import Spot, ends

SUDDEN_VELOCITY = 96
PEDAL = "<endHookType>1</endHookType><beginText>&lt;sym&gt;keyboardPedalPed&lt;/sym&gt;</beginText>"
SPANNERS = {"hairpin": "HairPin", "pedal": "Pedal", "octave": "Ottava", "ending": "Volta"}


def dynamic(name: str) -> str:
    return f"<Dynamic><subtype>{name}</subtype><velocity>{VELOCITIES.get(name, SUDDEN_VELOCITY)}</velocity></Dynamic>"


def directions(measures: Sequence[PlainMeasure], is_top: bool) -> Iterator[tuple[Spot, str]]:
    """Endings and rehearsal marks are written on the top staff only."""
    opened: dict[str, tuple[Spot, Mark]] = {}
    for spot, mark in _marks(measures):
        if mark.family in ("ending", "rehearsal") and not is_top:
            continue
        if mark.family not in SPANNERS:
            yield _where_a_note_can_be(spot, measures), _text(mark)
        elif not mark.closes:
            opened[mark.family] = spot, mark
        else:
            start, opening = opened.pop(mark.family)
            settings, stop = _settings(opening, measures[spot.measure]), _at_next_bar_line(spot, measures)
            yield from zip((start, stop), ends(SPANNERS[mark.family], settings, start, stop), strict=True)


def _marks(measures: Sequence[PlainMeasure]) -> Iterator[tuple[Spot, Mark]]:
    for index, measure in enumerate(measures):
        for direction in measure.bar.directions:
            yield Spot(index, direction.at), direction.mark


def _at_next_bar_line(spot: Spot, measures: Sequence[PlainMeasure]) -> Spot:
    if spot.at == measures[spot.measure].bar.length and spot.measure + 1 < len(measures):
        return Spot(spot.measure + 1, ZERO)
    return spot


def _where_a_note_can_be(spot: Spot, measures: Sequence[PlainMeasure]) -> Spot:
    """Nothing can stand at the very end, so a last dynamic stands just before it."""
    length = measures[spot.measure].bar.length
    if spot.at < length:
        return spot
    return spot._replace(at=max(ZERO, length - Fraction(1, 32)))


def _settings(opening: Mark, last: PlainMeasure) -> str:
    if opening.family == "hairpin":
        return element("subtype", int(opening.kind == "diminuendo"))
    if opening.family == "pedal":
        return PEDAL
    if opening.family == "octave":
        return element("subtype", opening.kind)
    numbers = ending_numbers(opening.text)
    is_closed = any(each.mark.kind == "repeat_stop" for each in last.bar.directions)
    label = " ".join(f"{number}." for number in numbers)
    return f"<endHookType>{int(is_closed)}</endHookType><beginText>{label}</beginText><endings>{opening.text}</endings>"


def _text(mark: Mark) -> str:
    text = element("text", escaped(mark.text))
    match mark.kind:
        case "dynamic":
            return dynamic(mark.text)
        case "words":
            return element("StaffText", text)
        case "expression":
            return element("StaffText", f"<style>Expression</style><placement>below</placement>{text}")
        case "rehearsal":
            return element("RehearsalMark", text)
        case "chord":
            return _harmony(mark.text)
    return ""  # tempo words go with the tempo, and the rest of the form belongs to the measure


def _harmony(text: str) -> str:
    symbol = chord_symbol(text)
    if not symbol:
        return f"<Harmony><name>{escaped(text)}</name></Harmony>"
    xml = element("root", on_fifths(symbol.root.step, int(symbol.root.alter))) + element("name", escaped(symbol.suffix))
    if symbol.bass:
        xml += element("base", on_fifths(symbol.bass.step, int(symbol.bass.alter)))
    return element("Harmony", xml)


class OctaveLines:
    """By how many semitones the notes on one staff sound above where they are drawn."""

    def __init__(self, measures: Sequence[PlainMeasure]) -> None:
        lines = [(spot, OCTAVES.get(mark.kind, 0)) for spot, mark in _marks(measures) if mark.family == "octave"]
        self._times = [(spot.measure, spot.at) for spot, _ in lines]
        self._shifts = [0, *(shift for _, shift in lines)]  # the first holds before any line

    def shift_at(self, spot: Spot) -> int:
        return self._shifts[bisect_right(self._times, (spot.measure, spot.at))]
