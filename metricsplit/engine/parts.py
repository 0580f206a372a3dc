"""One part to its staves: each voice is written bar by bar, and then the voices of each bar meet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ..errors import MetricsplitError, Source
from ..music.instruments import DRUMS
from ..music.marks import FORM
from ..music.payload import STEMS
from ..music.pitch import C_MAJOR, Clef, Key
from ..music.transposition import UNISON
from ..notation.transposing import transposed
from ..piece import ZERO, Beaming, Change, Direction, PiecePart, Pin, Tempo, Voice
from ..score import Bar, Staff
from ..style import Style
from ..timing.bars import BarSpan
from .accidentals import KeyedStaff, with_accidentals
from .bars import changes_by_bar, directions_by_bar
from .beam.external import check_slurs_stay_in_voice, with_breaks
from .directions import place_of
from .pitches import has_five_lines, on_five_lines, on_one_line
from .sharing import kit_stems, on_one_staff, places_on_one_line
from .slices import slices
from .voices import Written, lines
from .wished_beams import BeamingWish, Wishes

SIGN_ORDER = (Clef, Tempo, Key, Beaming, Pin)
ALL_VOICES = -1  # sorts before each single one


def staves_of(part: PiecePart, spans: list[BarSpan], style: Style, source: Source | None) -> Iterator[Staff]:
    pitched = has_five_lines(part)
    transposition = UNISON
    if pitched:
        if not style.concert_pitch:
            transposition = part.instrument.transposition
        part = on_five_lines(transposed(part, transposition.inverted), source)
    else:
        part = on_one_line(part, source)
    part = replace(part, voices=tuple(_on_its_staves(voice, part.staff_count, source) for voice in part.voices))
    rows = [_bars(_one_staff(part, index), spans, style, source) for index in range(part.staff_count)]
    columns: Iterator[Sequence[Bar]] = zip(*rows, strict=True)
    if pitched:
        columns = _with_accidentals(columns, part.staff_count)
    for index, bars in enumerate(zip(*columns, strict=True)):
        places = () if pitched else places_on_one_line(len(bars[0].voices))
        yield Staff(part.name, pitched, bars, index, part.short, part.instrument, transposition, part.group, places)


def _on_its_staves(voice: Voice, staves: int, source: Source | None) -> Voice:
    """Only a note that leaves its voice's staff names one."""
    if all(event.payload.staff is None and not event.payload.grace_notes for event in voice.events):
        return voice
    events = list(voice.events)
    for index, event in enumerate(events):
        if event.payload.staff == voice.staff:
            events[index] = event._replace(payload=event.payload._replace(staff=None))
        for staff in event.payload.named_staves:
            if staff not in range(staves):
                problem = f"this part has no staff {staff + 1}"
                raise MetricsplitError(problem, place_of(voice, index, source), "Add one with 'staff:'.")
    return replace(voice, events=tuple(events))


def _one_staff(part: PiecePart, staff: int) -> PiecePart:
    """The voices and signs of one staff, as a part of their own."""
    voices = [index for index, voice in enumerate(part.voices) if voice.staff == staff]
    changes = (own for change in part.changes if (own := _change_on(staff, voices, change)))
    directions = (each for each in part.directions if each.staff == staff or each.mark.family in FORM)
    return replace(
        part,
        voices=tuple(part.voices[index] for index in voices) or (Voice(()),),
        changes=_in_order(changes),
        directions=tuple(Direction(each.at, each.mark, staff, each.place) for each in directions),
    )


def _in_order(changes: Iterable[Change]) -> tuple[Change, ...]:
    """Equal music gives equal bars, however its signs were listed. Of two that compete, the later one holds."""

    def slot(change: Change) -> tuple[Fraction, int, int]:
        sign, voice = change.sign, ALL_VOICES
        if isinstance(sign, Pin | Beaming) and sign.voice is not None:
            voice = sign.voice
        rank = next(index for index, kind in enumerate(SIGN_ORDER) if isinstance(sign, kind))
        return change.at, rank, voice

    return tuple(sorted({slot(change): change for change in changes}.values(), key=slot))


