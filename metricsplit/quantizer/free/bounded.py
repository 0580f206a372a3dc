"""Timed notes on a fixed clock, to the lightest Piece within a bound."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...piece import ONE, ZERO, Event, Piece, PiecePart, Voice
from ...text import limits
from ...timing.bars import BarSpan, bar_spans
from ...timing.notes import TimedNote
from ...timing.performance import USUAL_TEMPO, Performance
from ..anchors import frame_for
from ..assembling import assembled, mean_tempo
from ..guides import Guide, given_guide
from ..report import Quantized
from ..settings import Bound, Settings
from .clock import FixedClock, lead_for, steady_clock, with_lead
from .edges import edges_of_notes
from .placer import BoundedPlacer, FreeVoice
from .voice import Means


def bounded_performance(performance: Performance, bound: Bound, settings: Settings, means: Means) -> Quantized:
    frame, everything = performance.frame, [note for own in performance.notes for note in own]
    guide = _guide(performance)
    clock = FixedClock(guide.beats, guide.positions)
    _, latest_start = clock.reach(min(note.start for note in everything), bound)
    if latest_start < 0 and not frame.parts[0].pickup:
        lead = lead_for(frame.parts[0], -latest_start)
        frame, clock = with_lead(frame, lead), clock.later(lead)

    end = clock.position(max(max(note.start, note.end) for note in everything))
    placer = BoundedPlacer(frame, _bars_until(frame, end), clock, bound, means)
    placed = [_placed(part, own, placer, settings.chord_window) for part, own in enumerate(performance.notes)]

    starts = [
        {old.start: new.start for old, new in zip(given, own, strict=True)}
        for given, own in zip(performance.notes, placed, strict=True)
    ]
    frame = frame_for(replace(performance, frame=frame), starts, same_bars=bool(performance.positions))
    tempo = mean_tempo(guide, guide.beats, guide.positions)
    return Quantized(assembled(frame, placed, guide, tempo), placer.report(tempo, guide.source))


def _guide(performance: Performance) -> Guide:
    """A guide that has beats: the given ones, or else those of the tempo. Nothing is estimated."""
    guide = given_guide(performance, first_note=max(performance.beats, default=ZERO))
    if guide.beats:
        return guide
    source, tempo = "tempo", guide.tempo
    if not tempo:
        source, tempo = "assumed", USUAL_TEMPO
    times, positions = steady_clock(tempo, downbeat=performance.frame.parts[0].pickup)
    return Guide(source, tempo.beat, tempo, times, positions)


def _bars_until(frame: Piece, end: Fraction) -> list[list[BarSpan]]:
    """The bars of each part, which a further part that rests for so long brings out."""
    limits.BARS.check(end, remedy="Check the unit of the times, and the tempo.")
    resting = PiecePart((Voice((Event(max(end, ONE), rest=True),)),))
    return bar_spans(replace(frame, parts=(*frame.parts, resting)), pad=False)


def _placed(part: int, notes: Sequence[TimedNote], placer: BoundedPlacer, chord_window: float) -> list[TimedNote]:
    """The same notes, in whole notes. Each voice that the source names has a rhythm of its own."""
    lines: dict[int | None, list[TimedNote]] = {}
    for note in notes:
        lines.setdefault(note.line, []).append(note)
    positions = {}
    for name, own in lines.items():
        edges, starts = edges_of_notes(own, chord_window), {note.start for note in own}
        times = [edge.time for edge in edges]
        onsets = [index for index, time in enumerate(times) if time in starts]
        positions[name] = dict(zip(times, placer.place(FreeVoice(part, edges, times, onsets)), strict=True))
    return [note._replace(start=positions[note.line][note.start], end=positions[note.line][note.end]) for note in notes]
