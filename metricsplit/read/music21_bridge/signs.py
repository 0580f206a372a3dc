"""music21's meters, clefs, keys, tempos and instruments in our terms."""

from fractions import Fraction
from typing import Any

from music21 import clef, key, tempo

from ...meter.signature import SYMBOLS, Meter, Term, checked_meter
from ...music.instruments import NO_INSTRUMENT, Instrument, find_instrument
from ...music.pitch import CLEFS, MODES, Clef, Key
from ...music.transposition import MOST_ACCIDENTALS, UNISON, Interval
from ...piece import Sign, Tempo
from ..transcript.model import Lost


def wholes(quarters: Any) -> Fraction:
    return Fraction(quarters) / 4


def meter_of(signature: Any) -> Meter:
    parts = [tuple(map(int, each.split("/"))) for each in signature.ratioString.split("+")]
    if len({unit for _, unit in parts}) > 1:
        return checked_meter(Meter(tuple(Term((count,), unit) for count, unit in parts)))
    meter = checked_meter(Meter((Term(tuple(count for count, _ in parts), parts[0][1]),)))
    with_symbol = SYMBOLS.get(signature.symbol, meter)
    return with_symbol if with_symbol.terms == meter.terms else meter


def sign_of(element: Any, lost: Lost) -> Sign | None:
    """For a clef, a key signature or a metronome mark."""
    if isinstance(element, clef.Clef):
        ours = Clef(element.sign or "", element.line or 3, element.octaveChange)
        if ours in CLEFS.values():
            return ours
        lost.add("unusual clefs")
    elif isinstance(element, key.KeySignature):
        mode = getattr(element, "mode", "major")
        if element.sharps is not None and abs(element.sharps) <= MOST_ACCIDENTALS:
            return Key(element.sharps, mode if mode in MODES else "major")
        lost.add("unusual key signatures")
    elif isinstance(element, tempo.MetronomeMark):
        number = element.number or element.numberSounding
        if number and number >= 1 and element.referent.quarterLength:
            shown = bool(element.number) and not element.numberImplicit
            return Tempo(wholes(element.referent.quarterLength), round(Fraction(number), 2)).shown_if(shown)
    return None


def transposition_of(instrument: Any) -> Interval:
    """From written to sounding."""
    interval = instrument.transposition
    if not interval:
        return UNISON
    return Interval(interval.generic.staffDistance, round(interval.semitones))


def instrument_of(instrument: Any) -> Instrument:
    if instrument is None:
        return NO_INSTRUMENT
    known = find_instrument(instrument.instrumentName or "") or NO_INSTRUMENT
    program = known.program if instrument.midiProgram is None else instrument.midiProgram + 1
    return known._replace(transposition=transposition_of(instrument), program=program)
