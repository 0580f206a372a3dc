"""From a Score back to the Piece that it spells."""

from dataclasses import replace

from ..piece import ZERO, Event, MeterChange, Piece, PiecePart, Voice
from ..score import Bar, Line, Score, Staff, symbols, with_symbols
from ..timing.timeline import voice_events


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
    return Piece(tuple(_part(unsplit(staff)) for staff in score.staves), score.title, score.style, score.settings)


def _part(staff: Staff) -> PiecePart:
    voices = tuple(
        Voice(tuple(Event(event.written, event.rest, event.payload) for event in voice_events(staff, voice)))
        for voice in range(len(staff.bars[0].voices))
    )
    meters: list[MeterChange] = []
    changes = []
    start = ZERO
    for bar in staff.bars:
        if not meters or (meters[-1].cycle, meters[-1].scale) != ((bar.meter,), bar.scale):
            meters.append(MeterChange(start, (bar.meter,), bar.scale))
        changes += [replace(change, at=start + change.at) for change in bar.changes]
        start += bar.length
    pickup = staff.bars[0].length if staff.bars[0].number == 0 else ZERO
    return PiecePart(voices, staff.name, tuple(meters), pickup, tuple(changes))
