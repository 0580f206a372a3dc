"""Written durations, however odd, to the lightest Piece within a bound. Their tempo marks are the clock."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...errors import Place
from ...piece import ZERO, Change, Piece, PiecePart, Tempo, Voice
from ...timing.bars import BarSpan, bar_spans, common_time, own_time
from ...timing.performance import USUAL_TEMPO
from ..anchors import SIXTEENTH, with_signs_moved
from ..report import Quantized
from ..scale import Scale
from ..settings import FINEST_VALUE, Bound, Settings
from .clock import FixedClock, MarkedClock
from .edges import edges_of_events
from .placer import BoundedPlacer, FreeVoice
from .retiming import retimed
from .voice import Means

Bars = Sequence[Sequence[BarSpan]]  # of each part


class ClockTempo(NamedTuple):
    at: Fraction  # on the common time line
    part: int
    tempo: Tempo


def bounded_piece(piece: Piece, bound: Bound, settings: Settings, means: Means) -> Quantized:
    bars = bar_spans(piece, pad=True)
    marks = _tempo_marks(piece, bars)
    tempo, source = USUAL_TEMPO, "written"
    if marks and marks[0].at == 0:
        tempo, source = marks[0].tempo, "tempo"
    elif bound.in_seconds:  # the page must say at which tempo the bound holds
        source = "assumed"
        top, *others = piece.parts
        piece = replace(piece, parts=(replace(top, changes=(Change(ZERO, tempo), *top.changes)), *others))

    given = _clock_of(marks)
    moved_marks = list(_moved_marks(marks, given, piece, bars, bound, settings))
    clock = given
    if bound.in_seconds:
        clock = _clock_of(moved_marks)
    placer = BoundedPlacer(piece, bars, clock, bound, means)
    for old, new in zip(marks, moved_marks, strict=True):
        placer.fix(given.time(old.at), new.at)

    parts = []
    for index, (part, own) in enumerate(zip(piece.parts, bars, strict=True)):
        positions = [placer.place(_line(piece, index, voice, own, given)) for voice in part.voices]
        part, moved = retimed(part, positions)
        pairs = zip(marks, moved_marks, strict=True)
        tempos = {own_time(own, old.at): own_time(own, new.at) for old, new in pairs if old.part == index}
        parts.append(with_signs_moved(part, moved._replace(starts={**moved.starts, **tempos})))
    return Quantized(replace(piece, parts=tuple(parts)), placer.report(tempo, source))


def _line(piece: Piece, part: int, voice: Voice, bars: Sequence[BarSpan], clock: FixedClock) -> FreeVoice:
    edges = edges_of_events(voice.events)
    onsets = [index for index, event in enumerate(voice.events) if not event.rest]
    places = []
    if piece.source and len(voice.offsets) == len(voice.events):
        places = [Place(piece.source, voice.offsets[index]) for index in onsets]
    return FreeVoice(
        part, edges, [clock.time(common_time(bars, edge.time)) for edge in edges], onsets, places, opens=True
    )


def _tempo_marks(piece: Piece, bars: Bars) -> list[ClockTempo]:
    marks = [
        ClockTempo(common_time(bars[index], change.at), index, change.sign)
        for index, part in enumerate(piece.parts)
        for change in part.changes
        if isinstance(change.sign, Tempo)
    ]
    return sorted(marks, key=lambda mark: mark.at)


def _clock_of(marks: Sequence[ClockTempo]) -> FixedClock:
    marked = MarkedClock()
    for mark in sorted(marks, key=lambda mark: (mark.at, -mark.part)):  # the highest part has the last word
        marked.mark(mark.at, mark.tempo)
    return marked.clock


def _moved_marks(
    marks: Sequence[ClockTempo],
    given: FixedClock,
    piece: Piece,
    bars: Bars,
    bound: Bound,
    settings: Settings,
) -> Iterator[ClockTempo]:
    """A tempo mark that stands where no note may goes to a plain place nearby, before any note is placed.

    That changes the clock for all that follows, so the notes are then held to the clock that is on the page.
    """
    marked, scales = MarkedClock(), {mark.part: Scale(piece.parts[mark.part], settings) for mark in marks}
    for mark in marks:
        own, at = bars[mark.part], mark.at
        if at > 0 and not scales[mark.part].allows([own_time(own, at)]):
            reach = at - bound.amount, at + bound.amount
            if bound.in_seconds:
                reach = marked.clock.reach(given.time(at), bound)
            earliest, latest = (own_time(own, max(each, ZERO)) for each in reach)
            at = common_time(
                own, _plain_place(earliest, latest, piece.parts[mark.part], settings.shortest or FINEST_VALUE)
            )
        at = max(at, marked.last_mark)
        marked.mark(at, mark.tempo)
        yield mark._replace(at=at)


def _plain_place(earliest: Fraction, latest: Fraction, part: PiecePart, shortest: Fraction) -> Fraction:
    """In the middle half of this span, which leaves room for the notes on both sides."""
    middle, unit = (earliest + latest) / 2 - part.pickup, SIXTEENTH
    while unit < shortest:
        unit *= 2
    while abs(round(middle / unit) * unit - middle) > (latest - earliest) / 4 and unit / 2 >= shortest:
        unit /= 2
    return max(part.pickup + round(middle / unit) * unit, ZERO)
