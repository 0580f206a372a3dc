"""The Score: notated rhythm. Every notational decision has been made; exporters only serialize it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, cast

from .errors import Place
from .meter.signature import Meter
from .music.instruments import NO_INSTRUMENT, Instrument
from .music.payload import NO_PAYLOAD, Payload
from .music.transposition import UNISON, Interval
from .piece import ONE, ZERO, Change, Credits, Direction, Group


class StemEnd(NamedTuple):
    """Flags, or else beams (which reach the neighbouring stem) and beamlets (which do not) on each side."""

    flags: int = 0
    left_beams: int = 0
    left_beamlets: int = 0
    right_beams: int = 0
    right_beamlets: int = 0

    @property
    def left(self) -> int:
        return self.left_beams + self.left_beamlets

    @property
    def right(self) -> int:
        return self.right_beams + self.right_beamlets


BARE_STEM = StemEnd()


class Symbol(NamedTuple):
    """A note, chord or rest. A rest has a bare stem, even under a beam, unless it carries a stemlet."""

    log: int  # the base value is 2 ** -log: -1 a breve, 0 a whole note, 3 an eighth
    dots: int = 0
    rest: bool = False
    tie: bool = False  # to the next symbol
    continued: bool = False  # tied from the symbol before
    stem: StemEnd = BARE_STEM
    payload: Payload = NO_PAYLOAD  # this symbol's share of its event's
    accidentals: tuple[int, ...] = ()  # indices of the pitches that show one
    hidden: bool = False  # a rest that takes time and is not drawn
    feather: str = ""  # "accel" or "rit", on the first stem of a beam
    graces: "tuple[Symbol, ...]" = ()  # the grace notes before it, with their values, beams and accidentals
    slashed: bool = False  # of a grace note

    @property
    def value(self) -> Fraction:
        return written_length(self.log, 0)

    @property
    def length(self) -> Fraction:
        """As written, with its dots, before any bracket applies."""
        return written_length(self.log, self.dots)

    def starts_tie(self, head: int) -> bool:
        """Is the pitch with this index tied to the next symbol, with its chord or by itself?"""
        return self.tie or head in self.payload.tied

    def ends_tie(self, head: int) -> bool:
        return self.continued or head in self.payload.held


class BarRest(NamedTuple):
    """A whole-bar rest, alone in its voice."""

    length: Fraction
    payload: Payload = NO_PAYLOAD
    hidden: bool = False


class Bracket(NamedTuple):
    """`actual` notes of the written value `unit` in the time of `normal`. It may be incomplete."""

    actual: int
    normal: int
    unit: Fraction
    items: "tuple[Symbol | Bracket, ...]"
    label: str = "number"  # "number" (5), "ratio" (5:4), or "none" when nothing is drawn

    @property
    def length(self) -> Fraction:
        """The time that it takes, in the written values around it."""
        return sum((item.length for item in self.items), ZERO) * Fraction(self.normal, self.actual)


Item = Symbol | Bracket
Line = tuple[Item | BarRest, ...]


@dataclass(frozen=True, slots=True)
class Bar:
    """One bar of one staff. Its `length` differs from its meter's in a pickup, a short bar or a cadenza.

    Repeat signs and double bars stand only between Bars, so one inside a bar makes two of it: a short one, and an
    `upbeat` of the same number. A direction that closes something at a bar line belongs to the earlier Bar.
    """

    number: int  # a pickup is bar 0
    meter: Meter
    length: Fraction
    voices: tuple[Line, ...]
    stems: tuple[str, ...] = ("",)  # for each voice "up", "down" or free, unless a payload says otherwise
    scale: Fraction = ONE  # common time per written value
    changes: tuple[Change, ...] = ()  # timed from the start of the bar
    shift: Fraction = ZERO  # the farthest that approximation moved an onset
    place: Place | None = field(default=None, compare=False, repr=False)
    directions: tuple[Direction, ...] = ()  # timed like `changes`; every line that starts also has its stop
    upbeat: bool = False  # it lacks its beginning, and is not counted


@dataclass(frozen=True, slots=True)
class Staff:
    """Every bar has the same number of voices. A staff that is not `pitched` has one line.

    Its pitches, keys and chord symbols are the written ones. Each staff has all of the form, and says of its part all
    that a Score of this staff alone would need.
    """

    name: str
    pitched: bool
    bars: tuple[Bar, ...]
    index: int = 0  # among the staves of its part
    short: str = ""
    instrument: Instrument = NO_INSTRUMENT
    transposition: Interval = UNISON  # from written to sounding: the instrument's, unless this is at concert pitch
    group: Group | None = None
    places: tuple[int, ...] = ()  # on one line, where voices share it: how many steps above it each one stands


class ScorePart(NamedTuple):
    """The staves of one instrument. Several stand under a brace."""

    staves: tuple[Staff, ...]

    @property
    def name(self) -> str:
        return self.staves[0].name

    @property
    def short(self) -> str:
        return self.staves[0].short

    @property
    def instrument(self) -> Instrument:
        return self.staves[0].instrument

    @property
    def group(self) -> Group | None:
        return self.staves[0].group


class Layout(NamedTuple):
    """The style parameters that are passed on to exporters. None leaves the engraving program's default."""

    knee_gap: float | None = None
    beam_damping: float | None = None
    stem_length: float | None = None
    beamed_stem_length: float | None = None
    min_beamed_stem_length: float | None = None
    beam_thickness: float | None = None
    nested_tuplets: bool = True
    musicxml_polymeter: str = "cut"
    paper_size: str = "a4"
    orientation: str = "portrait"
    staff_size: float | None = None
    proportional_spacing: bool = False
    multi_bar_rests: bool = False


