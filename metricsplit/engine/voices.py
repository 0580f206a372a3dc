"""One voice, slice by slice, to the lines of its bars.

A bar takes one of three ways. If it is silent, it gets a whole-bar rest. If only its meter decides its beams, as in
most music, its draft has them already. If the user has a say in them, it goes through `wished_beams.py`.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitError
from ..music.marks import HIDDEN
from ..piece import ZERO, Pin
from ..score import BarRest, Line, Symbol, with_symbols
from ..style import Style
from .drafts import Draft, drafted, dressed, pinned_draft
from .slices import Slice
from .wished_beams import ChainedBar, Wishes, beamed_as_one, chained


class Written(NamedTuple):
    cut: Slice
    line: Line
    shift: Fraction = ZERO


def lines(slices: Iterable[Slice], style: Style, wishes: Wishes) -> Iterator[Written]:
    chain: list[ChainedBar] = []
    for cut in slices:
        if _takes_a_bar_rest(cut, wishes):
            yield from _settled(chain, style, wishes)
            chain = []
            yield _bar_rest(cut)
        elif chain or wishes.concern_beams_of(cut):
            chain.append(chained(cut, _draft(cut, style, wishes), style, wishes))
            if chain[-1].ends_the_chain:
                yield from _settled(chain, style, wishes)
                chain = []
        else:
            draft = _draft(cut, style, wishes)
            yield _written(cut, draft, iter(dressed(draft, cut)))
    yield from _settled(chain, style, wishes)


def _takes_a_bar_rest(cut: Slice, wishes: Wishes) -> bool:
    """A whole bar of silence does, unless it is pinned, or a beam or grace notes lead in. A silent pickup does not."""
    if cut.payloads[0].grace_notes and not cut.held_in:
        return False
    return cut.rhythm.rests == (True,) and cut.span.start not in wishes.pins and cut.payloads[0].beam != "join"


def _bar_rest(cut: Slice) -> Written:
    payload = cut.payloads[0].share(first=not cut.held_in, last=not cut.held_out)
    return Written(cut, (BarRest(cut.span.length, payload, hidden=HIDDEN in payload.marks),))


def _draft(cut: Slice, style: Style, wishes: Wishes) -> Draft:
    pin = wishes.pins.get(cut.span.start) if wishes.pins else None
    try:
        if pin and isinstance(pin.sign, Pin):
            return pinned_draft(pin.sign.notation, cut, style)
        return drafted(cut.span.meter, cut.rhythm, style)
    except MetricsplitError as error:
        place = pin.place if pin else wishes.place(cut.sources[0])
        raise error.located(place, prefix=f"bar {cut.span.number}: ") from None


def _written(cut: Slice, draft: Draft, finished: Iterator[Symbol]) -> Written:
    return Written(cut, with_symbols(draft.spelling.items, finished), draft.spelling.shift)


def _settled(chain: Sequence[ChainedBar], style: Style, wishes: Wishes) -> Iterator[Written]:
    if chain:
        beamed = beamed_as_one(chain, style, wishes)
        for bar in chain:
            yield _written(bar.cut, bar.draft, beamed)
