"""The fields that keep time: `M:`, `L:` and `Q:`."""

import re
from fractions import Fraction

from ...errors import MetricsplitError
from ...meter.signature import SYMBOLS, Meter, Term, checked_meter
from ...piece import Tempo
from ..transcript.model import Lost
from .syntax import length, number
from .text import readable

_SYMBOLS = {"C": SYMBOLS["common"], "C|": SYMBOLS["cut"]}
_TERM = r"\(?([0-9]+(?:\+[0-9]+)*)\)?/([0-9]+)"
_LONGEST_FIELD = 200  # characters that are looked at


def meter_of(text: str, lost: Lost) -> Meter | None:
    """`6/8`, `C|`, `(2+3)/8` or `2/4+3/8`. None for music with no meter."""
    text = re.sub(r" ?([+/|]) ?", r"\1", " ".join(text[:_LONGEST_FIELD].split()))
    if text.lower() in ("", "none", "free"):
        lost.add("free time (such bars get a signature)")
        return None
    if text.upper() in _SYMBOLS:
        return _SYMBOLS[text.upper()]
    signature = re.search(rf"{_TERM}(?:[+ ]{_TERM})*", text)
    if not signature:
        raise MetricsplitError(f"'{text[:40]}' is not a meter", remedy="Write it like M:6/8, M:C| or M:none.")
    if signature[0] != text:
        lost.add("text beside a time signature")
    terms = re.findall(_TERM, signature[0])
    return checked_meter(Meter(tuple(Term(tuple(map(number, top.split("+"))), number(unit)) for top, unit in terms)))


def unit_of(text: str) -> Fraction:
    if not re.fullmatch(r"[0-9]+(/[0-9]+)?", text := text.replace(" ", "")):
        raise MetricsplitError(f"'{text[:40]}' is not a unit length", remedy="Write it like L:1/8.")
    return length(text)


def usual_unit(meter: Meter | None) -> Fraction:
    """For a tune with no `L:`: a sixteenth in meters shorter than 3/4, and else an eighth."""
    return Fraction(1, 16) if meter and meter.length < Fraction(3, 4) else Fraction(1, 8)


def tempo_of(text: str, unit: Fraction, lost: Lost) -> tuple[str, Tempo | None]:
    """The words and mark of `"Allegro" 1/4=120` or `1/4 3/8=40`. The older `120` and `C3=40` count unit lengths."""
    pieces = text.split('"')
    words, mark = readable(" ".join(pieces[1::2])), " ".join(" ".join(pieces[::2]).split())[:_LONGEST_FIELD]
    if not re.search("[0-9]", mark):
        return words or readable(mark), None
    match = re.fullmatch(
        r"(?:(?:[CL]([0-9]*)|([0-9]+/[0-9]+(?: [0-9]+/[0-9]+)*)) ?= ?)?([1-9][0-9]{0,3}(?:\.[0-9]+)?)", mark
    )
    if not match:
        lost.add("the speed of unusual metronome marks")
        return f"{words} {readable(mark)}".strip(), None
    beat = sum(map(length, match[2].split()), Fraction(0)) if match[2] else unit * length(match[1] or "")
    return words, Tempo(beat, Fraction(match[3]))
