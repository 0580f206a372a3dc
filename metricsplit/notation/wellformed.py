"""What every Score satisfies, and exporters rely on."""

from collections.abc import Iterator

from ..errors import MetricsplitError
from ..score import BARE_STEM, Bar, BarRest, Score, Staff, Symbol, symbols
from ..timing.timeline import bar_lines


def check_score(score: Score) -> None:
    if len({bar_lines(staff.bars)[-1] for staff in score.staves}) != 1:
        raise MetricsplitError("the staves do not end together")
    for staff in score.staves:
        for bar, problem in _problems(staff):
            raise MetricsplitError(f"bar {bar.number}: {problem}")


def _problems(staff: Staff) -> Iterator[tuple[Bar, str]]:
    """Each bar by itself, then each voice from symbol to symbol. Only a pickup and the last bar may be short."""
    count = len(staff.bars[0].voices)
    for index, bar in enumerate(staff.bars):
        may_be_short = bar.number == 0 or bar is staff.bars[-1]
        if bar.number != index + min(1, staff.bars[0].number):
            yield bar, "it is numbered out of order"
        if bar.length > bar.meter.length or (bar.length < bar.meter.length and not may_be_short):
            yield bar, f"it lasts {bar.length} in {bar.meter}"
        if not count or len(bar.voices) != count or len(bar.stems) != count:
            yield bar, "its number of voices is wrong"
        if any(change.at >= bar.length for change in bar.changes):
            yield bar, "a change lies outside it"
        for line in bar.voices:
            if (length := sum(item.length for item in line)) != bar.length:
                yield bar, f"a voice adds up to {length}, not {bar.length}"
            if any(isinstance(item, BarRest) for item in line) and (len(line) > 1 or bar.length != bar.meter.length):
                yield bar, "a whole-bar rest does not fill it"
    for voice in range(count):
        yield from _problems_between_symbols(staff, voice)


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
    return before.tie == symbol.continued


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
