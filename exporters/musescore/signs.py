"""Signatures, clefs, keys and tempos."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...adapt.for_musescore import PlainMeasure
from ...meter.signature import Meter
from ...music.pitch import Clef, Key
from ...piece import ONE, ZERO, Tempo
from ...timing.performance import USUAL_TEMPO
from ..common import metronome
from ..xml_text import escaped
from .elements import INVISIBLE, element
from .names import BEATS, CLEFS
from .spanners import Spot

SYMBOLS = {"common": 1, "cut": 2}
LARGEST_UNIT = 64


class Conductor(NamedTuple):
    """What MuseScore holds once for all staves."""

    counted: list[tuple[int, int]]  # for each measure: the signature that it is counted in, whatever a staff shows
    signed: set[int]  # the measures that have a signature on every staff, shown or not
    tempos: list[tuple[Spot, str]]


def conductor(rows: Sequence[Sequence[PlainMeasure]]) -> Conductor:
    counted = list(_counted(rows[0]))
    signed = {index for index, each in enumerate(counted) if index == 0 or each != counted[index - 1]}
    signed |= {spot.measure for row in rows for spot, _ in _new_meters(row) if not spot.at}
    return Conductor(counted, signed, list(_tempos(rows)))


def _counted(top: Sequence[PlainMeasure]) -> Iterator[tuple[int, int]]:
    """That of the top staff. 5/12 is counted as the 5/8 that it is written as."""
    for measure in top:
        counts, unit = measure.bar.meter.terms[0]
        plain_unit = 2 ** (unit.bit_length() - 1)
        yield sum(counts), min(LARGEST_UNIT, plain_unit)


def _new_meters(row: Sequence[PlainMeasure]) -> Iterator[tuple[Spot, Meter]]:
    before = None
    for index, measure in enumerate(row):
        for at, meter in measure.bar_starts:
            if (meter.terms, meter.symbol) != before:
                yield Spot(index, at), meter
            before = meter.terms, meter.symbol


def signatures(row: Sequence[PlainMeasure], common: Conductor) -> dict[int, str]:
    """By measure."""
    shown = {spot.measure: meter for spot, meter in _new_meters(row) if not spot.at}
    return {index: _signature(shown.get(index), *common.counted[index]) for index in common.signed}


def _signature(meter: Meter | None, count: int, unit: int) -> str:
    xml = element("sigN", count) + element("sigD", unit)
    if not meter:
        return f"<TimeSig>{INVISIBLE}{xml}<showCourtesySig>0</showCourtesySig></TimeSig>\n"
    [term] = meter.terms
    if term != ((count,), unit):
        xml += element("textN", "+".join(map(str, term.counts))) + element("textD", term.unit)
    elif meter.symbol:
        xml = element("subtype", SYMBOLS[meter.symbol]) + xml
    return f"<TimeSig>{xml}</TimeSig>\n"


def opening_key(measure: PlainMeasure, is_first: bool) -> str:
    """A piece in C starts with none."""
    keys = [each.sign for each in measure.bar.changes if isinstance(each.sign, Key) and not each.at]
    return "".join(_key(key) for key in keys if key.fifths or not is_first)


def _key(key: Key) -> str:
    xml = element("accidental", key.fifths)
    if key.mode in ("major", "minor"):
        xml += element("mode", key.mode)
    return element("KeySig", xml)


def later_signs(row: Sequence[PlainMeasure]) -> Iterator[tuple[Spot, str]]:
    """Clefs after the first, which stand before a bar line; and the keys, bar lines and meters inside a measure."""
    for index, measure in enumerate(row):
        for change in measure.bar.changes:
            if isinstance(change.sign, Clef) and (index or change.at):
                spot = Spot(index, change.at)
                if not change.at:
                    spot = Spot(index - 1, row[index - 1].bar.length)
                name = CLEFS[change.sign]
                yield spot, f"<Clef>{element('concertClefType', name)}{element('transposingClefType', name)}</Clef>"
            elif isinstance(change.sign, Key) and change.at:
                yield Spot(index, change.at), _key(change.sign)
        yield from ((Spot(index, at), "<BarLine><span>0</span></BarLine>") for at, _ in measure.bar_starts if at)
    for spot, meter in _new_meters(row):
        if spot.at:
            yield spot, f"<StaffText><text>{meter.signature}</text></StaffText>"


def _tempos(rows: Sequence[Sequence[PlainMeasure]]) -> Iterator[tuple[Spot, str]]:
    """The highest staff has the say. A stretched measure gets a hidden tempo, and so does the one after it."""
    marks: dict[Spot, Tempo] = {}
    words: dict[Spot, str] = {}
    for row in reversed(rows):
        for index, measure in enumerate(row):
            bar = measure.bar
            marks |= {Spot(index, each.at): each.sign for each in bar.changes if isinstance(each.sign, Tempo)}
            words |= {Spot(index, each.at): each.mark.text for each in bar.directions if each.mark.kind == "tempo"}
    stretches = [measure.stretch for measure in rows[0]]
    turns = {Spot(index, ZERO) for index, (old, new) in enumerate(pairwise([ONE, *stretches])) if old != new}
    tempo = USUAL_TEMPO
    for spot in sorted({*marks, *words, *turns}, key=lambda each: (each.measure, each.at)):
        tempo = marks.get(spot, tempo)
        texts = []
        if spot in words:
            texts.append(escaped(words[spot]))
        if spot in marks and tempo.shown:
            texts.append(_metronome(tempo))
        quarters_a_second = tempo.beat * 4 * tempo.per_minute / 60 * stretches[spot.measure]
        text = element("text", " ".join(texts))
        if not texts:
            text = INVISIBLE + element("text", _metronome(tempo))
        yield spot, f"<Tempo><tempo>{float(quarters_a_second):.6f}</tempo>{text}</Tempo>"


def _metronome(tempo: Tempo) -> str:
    log, dots, per_minute = metronome(tempo)
    dotted = "<sym>space</sym><sym>metAugmentationDot</sym>" * dots
    return f"<sym>{BEATS[log]}</sym>{dotted} = {per_minute}"
