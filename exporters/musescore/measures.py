"""The measures of one staff."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...adapt.for_musescore import PlainMeasure
from ...music.marks import Mark
from ...score import Staff
from .chords import hidden_rest
from .directions import OctaveLines, directions
from .elements import INVISIBLE, element, fraction, move
from .names import BAR_LINES
from .parts import DrumSet
from .signs import Conductor, later_signs, opening_key, signatures
from .voices import MuseScoreVoice


def staff_measures(
    staff: Staff,
    measures: Sequence[PlainMeasure],
    drums: DrumSet | None,
    octaves: Sequence[OctaveLines],
    common: Conductor,
    *,
    is_top: bool,
) -> Iterator[str]:
    """`octaves` has those of each staff of its part."""
    signed = signatures(measures, common)
    voices = [MuseScoreVoice(staff, measures, voice, drums, octaves) for voice in range(len(staff.bars[0].voices))]
    in_time: defaultdict[int, list[tuple[Fraction, str]]] = defaultdict(list)
    timed = list(later_signs(measures))
    if is_top:
        timed += common.tempos
    for spot, xml in (*timed, *directions(measures, is_top)):
        if xml:
            in_time[spot.measure].append((spot.at, xml))
    for index, measure in enumerate(measures):
        length = measure.bar.length
        first, *others = (voice.measure(index) for voice in voices)
        if measure.anchors:
            others.append("".join(map(hidden_rest, measure.anchors)))
        first = (
            opening_key(measure, is_first=index == 0)
            + signed.get(index, "")
            + first
            + _in_time(in_time[index], length)
            + _bar_line(measure)
        )
        xml = "<Measure>"
        if length != Fraction(*common.counted[index]):
            xml = f'<Measure len="{fraction(length)}">'
        if is_top:
            xml += _of_all_staves(measure)
        yield xml + "".join(f"<voice>\n{voice}</voice>" for voice in (first, *others)) + "</Measure>\n"


def _in_time(timed: list[tuple[Fraction, str]], length: Fraction) -> str:
    """They follow the notes of the first voice, with steps back and forth in time, so they may fall inside a note."""
    xml, now = "", length
    for at, own in sorted(timed, key=lambda each: each[0]):
        xml += f"{move(at - now)}{own}\n"
        now = at
    return xml + move(length - now)


def _signs(measure: PlainMeasure) -> dict[str, Mark]:
    return {each.mark.kind: each.mark for each in measure.bar.directions}


def _of_all_staves(measure: PlainMeasure) -> str:
    signs, xml = _signs(measure), ""
    starts_a_bar = any(at == 0 for at, _ in measure.bar_starts)
    if measure.bar.upbeat or not starts_a_bar:
        xml += "<irregular>1</irregular>"
    if "repeat" in signs:
        xml += "<startRepeat/>"
    if "repeat_stop" in signs:
        xml += element("endRepeat", signs["repeat_stop"].text or 2)
    for kind, label in ("segno", "segno"), ("coda", "codab"):
        if kind in signs:
            xml += (
                f"<Marker><style>Repeat Text Left</style><text><sym>{kind}</sym></text><label>{label}</label></Marker>"
            )
    return xml


def _bar_line(measure: PlainMeasure) -> str:
    if not measure.ends_bar:
        return f"<BarLine>{INVISIBLE}</BarLine>"
    signs = _signs(measure)
    shapes = [shape for kind, shape in BAR_LINES.items() if kind in signs]
    if not shapes or "repeat_stop" in signs:
        return ""
    return element("BarLine", element("subtype", shapes[-1]))
