"""How each bar of an irregular meter is grouped: by its signature, its beams, or else the rhythm of all parts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..meter.signature import Meter
from ..read.musicxml.document import Element
from ..style import Style
from .bars import DocumentBar, meter_of, read_bars
from .figures import BarFrame
from .mending import mend
from .parts import breaks_in
from .request import Request
from .shown_groups import REGULAR, Counts, Voices, allowed_groupings, shown_groupings
from .spelling import groupings_that_suit
from .strands import strands_by_bar


class _SharedBar(NamedTuple):
    """One bar, in all the parts that have it in this meter."""

    meter: Meter
    wanted: Voices = ()
    others: Voices = ()  # of the parts that were not asked for

    @property
    def voices(self) -> Voices:
        return (*self.wanted, *self.others)


def grouped_bars(
    parts: Sequence[Element], wanted: Sequence[int], request: Request
) -> Iterator[tuple[int, list[DocumentBar]]]:
    """The index and the bars of each part that is wanted."""
    meters = {meter_of(time) for part in parts for time in part.iter("time")}
    chosen = {}
    if any(meter and allowed_groupings(meter) for meter in meters):
        chosen = _choices(_shared_bars(parts, wanted, request), request)
    for part in wanted:
        bars = read_bars(parts[part])
        for index, bar in enumerate(bars):
            if bar.frame and (counts := chosen.get((index, bar.frame.meter))):
                bars[index] = bar._replace(frame=_grouped(bar.frame, counts))
        yield part, bars


def _grouped(frame: BarFrame, counts: Counts) -> BarFrame:
    return frame._replace(meter=frame.meter._replace(groups=counts))


def _shared_bars(
    parts: Sequence[Element], wanted: Sequence[int], request: Request
) -> dict[tuple[int, Meter], _SharedBar]:
    """Those that have a choice, by their index and meter."""
    shared: dict[tuple[int, Meter], _SharedBar] = {}
    for number, part in enumerate(parts):
        bars = read_bars(part)
        strands = strands_by_bar(bars, breaks_in(part, request))
        for index, bar in enumerate(bars):
            if not (bar.frame and allowed_groupings(meter := bar.frame.meter)):
                continue
            voices = [(tuple(strand.figures), bar.frame) for strand in strands[index]]
            so_far = shared.get((index, meter), _SharedBar(meter))
            if number in wanted:
                shared[index, meter] = so_far._replace(wanted=(*so_far.wanted, *voices))
            else:
                shared[index, meter] = so_far._replace(others=(*so_far.others, *voices))
    return shared


def _choices(bars: dict[tuple[int, Meter], _SharedBar], request: Request) -> dict[tuple[int, Meter], Counts]:
    """A bar that could take several groupings prefers the one that most bars of its meter can."""
    likely = {place: _likely(bar, request.style) for place, bar in bars.items()}
    votes: defaultdict[Meter, Counter[Counts]] = defaultdict(Counter)
    for place, bar in bars.items():
        votes[bar.meter].update(likely[place])
    return {place: _choice(bar, likely[place], votes[bar.meter], request) for place, bar in bars.items()}


def _likely(bar: _SharedBar, style: Style) -> list[Counts]:
    """Of the groupings that the beams show, those that the rhythm asks for too, if there are any."""
    shown = shown_groupings(bar.meter, bar.voices)
    return [counts for counts in _by_rhythm(bar, style) if counts in shown] or shown


def _by_rhythm(bar: _SharedBar, style: Style) -> list[Counts]:
    """These do not depend on how the bar is spelled."""
    usual = next(iter(allowed_groupings(bar.meter)))
    if usual == REGULAR or not style.group_by_rhythm:
        return [usual]
    return groupings_that_suit(bar.meter, bar.voices)


def _choice(bar: _SharedBar, likely: list[Counts], votes: Counter[Counts], request: Request) -> Counts:
    """A grouping in which the bar is sound as it stands comes first, however the other bars vote."""
    likely = sorted(likely, key=votes.__getitem__, reverse=True)
    tolerated = likely + _by_rhythm(bar, request.style)
    if REGULAR in tolerated:
        tolerated += votes  # `4 4 4 4.` in 9/8, where other bars are beamed 2+2+2+3
    return next((counts for counts in tolerated if _is_sound(bar, counts, request)), likely[0])


def _is_sound(bar: _SharedBar, counts: Counts, request: Request) -> bool:
    return not any(
        mend(figures, _grouped(frame, counts), request.style, request.everything).faults
        for figures, frame in bar.wanted
    )
