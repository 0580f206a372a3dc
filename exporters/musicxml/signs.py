"""Divisions, keys, signatures, clefs and tempos."""

from ...meter.signature import Meter
from ...music.pitch import Clef, Key
from ...piece import Sign, Tempo
from ...score import Bar
from ..common import metronome
from .elements import TYPES

ONE_LINE = "<clef><sign>percussion</sign></clef><staff-details><staff-lines>1</staff-lines></staff-details>"


def opening(bar: Bar, before: Meter | None, divisions: int | None, pitched: bool) -> str:
    """What changes at the start of a bar. The first, with no meter `before`, states a key or else its one line."""
    signs = {type(change.sign): change.sign for change in bar.changes if not change.at}
    xml = ""
    if divisions:
        xml += f"<divisions>{divisions}</divisions>"
    if Key in signs or (pitched and not before):
        xml += _key_or_clef(signs.get(Key, Key()))
    if not before or bar.meter.terms != before.terms:
        xml += _time(bar.meter)
    if Clef in signs:
        xml += _key_or_clef(signs[Clef])
    elif not pitched and not before:
        xml += ONE_LINE
    xml = _attributes(xml)
    if Tempo in signs:
        xml += sign_element(signs[Tempo])
    return xml


def sign_element(sign: Sign) -> str:
    """A sign by itself. Empty for what is not printed, such as a pin."""
    if isinstance(sign, Tempo):
        return _tempo(sign)
    return _attributes(_key_or_clef(sign))


def _attributes(content: str) -> str:
    if not content:
        return ""
    return f"<attributes>{content}</attributes>\n"


def _time(meter: Meter) -> str:
    terms = (
        f"<beats>{'+'.join(map(str, counts))}</beats><beat-type>{unit}</beat-type>" for counts, unit in meter.terms
    )
    return f"<time>{''.join(terms)}</time>"


def _key_or_clef(sign: Sign) -> str:
    if isinstance(sign, Key):
        return f"<key><fifths>{sign.fifths}</fifths><mode>{sign.mode}</mode></key>"
    if isinstance(sign, Clef):
        xml = f"<sign>{sign.sign}</sign><line>{sign.line}</line>"
        if sign.octave:
            xml += f"<clef-octave-change>{sign.octave}</clef-octave-change>"
        return f"<clef>{xml}</clef>"
    return ""


def _tempo(tempo: Tempo) -> str:
    log, dots, number = metronome(tempo)
    mark = f"<beat-unit>{TYPES[log]}</beat-unit>{'<beat-unit-dot/>' * dots}<per-minute>{number}</per-minute>"
    quarters = tempo.per_minute * tempo.beat * 4
    return (
        f'<direction placement="above"><direction-type><metronome>{mark}</metronome></direction-type>'
        f'<sound tempo="{float(quarters):.3f}"/></direction>\n'
    )
