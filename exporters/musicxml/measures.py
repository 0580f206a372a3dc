"""The measures of one part: their numbers, divisions, attributes and staves."""

from collections.abc import Iterator, Mapping, Sequence
from math import lcm

from ...adapt.shared_measures import SharedMeasure
from ...errors import MetricsplitError
from ...meter.signature import Meter
from ...score import Bar, ScorePart
from ..common import cannot_write, resolution
from .bar_lines import MIDDLE_BAR_LINE, BarLineWriter
from .elements import backup
from .links import Links
from .signs import attributes, first_attributes, later_attributes
from .staves import staff_writers

LARGEST_SHARED = 2**17  # beyond this resolution, each measure gets divisions of its own
LONGEST_DURATION = 2**29  # from here on, readers lose time or hang

Column = Sequence[SharedMeasure]  # one measure of each staff of a part


def part_measures(
    part: ScorePart, index: int, columns: Sequence[Column], numbers: Sequence[str], long_rests: Mapping[int, int]
) -> Iterator[str]:
    """`long_rests` has the length of each multi-bar rest, by the index of its first measure."""
    links, bar_lines = Links(), BarLineWriter(is_top=index == 0)
    writer = _PartWriter(part, index, links)
    for count, (column, number, whole) in enumerate(zip(columns, numbers, _resolutions(columns), strict=True)):
        measure = column[0]
        links.next_measure()
        xml = _measure_tag(measure, number)
        if measure.bars[0].directions:
            xml += bar_lines.left(measure.bars[0])
        stacks = zip(*[each.bars for each in column], strict=True)
        xml += MIDDLE_BAR_LINE.join([writer.bar(bars, whole, long_rests.get(count, 0)) for bars in stacks])
        style = _usual_bar_line(measure, is_last=column is columns[-1])
        if style or measure.bars[-1].directions:
            xml += bar_lines.right(measure.bars[-1], style)
        yield xml + "</measure>\n"


def _usual_bar_line(measure: SharedMeasure, is_last: bool) -> str:
    if is_last:
        return "light-heavy"
    if not measure.ends_bar:
        return "none"
    return ""


def _resolutions(columns: Sequence[Column]) -> list[int]:
    """The divisions in a whole note of each measure: the same for all, unless that would be too many."""
    needs = [lcm(4, *[_resolution(bar) for measure in column for bar in measure.bars]) for column in columns]
    shared = lcm(*set(needs))
    if shared <= LARGEST_SHARED:
        return [shared] * len(needs)
    return needs


def _resolution(bar: Bar) -> int:
    """A sign may stand between the notes' times."""
    notes = resolution(bar, "MusicXML")
    if not bar.changes and not bar.directions:
        return notes
    return lcm(notes, *(each.at.denominator for each in bar.changes), *(each.at.denominator for each in bar.directions))


def _measure_tag(measure: SharedMeasure, number: str) -> str:
    """A measure is implicit unless it is just one counted bar: an upbeat, a piece of a bar, or several bars."""
    bar = measure.bars[0]
    if measure.starts_bar and measure.ends_bar and len(measure.bars) == 1 and bar.number > 0 and not bar.upbeat:
        return f'<measure number="{number}">\n'
    return f'<measure number="{number}" implicit="yes">\n'


class _PartWriter:
    """Remembers the divisions and meter in force, which are stated only when they change."""

    def __init__(self, part: ScorePart, index: int, links: Links) -> None:
        self._part = part
        self._staves = staff_writers(part, index, links)
        self._whole = 0
        self._meter: Meter | None = None

    def bar(self, bars: Sequence[Bar], whole: int, long_rest: int) -> str:
        """One bar of each staff."""
        top = bars[0]
        length = top.length.numerator * whole // top.length.denominator
        if length >= LONGEST_DURATION:
            raise cannot_write(top, f"it needs {whole // 4:,} divisions to the quarter, too many for MusicXML readers")
        xml = self._attributes(bars, whole, long_rest)
        for staff, bar in zip(self._staves, bars, strict=True):
            if staff is not self._staves[0]:
                xml += backup(length)
            try:
                xml += staff.bar(bar, whole, length)
            except MetricsplitError as error:
                raise error.located(bar.place, prefix=f"bar {bar.number}: ") from None
        return xml

    def _attributes(self, bars: Sequence[Bar], whole: int, long_rest: int) -> str:
        xml = ""
        if whole != self._whole:
            xml += f"<divisions>{whole // 4}</divisions>"
        if self._meter:
            xml += later_attributes(bars, self._meter)
        else:
            xml += first_attributes(self._part, bars)
        if long_rest:
            xml += f"<measure-style><multiple-rest>{long_rest}</multiple-rest></measure-style>"
        self._meter, self._whole = bars[0].meter, whole
        return attributes(xml)
