"""From a Score back to the Piece that it spells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from ..music.marks import FORM
from ..music.pitch import Key
from ..piece import ZERO, Beaming, Change, Direction, Event, MeterChange, Piece, PiecePart, Pin, Sign, Voice
from ..score import Bar, Line, Score, ScorePart, Staff, symbols, with_symbols
from ..timing.timeline import voice_events
from .transposing import transposed


def unsplit(staff: Staff) -> Staff:
    """The staff as it was given: two voices that were split by stem direction are one again."""
    voice = 0
    while voice + 1 < len(staff.bars[0].voices):
        if any(_are_halves(*bar.voices[voice : voice + 2]) for bar in staff.bars):
            staff = replace(staff, bars=tuple(_rejoined(bar, voice) for bar in staff.bars))
        voice += 1
    return staff


def _are_halves(upper: Line, lower: Line) -> bool:
    highs, lows = list(symbols(upper)), list(symbols(lower))
    pairs = list(zip(highs, lows, strict=False))
    complementary = len(highs) == len(lows) and all(high.hidden != low.hidden for high, low in pairs)
    return complementary and any(high.hidden and low.payload.stem == "down" for high, low in pairs)


def _rejoined(bar: Bar, voice: int) -> Bar:
    upper, lower = bar.voices[voice : voice + 2]
    drawn = (low if high.hidden else high for high, low in zip(symbols(upper), symbols(lower), strict=False))
    voices = (*bar.voices[:voice], with_symbols(upper, drawn), *bar.voices[voice + 2 :])
    return replace(bar, voices=voices, stems=bar.stems[1:])


def piece_of(score: Score) -> Piece:
    parts = tuple(map(_part, score.parts))
    return Piece(parts, score.title, score.style, score.settings, credits=score.credits)


def _part(part: ScorePart) -> PiecePart:
    staves = [unsplit(staff) for staff in part.staves]
    first = staves[0]
    voices = tuple(
        Voice(tuple(Event(each.written, each.rest, each.payload) for each in voice_events(staff, voice)), staff=index)
        for index, staff in enumerate(staves)
        for voice in range(len(staff.bars[0].voices))
    )
    directions = sorted(_directions(staves), key=lambda direction: direction.at)
    pickup = first.bars[0].length if first.bars[0].number == 0 else ZERO
    written = PiecePart(
        voices,
        first.name,
        tuple(_meters(first)),
        pickup,
        _changes(staves),
        tuple(directions),
        first.short,
        first.instrument,
        first.group,
    )
    return transposed(written, first.transposition)


def _with_starts(staff: Staff) -> Iterator[tuple[Fraction, Bar]]:
    """In the part's own values."""
    return zip(accumulate((bar.length for bar in staff.bars), initial=ZERO), staff.bars, strict=False)


def _meters(staff: Staff) -> Iterator[MeterChange]:
    before = None
    for start, bar in _with_starts(staff):
        if _is_irregular(bar, staff):
            yield MeterChange(start, (bar.meter,), bar.scale, length=bar.length, upbeat=bar.upbeat)
        elif (bar.meter, bar.scale) != before:
            yield MeterChange(start, (bar.meter,), bar.scale)
        before = bar.meter, bar.scale


def _is_irregular(bar: Bar, staff: Staff) -> bool:
    """A part has its own way to say that it opens with a pickup, and the style says whether its last bar is filled."""
    if bar.length == bar.meter.length or (bar is staff.bars[0] and bar.number == 0):
        return False
    return bar is not staff.bars[-1] or bar.upbeat or bar.length > bar.meter.length


def _directions(staves: Sequence[Staff]) -> Iterator[Direction]:
    for index, staff in enumerate(staves):
        for start, bar in _with_starts(staff):
            for direction in bar.directions:
                if index == 0 or direction.mark.family not in FORM:
                    yield replace(direction, at=start + direction.at, staff=index)


def _changes(staves: Sequence[Staff]) -> tuple[Change, ...]:
    """A key or a beaming that all staves have is the part's. Voices count through all staves."""
    timed = [
        [replace(change, at=start + change.at) for start, bar in _with_starts(staff) for change in bar.changes]
        for staff in staves
    ]
    everywhere = {change for change in set.intersection(*map(set, timed)) if _may_hold_for_all(change.sign)}
    changes, voices_above = [], 0
    for index, (staff, own) in enumerate(zip(staves, timed, strict=True)):
        for change in own:
            if change not in everywhere:
                changes.append(_on_staff(change, index, voices_above))
            elif index == 0:
                changes.append(change)
        voices_above += len(staff.bars[0].voices)
    return tuple(sorted(changes, key=lambda change: change.at))


def _may_hold_for_all(sign: Sign) -> bool:
    return isinstance(sign, Key) or (isinstance(sign, Beaming) and sign.voice is None)


def _on_staff(change: Change, staff: int, voices_above: int) -> Change:
    sign = change.sign
    if isinstance(sign, Pin | Beaming) and sign.voice is not None:
        return replace(change, sign=sign._replace(voice=voices_above + sign.voice))
    if staff or _may_hold_for_all(sign):
        return replace(change, staff=staff)
    return change
