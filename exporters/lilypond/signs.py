"""Clefs, keys, tempos and signatures."""

from collections import defaultdict
from collections.abc import Sequence

from ...meter.signature import Meter
from ...music.pitch import Clef, Key
from ...music.ticks import is_power_of_two
from ...piece import Sign, Tempo
from ...score import Bar
from ..common import metronome
from .words import duration, note_name, quoted, value


def sign_command(sign: Sign) -> str:
    """For a clef or a key. Empty for any other sign."""
    match sign:
        case Clef(sign="percussion"):
            return "\\msPercussionClef"
        case Clef() if sign.octave:
            return f'\\clef "{sign}"'
        case Clef():
            return f"\\clef {sign}"
        case Key():
            return f"\\key {note_name(*sign.tonic)} \\{sign.mode}"
    return ""


def tempo_command(words: str, tempo: Tempo | None) -> str:
    """The command takes only whole numbers, so `1/4 = 72.5` is drawn as markup."""
    if tempo is None:
        return f"\\tempo {quoted(words)}"
    log, dots, number = metronome(tempo)
    if number.isdigit() and int(number):
        if words:
            return f"\\tempo {quoted(words)} {value(log, dots)} = {number}"
        return f"\\tempo {value(log, dots)} = {number}"
    note = f"\\smaller \\general-align #Y #DOWN \\note {{{value(log, dots)}}} #UP"
    if words:
        return f'\\tempo \\markup {{ {quoted(words)} \\normal-text \\concat {{ "(" {note} " = {number})" }} }}'
    return f'\\tempo \\markup \\normal-text {{ {note} "= {number}" }}'


def timing(bars: Sequence[Bar]) -> dict[int, list[str]]:
    """By the index of a bar: its signature, length and number, where LilyPond would take them to be others.

    Each Bar is a bar to LilyPond, even either half of `1/2 :| 1/4`. Only an opening pickup is part of one.
    """
    commands = defaultdict(list)
    printed, assumed, number = None, None, min(1, bars[0].number)
    for index, bar in enumerate(bars):
        meter, length = bar.meter, bar.length
        if (meter.terms, meter.symbol) != printed:
            printed = meter.terms, meter.symbol
            commands[index].append(_signature(meter))
            assumed = meter.length if _has_usual_units(meter) else None
        is_pickup = index == 0 and bar.number == 0
        if is_pickup:
            length = meter.length
        if bar.scale != 1:
            length *= bar.scale
        if length != assumed:
            assumed = length
            commands[index].append(f"\\msBarLength #{length}")
        if is_pickup:
            commands[index].append(f"\\partial {duration(bar.length * bar.scale)}")
        if bar.number != number:
            commands[index].append(f"\\set Timing.currentBarNumber = #{bar.number}")
        number = bar.number + 1
    return dict(commands)


def _has_usual_units(meter: Meter) -> bool:
    return all(is_power_of_two(term.unit) for term in meter.terms)


def _signature(meter: Meter) -> str:
    """LilyPond warns of 5/12, so that is drawn over a 5/8."""
    terms = " ".join(f"({' '.join(map(str, (*counts, unit)))})" for counts, unit in meter.terms)
    if not _has_usual_units(meter):
        counts, unit = meter.terms[0]
        usual_unit = 1 << (unit.bit_length() - 1)
        return f"\\msShowMeter #'({terms}) \\time {sum(counts)}/{usual_unit}"
    if "+" in meter.signature:
        return f"\\msAdditiveTime #'({terms})"
    if meter.symbol:
        return f"\\once \\override Staff.TimeSignature.style = #'C \\time {meter.signature}"
    return f"\\time {meter.signature}"
