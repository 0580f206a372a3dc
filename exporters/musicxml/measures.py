"""The measures of one part: divisions, attributes, voices and bar lines."""

from collections.abc import Iterator, Sequence
from math import lcm

from ...adapt.shared_measures import SharedMeasure
from ...meter.signature import Meter
from ...music.pitch import Clef, Key
from ...piece import Sign, Tempo
from ...score import Bar, Staff
from ..common import cannot_write, metronome, resolution
from .notes import TYPES, Context, VoiceWriter

LARGEST_SHARED = 2**17  # beyond this resolution, each measure gets divisions of its own
LONGEST_DURATION = 2**29  # from here on, readers lose time or hang
ONE_LINE = "<clef><sign>percussion</sign></clef><staff-details><staff-lines>1</staff-lines></staff-details>"


def part_measures(staff: Staff, measures: Sequence[SharedMeasure], id: str, first_number: int) -> Iterator[str]:
    needs = [lcm(4, *[resolution(bar, "MusicXML") for bar in measure.bars]) for measure in measures]
    shared = lcm(*set(needs))
    voices = [VoiceWriter() for _ in staff.bars[0].voices]
    instrument = "" if staff.pitched else f"{id}-I1"
    whole, meter = 0, None
    for number, (measure, need) in enumerate(zip(measures, needs, strict=True), first_number):
        first = measure.bars[0]
        is_bar = measure.ends_bar and len(measure.bars) == 1 and first.number > 0
        parts = [f'<measure number="{number}">\n' if is_bar else f'<measure number="{number}" implicit="yes">\n']
        for bar in measure.bars:
            if bar is not first:
                parts.append('<barline location="middle"><bar-style>regular</bar-style></barline>\n')
            before, whole = whole, shared if shared <= LARGEST_SHARED else need
            if whole != before or bar.changes or (bar.meter is not meter and bar.meter != meter):
                parts.append(_opening(bar, meter, whole // 4 if whole != before else 0, staff.pitched))
            meter = bar.meter
            length = bar.length.numerator * whole // bar.length.denominator
            if length >= LONGEST_DURATION:
                raise cannot_write(
                    bar, f"it needs {whole // 4:,} divisions to the quarter, too many for MusicXML readers"
                )
            for index, line in enumerate(bar.voices):
                if index:
                    parts.append(f"<backup><duration>{length}</duration></backup>\n")
                signs = [] if index else [(each.at * whole, _sign(each.sign)) for each in bar.changes if each.at]
                stems = bar.stems[index] or ("" if staff.pitched else "up")  # as on LilyPond's one-line staff
                step = "FD"[index % 2] if len(voices) > 1 else "E"
                parts += voices[index].line(line, Context(whole, index + 1, stems, instrument, step), signs)
        if measure is measures[-1] or not measure.ends_bar:
            style = "light-heavy" if measure is measures[-1] else "none"
            parts.append(f'<barline location="right"><bar-style>{style}</bar-style></barline>\n')
        parts.append("</measure>\n")
        yield "".join(parts)


def _opening(bar: Bar, before: Meter | None, divisions: int, pitched: bool) -> str:
    signs = {type(change.sign): change.sign for change in bar.changes if not change.at}
    attributes = f"<divisions>{divisions}</divisions>" if divisions else ""
    if Key in signs or (pitched and not before):
        attributes += _attribute(signs.get(Key, Key()))
    if not before or bar.meter.terms != before.terms:
        terms = (
            f"<beats>{'+'.join(map(str, counts))}</beats><beat-type>{unit}</beat-type>"
            for counts, unit in bar.meter.terms
        )
        attributes += f"<time>{''.join(terms)}</time>"
    if Clef in signs:
        attributes += _attribute(signs[Clef])
    elif not pitched and not before:
        attributes += ONE_LINE
    return (attributes and f"<attributes>{attributes}</attributes>\n") + (_sign(signs[Tempo]) if Tempo in signs else "")


def _attribute(sign: Sign) -> str:
    if isinstance(sign, Key):
        return f"<key><fifths>{sign.fifths}</fifths><mode>{sign.mode}</mode></key>"
    if isinstance(sign, Clef):
        octave = f"<clef-octave-change>{sign.octave}</clef-octave-change>" if sign.octave else ""
        return f"<clef><sign>{sign.sign}</sign><line>{sign.line}</line>{octave}</clef>"
    return ""


def _sign(sign: Sign) -> str:
    if not isinstance(sign, Tempo):
        return (attribute := _attribute(sign)) and f"<attributes>{attribute}</attributes>\n"
    log, dots, number = metronome(sign)
    mark = f"<beat-unit>{TYPES[log]}</beat-unit>{'<beat-unit-dot/>' * dots}<per-minute>{number}</per-minute>"
    quarters = sign.per_minute * sign.beat * 4
    return (
        f'<direction placement="above"><direction-type><metronome>{mark}</metronome></direction-type>'
        f'<sound tempo="{float(quarters):.3f}"/></direction>\n'
    )