def _change_on(staff: int, voices: list[int], change: Change) -> Change | None:
    """The change as this staff has it, if it has. There, voices count within the staff."""
    sign = change.sign
    if isinstance(sign, Pin | Beaming) and sign.voice is not None:
        if sign.voice not in voices:
            return None
        return replace(change, sign=sign._replace(voice=voices.index(sign.voice)))
    is_for_all = change.staff is None and isinstance(sign, Key | Beaming)
    if is_for_all or (change.staff or 0) == staff:
        return replace(change, staff=None)
    return None


def _bars(staff: PiecePart, spans: list[BarSpan], style: Style, source: Source | None) -> Iterator[Bar]:
    changes, directions = changes_by_bar(staff.changes, spans), directions_by_bar(staff.directions, spans)
    rows = []
    for index, voice in enumerate(staff.voices):
        pins = {spans[bar].start: each for bar, own in changes.items() for each in own if _pins(index, each)}
        wishes = Wishes(partial(place_of, voice, source=source), pins, _beamings(staff, index))
        rows += _written(voice, spans, style, wishes)
    for index, (span, written) in enumerate(zip(spans, zip(*rows, strict=True), strict=True)):
        voices, stems = on_one_staff([each.line for each in written])
        if staff.instrument.name == DRUMS.name:
            stems = kit_stems(voices)
        yield Bar(
            span.number,
            span.signature or span.meter,
            span.length,
            voices,
            stems,
            span.scale,
            tuple(changes.get(index, ())),
            shift=max([each.shift for each in written]),
            place=place_of(staff.voices[0], written[0].cut.sources[0], source),
            directions=tuple(directions.get(index, ())),
            upbeat=bool(span.lead),
        )


def _pins(voice: int, change: Change) -> bool:
    return isinstance(change.sign, Pin) and change.sign.voice == voice


def _beamings(staff: PiecePart, voice: int) -> list[BeamingWish]:
    """One at the very start counts its bars from the first bar line, after any pickup."""
    return [
        BeamingWish(change.at, change.at or staff.pickup, change.sign)
        for change in staff.changes
        if isinstance(change.sign, Beaming) and change.sign.voice in (None, voice)
    ]


def _written(voice: Voice, spans: list[BarSpan], style: Style, wishes: Wishes) -> list[Iterator[Written]]:
    """One row of bars; or, under `stem_changes=split`, one for the stems that point up and one for the others."""
    directions: Sequence[str] = ("",)
    if style.stem_changes == "split" and any(event.payload.stem == "down" for event in voice.events):
        check_slurs_stay_in_voice(voice.events, wishes.place)
        directions = STEMS
    return [
        lines(slices(with_breaks(voice.events, style), spans), style, wishes._replace(stems=stems))
        for stems in directions
    ]


def _with_accidentals(columns: Iterator[Sequence[Bar]], staves: int) -> Iterator[Sequence[Bar]]:
    in_force = [C_MAJOR] * staves
    for bars in columns:
        keyed = [KeyedStaff(bar.voices, _keys(bar, key)) for bar, key in zip(bars, in_force, strict=True)]
        in_force = [staff.keys[-1][1] for staff in keyed]
        done = zip(bars, with_accidentals(keyed), strict=True)
        yield [bar if voices is bar.voices else replace(bar, voices=voices) for bar, voices in done]


def _keys(bar: Bar, before: Key) -> list[tuple[Fraction, Key]]:
    """The keys of a bar with their times. It opens in the one `before`, unless it starts with its own."""
    keys = [(change.at, change.sign) for change in bar.changes if isinstance(change.sign, Key)]
    if keys and keys[0][0] == ZERO:
        return keys
    return [(ZERO, before), *keys]
