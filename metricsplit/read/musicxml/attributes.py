"""The signs in an <attributes> element."""

import re

from ...errors import MetricsplitError
from ...meter.signature import SYMBOLS, Meter, Term, checked_meter
from ...music.pitch import CLEFS, MODES, Clef, Key
from ...music.transposition import MOST_ACCIDENTALS, Interval
from ...text.damage import AGAIN
from ..transcript.model import Lost
from .document import Element
from .words import integer_in, is_printed, one_line

_USUAL_LINES = {"G": 2, "F": 4, "C": 3}
_COUNTS = re.compile(r"0*[1-9][0-9]{0,8}(\+0*[1-9][0-9]{0,8})*")
WIDEST_TRANSPOSITION = 48  # semitones


def meter_of(time: Element, lost: Lost) -> Meter | None:
    """None for music with no meter."""
    counts, units = ([one_line(each).replace(" ", "") for each in time.iterfind(tag)] for tag in ("beats", "beat-type"))
    if not counts:
        lost.add("free time (such bars get a signature)")
        return None
    if len(counts) != len(units) or not all(map(_COUNTS.fullmatch, counts + units)) or "+" in "".join(units):
        shown = " ".join(f"{count}/{unit}" for count, unit in zip(counts, [*units, "?"], strict=False))
        raise MetricsplitError(f"'{shown[:40]}' is not a time signature", remedy=AGAIN)
    terms = (Term(tuple(map(int, count.split("+"))), int(unit)) for count, unit in zip(counts, units, strict=True))
    meter, symbol = checked_meter(Meter(tuple(terms))), time.get("symbol", "normal")
    if symbol in SYMBOLS and SYMBOLS[symbol].terms == meter.terms:
        return SYMBOLS[symbol]
    if symbol != "normal" or not is_printed(time) or time.find("interchangeable") is not None:
        lost.add("the look of hidden and unusual time signatures")
    return meter


def key_of(key: Element, lost: Lost) -> Key:
    """As written. Under a signature that we cannot write, each note gets its accidental."""
    fifths, mode = integer_in(key.find("fifths")), one_line(key.find("mode")).lower()
    if abs(fifths) > MOST_ACCIDENTALS or key.find("key-step") is not None:
        lost.add("unusual key signatures")
        return Key()
    return Key(fifths, mode if mode in MODES else "major")


def clef_of(clef: Element, lost: Lost) -> Clef:
    """One that we do not have is replaced by the nearest."""
    sign = one_line(clef.find("sign"))
    if sign == "percussion":
        return CLEFS["percussion"]
    usual = Clef(sign, _USUAL_LINES.get(sign, 0))
    stated = Clef(sign, integer_in(clef.find("line"), usual.line), integer_in(clef.find("clef-octave-change")))
    if stated in CLEFS.values():
        return stated
    if sign == "TAB":
        lost.add("tablature (it becomes notes)")
        return CLEFS["treble_8"]
    lost.add("unusual clefs")
    return next((each for each in (stated._replace(octave=0), usual) if each in CLEFS.values()), CLEFS["treble"])


def transposition_of(transpose: Element, lost: Lost) -> Interval:
    """From written to sounding."""
    semitones, octaves = integer_in(transpose.find("chromatic")), integer_in(transpose.find("octave-change"))
    if abs(semitones + 12 * octaves) > WIDEST_TRANSPOSITION:
        raise MetricsplitError("this part transposes by more than four octaves", remedy=AGAIN)
    usual = round(semitones * 7 / 12)
    steps = integer_in(transpose.find("diatonic"), usual)
    if abs(steps - usual) > 1:
        steps = usual  # the semitones are what sounds
    if transpose.find("double") is not None:
        lost.add("doublings at the octave")
    return Interval(steps + 7 * octaves, semitones + 12 * octaves)
