"""One voice through the engine: each slice is split and beamed, and its symbols get their ties and payloads."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from ..errors import MetricsplitError, Place
from ..meter.signature import Meter
from ..music.payload import NO_PAYLOAD
from ..piece import ZERO, Beaming, Change, Pin
from ..score import BarRest, Line, StemEnd, Symbol, symbols, timed, with_symbols
from ..style import Style
from .beam.external import with_marks, with_stems
from .beam.feather import feathered
from .beam.genuine import BAR_LINE, Joint, joints
from .beam.pipeline import grouped, stem_ends
from .beam.shifted import rejoined
from .slices import Slice
from .split.bar import Spelling, split
from .split.rhythm import Rhythm


class Draft(NamedTuple):
    """What follows from a bar's meter, rhythm and style alone."""

    spelling: Spelling
    symbols: list[Symbol]
    genuine: list[Joint]
    stems: list[StemEnd]


class Written(NamedTuple):
    cut: Slice
    line: Line
    shift: Fraction = ZERO


class Wishes(NamedTuple):
    """What the user asked of one voice, beyond the style."""

    place: Callable[[int], Place | None] = lambda event: None
    pins: Mapping[int, Change] = {}  # by bar number
    beamings: Sequence[tuple[Fraction, Fraction, Beaming]] = ()  # from when, and the time of one of its bar lines
    stems: str = ""  # write only the notes with these stems


class _Open(NamedTuple):
    """A bar whose beams are not settled, because a beam may reach into the next one."""

    cut: Slice
    draft: Draft
    symbols: list[Symbol]
    joints: list[Joint]


def draft_of(spelling: Spelling, rhythm: Rhythm, style: Style) -> Draft:
    flat = list(symbols(spelling.items))
    start = Fraction(rhythm.points[1], rhythm.resolution) if rhythm.lead else ZERO
    genuine = joints(spelling.tree, spelling.items, start, style.additional_short_towards_complement)
    return Draft(spelling, flat, genuine, stem_ends(flat, grouped(genuine, flat, style), style))


@lru_cache(maxsize=4096)
def _draft(meter: Meter, rhythm: Rhythm, style: Style) -> Draft:
    return draft_of(split(meter, rhythm, style), rhythm, style)


def dressed(draft: Draft, cut: Slice) -> list[Symbol]:
    """The draft's symbols with their stems, their ties and their share of each payload."""
    events = draft.spelling.events
    result = []
    for index, (symbol, event, stem) in enumerate(zip(draft.symbols, events, draft.stems, strict=True)):
        held = events[index - 1] == event if index else cut.held_in
        goes_on = events[index + 1] == event if index + 1 < len(events) else cut.held_out
        payload, rest = cut.payloads[event], symbol.rest
        if payload is not NO_PAYLOAD and (held or goes_on):
            payload = payload.share(not held, not goes_on)
        result.append(Symbol(symbol.log, symbol.dots, rest, goes_on and not rest, held and not rest, stem, payload))
    return result


def lines(slices: Iterable[Slice], style: Style, wishes: Wishes) -> Iterator[Written]:
    chain: list[_Open] = []
    for cut in slices:
        span, rhythm = cut.span, cut.rhythm
        if rhythm.rests == (True,) and span.number not in wishes.pins and cut.payloads[0].beam != "join":
            yield from _settled(chain, style, wishes)
            payload = cut.payloads[0].share(not cut.held_in, not cut.held_out)
            yield Written(cut, (BarRest(span.length, payload),))
            continue
        draft = _located_draft(cut, style, wishes)
        flat = dressed(draft, cut)
        if (
            chain
            or wishes.beamings
            or wishes.stems
            or any(each.beam or each.pace or each.stem for each in cut.payloads)
        ):
            chain.append(_Open(cut, draft, flat, _joints(draft, cut, style, wishes)))
            if flat[-1].payload.beam != "join" and not chain[-1].joints[-1].level:
                yield from _settled(chain, style, wishes)
        else:
            yield Written(cut, with_symbols(draft.spelling.items, iter(flat)), draft.spelling.shift)
    yield from _settled(chain, style, wishes)


def _located_draft(cut: Slice, style: Style, wishes: Wishes) -> Draft:
    pin = wishes.pins.get(cut.span.number)
    try:
        if pin and isinstance(pin.sign, Pin):
            from .split.pin import pinned

            return draft_of(pinned(pin.sign.notation, cut.span.meter, cut.rhythm, style), cut.rhythm, style)
        return _draft(cut.span.meter, cut.rhythm, style)
    except MetricsplitError as error:
        place = pin.place if pin else wishes.place(cut.sources[0])
        raise error.located(place, prefix=f"bar {cut.span.number}: ") from None


def _joints(draft: Draft, cut: Slice, style: Style, wishes: Wishes) -> list[Joint]:
    span = cut.span
    active = [(origin, beaming) for at, origin, beaming in wishes.beamings if at <= span.start]
    if not active:
        return draft.genuine
    origin, beaming = active[-1]
    if not beaming.meter and not beaming.shift:
        return draft.genuine
    start = (span.start - origin if beaming.meter else span.lead) - beaming.shift
    times = list(accumulate((length for _, length in timed(draft.spelling.items)), initial=start))
    return rejoined(draft.genuine, times, beaming.meter or span.meter, style.additional_short_towards_complement)


def _settled(chain: list[_Open], style: Style, wishes: Wishes) -> Iterator[Written]:
    """Beams the bars of the chain as one, and empties it."""
    if not chain:
        return
    flat = [symbol for bar in chain for symbol in bar.symbols]
    sources = [bar.cut.sources[event] for bar in chain for event in bar.draft.spelling.events]

    def place(symbol: int) -> Place | None:
        return wishes.place(sources[symbol])

    # The later bar has the say on the joint at a bar line, since its beaming may be a new one.
    all_joints = [BAR_LINE, *[joint for bar in chain for joint in bar.joints[:-1]][1:], BAR_LINE]
    all_joints = with_marks(grouped(all_joints, flat, style), flat, place)
    if wishes.stems:
        flat = [_if_stems_are(wishes.stems, symbol) for symbol in flat]
    stems = stem_ends(flat, all_joints, style)
    flat = [symbol._replace(stem=stem) for symbol, stem in zip(flat, stems, strict=True)]
    beamed = iter(feathered(with_stems(flat), place))
    for bar in chain:
        yield Written(bar.cut, with_symbols(bar.draft.spelling.items, beamed), bar.draft.spelling.shift)
    chain.clear()


def _if_stems_are(direction: str, symbol: Symbol) -> Symbol:
    """The other voice's notes stand in for this voice's rests. Real rests, and free stems, go with the upper voice."""
    if (symbol.payload.stem or "up") == direction:
        return symbol
    return Symbol(symbol.log, symbol.dots, rest=True, hidden=True)
