"""One slice, spelled and beamed by its meter, and then dressed with its ties and payloads."""

from fractions import Fraction
from functools import lru_cache
from operator import eq
from typing import NamedTuple

from ..meter.signature import Meter
from ..music.marks import HIDDEN
from ..music.payload import NO_PAYLOAD, Payload
from ..score import StemEnd, Symbol, symbols
from ..style import Style
from .beam.genuine import Joint, joints
from .beam.pipeline import grouped, stem_ends
from .graces import grace_symbols
from .slices import Slice
from .split.bar import Spelling, split
from .split.rhythm import Rhythm


class Draft(NamedTuple):
    """What follows from a bar's meter, rhythm and style alone. Equal bars share one."""

    spelling: Spelling
    symbols: list[Symbol]
    genuine: list[Joint]
    stems: list[StemEnd]


def draft_of(spelling: Spelling, rhythm: Rhythm, style: Style) -> Draft:
    flat = list(symbols(spelling.items))
    start = Fraction(rhythm.points[rhythm.lead], rhythm.resolution)
    genuine = joints(spelling.tree, spelling.items, start, style.additional_short_towards_complement)
    return Draft(spelling, flat, genuine, stem_ends(flat, grouped(genuine, flat, style), style))


@lru_cache(maxsize=4096)
def drafted(meter: Meter, rhythm: Rhythm, style: Style) -> Draft:
    return draft_of(split(meter, rhythm, style), rhythm, style)


def pinned_draft(notation: str, cut: Slice, style: Style) -> Draft:
    from .split.pin import pinned

    return draft_of(pinned(notation, cut.span.meter, cut.rhythm, style), cut.rhythm, style)


def dressed(draft: Draft, cut: Slice) -> list[Symbol]:
    """The draft's symbols with their stems, their ties and their share of each payload.

    `3/8!accent!staccato` on the last eighth of a beat is `8~ 4`, with the accent on the first and the dot on the last.
    """
    events = draft.spelling.events
    continues = [cut.held_in, *map(eq, events, events[1:]), cut.held_out]  # at each symbol's start, and at the end
    result = []
    for index, (symbol, event, stem) in enumerate(zip(draft.symbols, events, draft.stems, strict=True)):
        held, goes_on = continues[index], continues[index + 1]
        payload, rest = cut.payloads[event], symbol.rest
        written = _plain_symbol(symbol.log, symbol.dots, rest, goes_on and not rest, held and not rest, stem)
        result.append(written if payload is NO_PAYLOAD else _with_share(written, payload, not held, not goes_on))
    return result


@lru_cache(maxsize=4096)
def _plain_symbol(log: int, dots: int, rest: bool, tie: bool, continued: bool, stem: StemEnd) -> Symbol:
    """Equal symbols are one object, which saves time and much of a long score's memory."""
    return Symbol(log, dots, rest, tie, continued, stem)


def _with_share(symbol: Symbol, payload: Payload, first: bool, last: bool) -> Symbol:
    if not (first and last):
        payload = payload.share(first, last)
    log, dots, rest, tie, continued, stem = symbol[:6]
    graces = grace_symbols(payload.grace_notes, payload.pitches, rest) if payload.grace_notes else ()
    hidden = rest and HIDDEN in payload.marks
    return Symbol(log, dots, rest, tie, continued, stem, payload, hidden=hidden, graces=graces)
