"""The Piece: what sounds. Times are fractions of a whole note, written values of the part, from its start."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .errors import Place, Source
from .meter.signature import COMMON_TIME, Meter
from .music.instruments import NO_INSTRUMENT, Instrument
from .music.marks import Mark
from .music.payload import NO_PAYLOAD, Payload
from .music.pitch import Clef, Key

ZERO = Fraction(0)
ONE = Fraction(1)


class Event(NamedTuple):
    duration: Fraction
    rest: bool = False
    payload: Payload = NO_PAYLOAD


class Tempo(NamedTuple):
    """`per_minute` beats of length `beat`, measured on the common time line."""

    beat: Fraction
    per_minute: Fraction

    @property
    def shown(self) -> bool:
        return not isinstance(self, HiddenTempo)

    def shown_if(self, condition: bool) -> "Tempo":
        return Tempo(*self) if condition else HiddenTempo(*self)


class HiddenTempo(Tempo):
    """One that is played and not printed, like a step of a ritardando. Programs rely on a tempo being a pair."""

    __slots__ = ()


class Beaming(NamedTuple):
    """From here on, beam by bars of `meter` that start `shift` later. With no meter, by the printed one."""

    meter: Meter | None = None
    shift: Fraction = ZERO
    voice: int | None = None  # from 0; None for all


class Pin(NamedTuple):
    """The spelling, in text notation, that one voice (from 0) must have in this bar."""

    voice: int
    notation: str


Sign = Clef | Key | Tempo | Beaming | Pin


@dataclass(frozen=True, slots=True)
class Change:
    """A sign that holds from `at` on. A clef or key with a `staff` (from 0) is for that one of its part alone.

    With none, a key is for all its staves, and a clef for the first. A written key keeps its `sounding` one where the
    transposition does not lead back there: B major is Ab major on an alto saxophone, and so is Cb major.
    """

    at: Fraction
    sign: Sign
    place: Place | None = field(default=None, compare=False, repr=False)
    staff: int | None = None
    sounding: Key | None = None


@dataclass(frozen=True, slots=True)
class Direction:
    """A mark with a time of its own, which may fall inside a held note. `staff` counts from 0 within its part."""

    at: Fraction
    mark: Mark
    staff: int = 0
    place: Place | None = field(default=None, compare=False, repr=False)


class AutoScale(NamedTuple):
    """The ratio that makes a part's bars coincide with those of the part with this index."""

    reference: int


@dataclass(frozen=True, slots=True)
class MeterChange:
    """From the bar line `at`, the bars go round `cycle`, and a written value lasts `scale` times as long.

    With a `length`, the first of them is shorter or longer than its signature says, as before a repeat sign or in a
    cadenza. A short one lacks its end or, as an `upbeat`, its beginning.
    """

    at: Fraction = ZERO
    cycle: tuple[Meter, ...] = (COMMON_TIME,)
    scale: Fraction | AutoScale = ONE
    place: Place | None = field(default=None, compare=False, repr=False)
    length: Fraction | None = None
    upbeat: bool = False


@dataclass(frozen=True, slots=True)
class Voice:
    """`staff` is its own one among its part's, from 0. A note's payload may name another."""

    events: tuple[Event, ...]
    offsets: Sequence[int] = field(default=(), compare=False, repr=False)  # of each event in the piece's source
    staff: int = 0


class Group(NamedTuple):
    """Neighbouring parts of one group stand under a bracket. `number` tells groups of the same name apart."""

    name: str = ""
    number: int = 1


@dataclass(frozen=True, slots=True)
class PiecePart:
    """One instrument, on one or more staves. Pitches, keys and chord symbols are the sounding ones.

    `meters` starts at time 0; `meters`, `changes` and `directions` are in order of time. A mark that stands in time
    may also ride on a note's payload, and then has the time of that note. Form need only be given in one part.
    """

    voices: tuple[Voice, ...]
    name: str = ""
    meters: tuple[MeterChange, ...] = (MeterChange(),)
    pickup: Fraction = ZERO
    changes: tuple[Change, ...] = ()
    directions: tuple[Direction, ...] = ()
    short: str = ""  # its name on later systems
    instrument: Instrument = NO_INSTRUMENT
    group: Group | None = None

    @property
    def staff_count(self) -> int:
        """A staff on which nothing is played has a voice with no events."""
        return 1 + max((voice.staff for voice in self.voices), default=0)


class Credits(NamedTuple):
    """What stands on the first page beside the title."""

    subtitle: str = ""
    composer: str = ""
    lyricist: str = ""
    arranger: str = ""
    copyright: str = ""


@dataclass(frozen=True, slots=True)
class Piece:
    """`style` and `settings` are the file's own choice of preset and of parameters (name and value as text)."""

    parts: tuple[PiecePart, ...]
    title: str = ""
    style: str = ""
    settings: tuple[tuple[str, str], ...] = ()
    source: Source | None = field(default=None, compare=False, repr=False)
    credits: Credits = field(default_factory=Credits)
