"""Clefs, keys, tempos and signatures."""

from collections.abc import Iterator

from ...meter.signature import Meter
from ...music.pitch import Clef, Key
from ...music.ticks import is_power_of_two
from ...piece import Sign, Tempo
from ...score import Bar
from ..common import metronome
from .words import duration, note_name, value


def sign_command(sign: Sign) -> str:
    """Empty for what is not printed, such as a pin."""
    match sign:
        case Clef() if sign.octave:
            return f'\\clef "{sign}"'
        case Clef():
            return f"\\clef {sign}"
        case Key():
            return f"\\key {note_name(*sign.tonic)} \\{sign.mode}"
        case Tempo():
            return _tempo(sign)
    return ""


def _tempo(tempo: Tempo) -> str:
    """The command takes only whole numbers, so `1/4 = 72.5` is drawn as markup."""
    log, dots, number = metronome(tempo)
    if number.isdigit() and int(number):
        return f"\\tempo {value(log, dots)} = {number}"
    return f'\\tempo \\markup \\normal-text {{ \\smaller \\note {{{value(log, dots)}}} #UP "= {number}" }}'


def timing(bar: Bar, before: Bar | None) -> Iterator[str]:
    """A new signature, the bar's true length where the signature does not give it (5/12, a scale), and a pickup."""
    meter = bar.meter
    if before is None or meter.terms != before.meter.terms:
        yield _signature(meter)
        needs_length = bar.scale != 1 or not _has_usual_units(meter)
    else:
        needs_length = bar.scale != before.scale
    if needs_length:
        yield f"\\set Timing.measureLength = #(ly:make-moment {meter.length * bar.scale})"
    if bar.number == 0:
        yield f"\\partial {duration(bar.length * bar.scale)}"


def _has_usual_units(meter: Meter) -> bool:
    return all(is_power_of_two(term.unit) for term in meter.terms)


def _signature(meter: Meter) -> str:
    """LilyPond warns of 5/12, so that is drawn over a 5/8."""
    terms = " ".join(f"({' '.join(map(str, (*counts, unit)))})" for counts, unit in meter.terms)
    if not _has_usual_units(meter):
        counts, unit = meter.terms[0]
        usual_unit = 1 << (unit.bit_length() - 1)
        return f"\\showMeter #'({terms}) \\time {sum(counts)}/{usual_unit}"
    if "+" in meter.signature:
        return f"\\compoundMeter #'({terms})"
    return f"\\time {meter.signature}"
