"""One voice that may never end, written bar by bar as its events arrive."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..errors import MetricsplitError
from ..music.marks import BAR_SIGNS
from ..music.pitch import C_MAJOR
from ..piece import ZERO, Direction, Event, PiecePart
from ..score import Bar
from ..style import Style
from ..timing.bars import BarSpan, written_bars
from .accidentals import KeyedStaff, with_accidentals
from .beam.external import with_breaks
from .directions import OpenLines, dynamics_of, lifted
from .grouping import streamed
from .pitches import held_pitches
from .slices import slices
from .staves import report_shift
from .voices import lines
from .wished_beams import Wishes


def stream_bars(events: Iterable[Event], part: PiecePart, style: Style) -> Iterator[Bar]:
    """`part` gives the meters and the pickup."""
    spans = (span for span, _ in written_bars(part.meters, part.pickup))
    waiting = _Directions()
    cuts = slices(with_breaks(waiting.taken_from(events), style), spans, endless=True, pad=style.pad_last_bar)
    largest = ZERO
    for cut, line, shift in lines(streamed(cuts, style), style, Wishes()):
        [voices] = with_accidentals([KeyedStaff((line,), [(ZERO, C_MAJOR)])])
        span = cut.span
        bar = Bar(
            span.number,
            span.signature or span.meter,
            span.length,
            voices,
            shift=shift,
            directions=waiting.due(span),
            upbeat=bool(span.lead),
        )
        if shift > largest:
            largest = shift
            report_shift(bar)
        yield bar


class _Directions:
    """Holds the marks that stand in time, from when their note arrives until their bar is written."""

    def __init__(self) -> None:
        self._waiting: list[Direction] = []

    def taken_from(self, events: Iterable[Event]) -> Iterator[Event]:
        open_lines, now, before = OpenLines(), ZERO, Event(ZERO)
        for event in events:
            if event.payload.marks:
                dynamics = dynamics_of(event, now, 0)
                event, directions = lifted(event, now, 0, None)
                if any(each.mark.family in BAR_SIGNS for each in directions):
                    raise MetricsplitError("a stream takes no repeats or endings", remedy="Use notate().")
                self._waiting += open_lines.follow(directions, dynamics)
            if before.payload.tied:
                event = event._replace(payload=event.payload._replace(held=held_pitches(before, event, None)))
            now, before = now + event.duration, event
            yield event
        open_lines.check_closed()

    def due(self, span: BarSpan) -> tuple[Direction, ...]:
        end = span.start + span.length
        due = [each for each in self._waiting if each.at < end or (each.at == end and each.mark.closes)]
        self._waiting = self._waiting[len(due) :]
        return tuple(replace(each, at=each.at - span.start) for each in due)
