"""How each bar of an irregular meter is grouped: as its beams show or its rhythm asks, whichever changes less."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..meter.signature import Meter
from ..read.musicxml.document import Element
from ..style import Style
from .bars import DocumentBar, meter_of, read_bars
from .figures import BarFrame
from .mending import Mending, mend
from .parts import breaks_in
from .request import Request
from .shown_groups import REGULAR, Counts, Voices, allowed_groupings, shown_groupings
from .spelling import groupings_that_suit
from .strands import strands_by_bar

_Place = tuple[int, Meter]  # the index of a bar, and its meter


class _SharedBar(NamedTuple):
    """One bar, in all the parts that have it in this meter."""

    meter: Meter
    wanted: Voices = ()
    others: Voices = ()  # of the parts that were not asked for

    @property
    def voices(self) -> Voices:
        return (*self.wanted, *self.others)


class _Upset(NamedTuple):
    """What a grouping would do to a bar. The earlier fields weigh more."""

    changes_bar: bool
    new_notes: int  # how a silence is cut up says too little to count
    is_unlikely: bool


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


def _shared_bars(parts: Sequence[Element], wanted: Sequence[int], request: Request) -> dict[_Place, _SharedBar]:
    """Those that have a choice."""
    shared: dict[_Place, _SharedBar] = {}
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


def _choices(bars: dict[_Place, _SharedBar], request: Request) -> dict[_Place, Counts]:
    """A bar that several groupings suit equally takes the one that suits the most bars of its meter."""
    by_rhythm = {place: _by_rhythm(bar, request.style) for place, bar in bars.items()}
    likely = {place: _likely(bar, by_rhythm[place]) for place, bar in bars.items()}
    seen = _votes(bars, likely)
    best = {}
    for place, bar in bars.items():
        candidates = likely[place] + by_rhythm[place]
        if REGULAR in candidates:
            candidates += seen[bar.meter]  # `4 4 4 4.` in 9/8, where other bars are beamed 2+2+2+3
        best[place] = _gentlest(bar, list(dict.fromkeys(candidates)), likely[place], request)
    votes = _votes(bars, best)
    return {place: max(best[place], key=votes[bar.meter].__getitem__) for place, bar in bars.items()}


def _votes(bars: dict[_Place, _SharedBar], suitable: dict[_Place, list[Counts]]) -> dict[Meter, Counter[Counts]]:
    votes: defaultdict[Meter, Counter[Counts]] = defaultdict(Counter)
    for place, bar in bars.items():
        votes[bar.meter].update(suitable[place])
    return votes


def _likely(bar: _SharedBar, by_rhythm: list[Counts]) -> list[Counts]:
    """Of the groupings that the beams show, those that the rhythm asks for too, if there are any."""
    shown = shown_groupings(bar.meter, bar.voices)
    return [counts for counts in by_rhythm if counts in shown] or shown


def _by_rhythm(bar: _SharedBar, style: Style) -> list[Counts]:
    """These do not depend on how the bar is spelled."""
    usual = next(iter(allowed_groupings(bar.meter)))
    if usual == REGULAR or not style.group_by_rhythm:
        return [usual]
    return groupings_that_suit(bar.meter, bar.voices)


def _gentlest(bar: _SharedBar, candidates: list[Counts], likely: list[Counts], request: Request) -> list[Counts]:
    """Notes say more than beams, which a program may have set by habit: under `4 4 4.` in 7/8, another part's
    `[ 8 8 8 ] [ 8 8 ] [ 8 8 ]` is beamed anew."""
    if len(candidates) == 1:
        return candidates
    upsets = {counts: _upset(bar, counts, likely, request) for counts in candidates}
    least = min(upsets.values())
    return [counts for counts, upset in upsets.items() if upset == least]


def _upset(bar: _SharedBar, counts: Counts, likely: list[Counts], request: Request) -> _Upset:
    wanted, others = (_mendings(voices, counts, request) for voices in (bar.wanted, bar.others))
    figures = [figure for mending in wanted + others for figure in mending.figures]
    return _Upset(
        changes_bar=any(mending.faults for mending in wanted),
        new_notes=sum(figure.is_new and not figure.rest for figure in figures),
        is_unlikely=counts not in likely,
    )


def _mendings(voices: Voices, counts: Counts, request: Request) -> list[Mending]:
    return [mend(figures, _grouped(frame, counts), request.style, request.everything) for figures, frame in voices]