@dataclass(frozen=True, slots=True)
class Score:
    """All staves start together and end together on the common time line."""

    staves: tuple[Staff, ...]
    title: str = ""
    layout: Layout = field(default_factory=Layout)
    style: str = ""  # what the rhythm file asked for, as in a Piece
    settings: tuple[tuple[str, str], ...] = ()
    credits: Credits = field(default_factory=Credits)

    @property
    def parts(self) -> tuple[ScorePart, ...]:
        parts: list[list[Staff]] = []
        for staff in self.staves:
            if staff.index == 0 or not parts:
                parts.append([])
            parts[-1].append(staff)
        return tuple(ScorePart(tuple(staves)) for staves in parts)

    def _repr_svg_(self) -> str | None:
        """Jupyter shows this. The picture comes from a plugin, since a Score knows no exporter."""
        from importlib.metadata import entry_points

        svg: str | None = entry_points(group="metricsplit.notebook")["svg"].load()(self)
        return svg


@lru_cache(maxsize=1024)
def written_length(log: int, dots: int) -> Fraction:
    return Fraction(2) ** -log * (2 - Fraction(1, 2**dots))


def symbols(items: Iterable[Item | BarRest]) -> Iterator[Symbol]:
    """The symbols of a line in order, whatever brackets they are in."""
    for item in items:
        if isinstance(item, Symbol):
            yield item
        elif isinstance(item, Bracket):
            yield from symbols(item.items)


def timed(items: Iterable[Item | BarRest], factor: Fraction = ONE) -> Iterator[tuple[Symbol | BarRest, Fraction]]:
    """Each symbol of a line with the time that it takes once its brackets, and `factor`, apply."""
    for item in items:
        if isinstance(item, Bracket):
            yield from timed(item.items, factor * item.normal / item.actual)
        else:
            yield item, item.length * factor


def with_symbols(line: Line, replacements: Iterator[Symbol]) -> Line:
    """The same brackets around other symbols."""
    return line if isinstance(line[0], BarRest) else _replaced(cast("tuple[Item, ...]", line), replacements)


def _replaced(items: Iterable[Item], replacements: Iterator[Symbol]) -> tuple[Item, ...]:
    return tuple(
        [
            next(replacements)
            if isinstance(item, Symbol)
            else Bracket(item.actual, item.normal, item.unit, _replaced(item.items, replacements), item.label)
            for item in items
        ]
    )
