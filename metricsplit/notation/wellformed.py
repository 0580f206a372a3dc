"""What every Score satisfies, and exporters rely on."""

from collections.abc import Iterator

from ..errors import MetricsplitError
from ..music.marks import LINE_STOPS, Goes, Mark
from ..score import BARE_STEM, Bar, BarRest, Score, ScorePart, Staff, Symbol, symbols, timed
from ..timing.timeline import bar_lines


def check_score(score: Score) -> None:
    if len({bar_lines(staff.bars)[-1] for staff in score.staves}) != 1:
        raise MetricsplitError("the staves do not end together")
    for part in score.parts:
        _check_part(part)
    for staff in score.staves:
        for bar, problem in _problems(staff):
            raise MetricsplitError(f"bar {bar.number}: {problem}")


def _check_part(part: ScorePart) -> None:
    for index, staff in enumerate(part.staves):
        if staff.index != index or bar_lines(staff.bars) != bar_lines(part.staves[0].bars):
            raise MetricsplitError("the staves of a part are out of order, or differ in their bars")
        for bar in staff.bars:
            for payload in (item.payload for line in bar.voices for item, _ in timed(line)):
                lowest = max(payload.named_staves, default=0)
                if lowest >= len(part.staves) or any(each.goes is Goes.IN_TIME for each in payload.marks):
                    raise MetricsplitError(f"bar {bar.number}: a note has a staff or a mark that it cannot have")


def _problems(staff: Staff) -> Iterator[tuple[Bar, str]]:
    """Each bar by itself, then each voice from symbol to symbol."""
    count, number = len(staff.bars[0].voices), 0
    if staff.places and (staff.pitched or len(staff.places) != count):
        yield staff.bars[0], "the places of its voices do not suit the staff"
    for bar in staff.bars:
        if not bar.upbeat:
            number += 1
        if bar.number != number:
            yield bar, "it is numbered out of order"
        if bar.upbeat and bar.length >= bar.meter.length:
            yield bar, f"an upbeat lasts {bar.length} in {bar.meter}"
        if any(each.at > bar.length or not _stands_in_time(each.mark) for each in bar.directions):
            yield bar, "a direction lies outside it, or belongs on a note"
        if not count or len(bar.voices) != count or len(bar.stems) != count:
            yield bar, "its number of voices is wrong"
        if any(change.at >= bar.length for change in bar.changes):
            yield bar, "a change lies outside it"
        for line in bar.voices:
            if (length := sum(item.length for item in line)) != bar.length:
                yield bar, f"a voice adds up to {length}, not {bar.length}"
            if any(isinstance(item, BarRest) for item in line) and (len(line) > 1 or bar.upbeat):
                yield bar, "a whole-bar rest does not fill it"
    yield from _problems_of_lines(staff)
    for voice in range(count):
        yield from _problems_between_symbols(staff, voice)


def _stands_in_time(mark: Mark) -> bool:
    return mark.goes is Goes.IN_TIME or mark.kind == "dynamic"


def _problems_of_lines(staff: Staff) -> Iterator[tuple[Bar, str]]:
    """Hairpins, pedal marks, octave lines and endings start and stop in turn."""
    opened: set[str] = set()
    for bar in staff.bars:
        for mark in (each.mark for each in bar.directions if each.mark.family in (*LINE_STOPS, "ending")):
            if mark.closes != (mark.family in opened):
                yield bar, f"the {mark.kind} has only one end"
            opened ^= {mark.family}
    for family in sorted(opened):
        yield staff.bars[-1], f"the {family} has only one end"


def _problems_between_symbols(staff: Staff, voice: int) -> Iterator[tuple[Bar, str]]:
    silence = Symbol(0, rest=True)
    before, beams = silence, 0
    # A silence after the last bar shows up whatever is still open.
    for bar, line in [*((bar, bar.voices[voice]) for bar in staff.bars), (staff.bars[-1], ())]:
        for symbol in list(symbols(line)) or [silence]:
            if not _ties_meet(before, symbol):
                yield bar, "a tie has only one end"
            if not _pitches_suit(symbol, staff):
                yield bar, "a symbol's pitches do not suit it"
            if not _stands_outside_beaming(symbol, beams):
                if not _stem_states_value(symbol):
                    yield bar, "a stem does not state its value"
                if symbol.stem.left_beams != beams:
                    yield bar, "a beam has only one end"
                beams = symbol.stem.right_beams
            before = symbol


def _ties_meet(before: Symbol, symbol: Symbol) -> bool:
    """In `4~ 8`, both notes know of the tie. A rest has none."""
    if symbol.rest and (symbol.tie or symbol.continued):
        return False
    return before.tie == symbol.continued and len(before.payload.tied) == len(symbol.payload.held)


def _pitches_suit(symbol: Symbol, staff: Staff) -> bool:
    """The notes of a pitched staff have pitches, and nothing else has. No note is hidden."""
    if symbol.rest:
        return not symbol.payload.pitches
    return not symbol.hidden and bool(symbol.payload.pitches) == staff.pitched


def _stands_outside_beaming(symbol: Symbol, open_beams: int) -> bool:
    """A rest with no stemlet. A beam may pass over it if it is short: `[8 r8 8]`, but not `[8 r4 8]`."""
    if not symbol.rest or symbol.stem != BARE_STEM:
        return False
    return _flags(symbol) > 0 or not open_beams


def _stem_states_value(symbol: Symbol) -> bool:
    """A `16` has two flags, or else two beams and beamlets on its fuller side."""
    stem = symbol.stem
    if stem.flags and (stem.left or stem.right):
        return False
    return max(stem.flags, stem.left, stem.right) == _flags(symbol)


def _flags(symbol: Symbol) -> int:
    return max(0, symbol.log - 2)
