"""Beams that follow the user's wishes: marks, `beams:` lines, stem directions and tempo curves.

A wish can carry a beam over a bar line, as in `1/8 = | 1/8`. So bars wait in a chain until no beam leaves the last of
them, and are then beamed as one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..errors import Place
from ..piece import Beaming, Change
from ..score import Symbol, timed
from ..style import Style
from .beam.external import with_marks, with_stems
from .beam.feather import feathered
from .beam.genuine import BAR_LINE, Joint
from .beam.pipeline import grouped, stem_ends
from .beam.shifted import rejoined
from .drafts import Draft, dressed
from .slices import Slice


class BeamingWish(NamedTuple):
    since: Fraction
    origin: Fraction  # a bar line of the meter that it asks for
    beaming: Beaming


class Wishes(NamedTuple):
    """What the user asked of one voice, beyond the style."""

    place: Callable[[int], Place | None] = lambda event: None
    pins: Mapping[Fraction, Change] = {}  # by the start of their bar
    beamings: Sequence[BeamingWish] = ()
    stems: str = ""  # write only the notes with these stems

    def concern_beams_of(self, cut: Slice) -> bool:
        return bool(self.beamings or self.stems) or any(each.beam or each.pace or each.stem for each in cut.payloads)


class ChainedBar(NamedTuple):
    cut: Slice
    draft: Draft
    symbols: list[Symbol]
    joints: list[Joint]

    @property
    def ends_the_chain(self) -> bool:
        """No mark joins its last note to the next, and its bar line is also one of the meter that it is beamed by."""
        return self.symbols[-1].payload.beam != "join" and self.joints[-1].level == 0


def chained(cut: Slice, draft: Draft, style: Style, wishes: Wishes) -> ChainedBar:
    return ChainedBar(cut, draft, dressed(draft, cut), _joints(draft, cut, style, wishes))


def _joints(draft: Draft, cut: Slice, style: Style, wishes: Wishes) -> list[Joint]:
    """Under `beams: 6/8`, six eighths of 3/4 get the joints of 6/8, and so two beams of three."""
    span = cut.span
    wish = next((each for each in reversed(wishes.beamings) if each.since <= span.start), None)
    if not wish or not (wish.beaming.meter or wish.beaming.shift):
        return draft.genuine
    if wish.beaming.meter:
        meter, start = wish.beaming.meter, span.start - wish.origin
    else:
        meter, start = span.meter, span.lead
    lengths = (length for _, length in timed(draft.spelling.items))
    times = list(accumulate(lengths, initial=start - wish.beaming.shift))
    return rejoined(draft.genuine, times, meter, style.additional_short_towards_complement)


def beamed_as_one(chain: Sequence[ChainedBar], style: Style, wishes: Wishes) -> Iterator[Symbol]:
    """The symbols of all these bars, with their final stems."""
    flat = [symbol for bar in chain for symbol in bar.symbols]
    sources = [bar.cut.sources[event] for bar in chain for event in bar.draft.spelling.events]

    def place(symbol: int) -> Place | None:
        return wishes.place(sources[symbol])

    # The later bar has the say on the joint at a bar line, since its beaming may be a new one.
    _, *inner = (joint for bar in chain for joint in bar.joints[:-1])
    all_joints = with_marks(grouped([BAR_LINE, *inner, BAR_LINE], flat, style), flat, place)
    if wishes.stems:
        flat = [_if_stems_are(wishes.stems, symbol) for symbol in flat]
    stems = stem_ends(flat, all_joints, style)
    flat = [symbol._replace(stem=stem) for symbol, stem in zip(flat, stems, strict=True)]
    return iter(feathered(with_stems(flat), place))


def _if_stems_are(direction: str, symbol: Symbol) -> Symbol:
    """The other voice's notes stand in for this voice's rests. Real rests, and free stems, go with the upper voice."""
    if (symbol.payload.stem or "up") == direction:
        return symbol
    return Symbol(symbol.log, symbol.dots, rest=True, hidden=True)
