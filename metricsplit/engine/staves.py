"""From a Piece to a Score: the voices of each part are written bar by bar and put on a staff."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..errors import MetricsplitError, Place, Source, warn
from ..music.payload import NO_PAYLOAD, STEMS
from ..music.pitch import C_MAJOR, CLEFS, MIDDLE_C, Clef, Key, Pitch
from ..piece import ZERO, Beaming, Change, Event, Piece, PiecePart, Pin, Voice
from ..score import Bar, BarRest, Bracket, Item, Layout, Line, Score, Staff, Symbol, symbols, timed, with_symbols
from ..style import Style
from ..timing.bars import BarSpan, bar_spans, written_bars
from ..timing.timeline import line_events
from .accidentals import with_accidentals
from .beam.external import check_slurs_stay_in_voice, with_breaks
from .slices import slices
from .tempos import with_one_tempo
from .voices import Written, lines
from .wished_beams import BeamingWish, Wishes

DEFAULT_PITCH = Pitch("B", 0, 4)


def notate_piece(piece: Piece, style: Style) -> Score:
    try:
        spans = bar_spans(piece, style.pad_last_bar)
        staves = tuple(_staff(part, own, style, piece.source) for part, own in zip(piece.parts, spans, strict=True))
    except MetricsplitError as error:
        raise error.located(Place(piece.source, 0) if piece.source else None) from None
    if style.unforeseen == "approximate":
        report_shift(max((bar for staff in staves for bar in staff.bars), key=lambda bar: bar.shift))
    layout = Layout(*(getattr(style, name) for name in Layout._fields))
    return with_one_tempo(Score(staves, piece.title, layout, piece.style, piece.settings))


def stream_bars(events: Iterable[Event], part: PiecePart, style: Style) -> Iterator[Bar]:
    """Each bar as soon as its events have arrived. `part` gives the meters and the pickup."""
    spans = (span for span, _ in written_bars(part.meters, part.pickup))
    largest = ZERO
    cuts = slices(with_breaks(events, style), spans, endless=True, pad=style.pad_last_bar)
    for written in lines(cuts, style, Wishes()):
        span, voices = written.cut.span, with_accidentals((written.line,), C_MAJOR, ())
        bar = Bar(span.number, span.meter, span.length, voices, shift=written.shift)
        if bar.shift > largest:
            largest = bar.shift
            report_shift(bar)
        yield bar


def report_shift(bar: Bar) -> None:
    if bar.shift:
        warn(f"approximated: the largest shift is {bar.shift} of a whole note, in bar {bar.number}", bar.place)


def _staff(part: PiecePart, spans: list[BarSpan], style: Style, source: Source | None) -> Staff:
    pitched = any(event.payload.pitches for voice in part.voices for event in voice.events)
    changes = _changes_by_bar(part, spans, pitched)
    columns = []
    for index, voice in enumerate(part.voices):
        wishes = _wishes(part, index, spans, changes, source)
        events = _all_pitched(voice.events) if pitched else voice.events
        two_voices = style.stem_changes == "split" and any(event.payload.stem == "down" for event in events)
        if two_voices:
            check_slurs_stay_in_voice(events, wishes.place)
        for stems in STEMS if two_voices else ("",):
            columns.append(lines(slices(with_breaks(events, style), spans), style, wishes._replace(stems=stems)))
    first_place = _wishes(part, 0, [], {}, source).place
    bars, key = [], C_MAJOR
    for span, written in zip(spans, zip(*columns, strict=True), strict=True):
        own = changes.get(span.number, ())
        keys = [change for change in own if isinstance(change.sign, Key)]
        voices, directions = _on_one_staff(written)
        if pitched:
            key = next((each.sign for each in keys if not each.at and isinstance(each.sign, Key)), key)
            voices = with_accidentals(voices, key, keys)
            key = next((each.sign for each in reversed(keys) if isinstance(each.sign, Key)), key)
        shift = max([each.shift for each in written])
        place = first_place(written[0].cut.sources[0])
        bars.append(Bar(span.number, span.meter, span.length, voices, directions, span.scale, own, shift, place))
    return Staff(part.name, pitched, tuple(bars))


def _on_one_staff(written: Sequence[Written]) -> tuple[tuple[Line, ...], tuple[str, ...]]:
    """Voices that share a bar point their stems apart. A further voice that is silent is not drawn."""
    if len(written) == 1:
        return (written[0].line,), ("",)
    voices = tuple(_tidied(each.line, hide_silence=index > 0) for index, each in enumerate(written))
    drawn = sum(any(not symbol.hidden for symbol, _ in timed(line)) for line in voices)
    return voices, tuple(STEMS[index % 2] if drawn > 1 else "" for index in range(len(voices)))


def _tidied(line: Line, hide_silence: bool) -> Line:
    hide = hide_silence and all(event.rest and event.payload == NO_PAYLOAD for event in line_events(line)[0])
    if isinstance(line[0], BarRest):
        return (line[0]._replace(hidden=hide),)
    if hide:
        line = with_symbols(line, (symbol._replace(hidden=True) for symbol in symbols(line)))
    return tuple(_without_empty_brackets(item) for item in line if not isinstance(item, BarRest))


def _without_empty_brackets(item: Item) -> Item:
    if isinstance(item, Symbol):
        return item
    label = "none" if all(symbol.hidden for symbol in symbols(item.items)) else item.label
    return Bracket(item.actual, item.normal, item.unit, tuple(map(_without_empty_brackets, item.items)), label)


def _all_pitched(events: Sequence[Event]) -> Sequence[Event]:
    """On five lines every note needs a pitch. Those that have none take the voice's first."""
    if all(event.rest or event.payload.pitches for event in events):
        return events
    pitches = next((event.payload.pitches for event in events if event.payload.pitches), (DEFAULT_PITCH,))
    return [
        event
        if event.rest or event.payload.pitches
        else event._replace(payload=event.payload._replace(pitches=pitches))
        for event in events
    ]


