"""The measures of one part: their divisions, voices and bar lines."""

from collections.abc import Iterator, Sequence
from math import lcm

from ...adapt.shared_measures import SharedMeasure
from ...meter.signature import Meter
from ...score import Bar, Staff
from ..common import cannot_write, resolution
from .notes import Context
from .signs import opening, sign_element
from .voices import VoiceWriter

LARGEST_SHARED = 2**17  # beyond this resolution, each measure gets divisions of its own
LONGEST_DURATION = 2**29  # from here on, readers lose time or hang
MIDDLE_BAR_LINE = '<barline location="middle"><bar-style>regular</bar-style></barline>\n'
FINAL_BAR_LINE = '<barline location="right"><bar-style>light-heavy</bar-style></barline>\n'
NO_BAR_LINE = '<barline location="right"><bar-style>none</bar-style></barline>\n'


def part_measures(staff: Staff, measures: Sequence[SharedMeasure], id: str, first_number: int) -> Iterator[str]:
    writer = _BarWriter(staff, id)
    for number, (measure, whole) in enumerate(zip(measures, _resolutions(measures), strict=True), first_number):
        xml = _measure_tag(measure, number)
        xml += MIDDLE_BAR_LINE.join([writer.bar(bar, whole) for bar in measure.bars])
        if measure is measures[-1]:
            xml += FINAL_BAR_LINE
        elif not measure.ends_bar:
            xml += NO_BAR_LINE
        yield xml + "</measure>\n"


def _resolutions(measures: Sequence[SharedMeasure]) -> list[int]:
    """The divisions in a whole note of each measure: the same for all, unless that would be too many."""
    needs = [lcm(4, *[resolution(bar, "MusicXML") for bar in measure.bars]) for measure in measures]
    shared = lcm(*set(needs))
    if shared <= LARGEST_SHARED:
        return [shared] * len(needs)
    return needs


def _measure_tag(measure: SharedMeasure, number: int) -> str:
    """A measure is implicit unless it is just one bar: a pickup, a piece of a bar, or several bars."""
    if measure.ends_bar and len(measure.bars) == 1 and measure.bars[0].number > 0:
        return f'<measure number="{number}">\n'
    return f'<measure number="{number}" implicit="yes">\n'


class _BarWriter:
    """Remembers the divisions and meter in force, which are stated only when they change."""

    def __init__(self, staff: Staff, id: str) -> None:
        self._pitched = staff.pitched
        self._voices = [VoiceWriter() for _ in staff.bars[0].voices]
        self._instrument = ""
        if not staff.pitched:
            self._instrument = f"{id}-I1"
        self._whole = 0
        self._meter: Meter | None = None

    def bar(self, bar: Bar, whole: int) -> str:
        """The voices one after another. The first carries the signs inside the bar."""
        parts = [self._opening(bar, whole)]
        length = bar.length.numerator * whole // bar.length.denominator
        if length >= LONGEST_DURATION:
            raise cannot_write(bar, f"it needs {whole // 4:,} divisions to the quarter, too many for MusicXML readers")
        signs = [(each.at * whole, sign_element(each.sign)) for each in bar.changes if each.at]
        for index, line in enumerate(bar.voices):
            if index > 0:
                parts.append(f"<backup><duration>{length}</duration></backup>\n")
                signs = []
            parts += self._voices[index].line(line, self._context(bar, index, whole), signs)
        return "".join(parts)

    def _opening(self, bar: Bar, whole: int) -> str:
        before, divisions = self._meter, None
        if whole != self._whole:
            divisions = whole // 4
        self._meter, self._whole = bar.meter, whole
        same_meter = bar.meter is before or bar.meter == before
        if same_meter and not divisions and not bar.changes:
            return ""
        return opening(bar, before, divisions, self._pitched)

    def _context(self, bar: Bar, voice: int, whole: int) -> Context:
        """As on LilyPond's one-line staff, free stems point up, and voices go above and below the line in turn."""
        stems, step = bar.stems[voice], "E"
        if not stems and not self._pitched:
            stems = "up"
        if len(self._voices) > 1:
            step = "FD"[voice % 2]
        return Context(whole, voice + 1, stems, self._instrument, step)