def _changes_by_bar(part: PiecePart, spans: list[BarSpan], pitched: bool) -> dict[int, tuple[Change, ...]]:
    changes = [change for change in part.changes if pitched or not isinstance(change.sign, Clef | Key)]
    if pitched and not any(isinstance(change.sign, Clef) and not change.at for change in changes):
        changes.insert(0, Change(ZERO, _fitting_clef(part.voices)))
    by_bar: dict[int, tuple[Change, ...]] = {}
    index = 0
    for change in changes:
        while index < len(spans) and spans[index].start + spans[index].length <= change.at:
            index += 1
        if index < len(spans):
            span = spans[index]
            by_bar[span.number] = (*by_bar.get(span.number, ()), replace(change, at=change.at - span.start))
        elif isinstance(change.sign, Pin):
            raise MetricsplitError("no bar follows this pin", change.place, "Put it before the bar that it spells.")
    return by_bar


def _fitting_clef(voices: Iterable[Voice]) -> Clef:
    heights = sorted(pitch.midi for voice in voices for event in voice.events for pitch in event.payload.pitches)
    return CLEFS["treble" if heights[len(heights) // 2] >= MIDDLE_C else "bass"]


def _wishes(
    part: PiecePart, voice: int, spans: list[BarSpan], changes: dict[int, tuple[Change, ...]], source: Source | None
) -> Wishes:
    offsets = part.voices[voice].offsets

    def place(event: int) -> Place | None:
        return Place(source, offsets[event]) if source and event < len(offsets) else None

    pins = {
        span.start: change
        for span in spans
        for change in changes.get(span.number, ())
        if isinstance(change.sign, Pin) and change.sign.voice == voice
    }
    beamings = [
        BeamingWish(change.at, change.at or part.pickup, change.sign)
        for change in part.changes
        if isinstance(change.sign, Beaming) and change.sign.voice in (None, voice)
    ]
    return Wishes(place, pins, beamings)
