"""The Piece: what sounds. Times are fractions of a whole note, written values of the part, from its start."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .errors import Place, Source
from .meter.signature import COMMON_TIME, Meter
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
    at: Fraction
    sign: Sign
    place: Place | None = field(default=None, compare=False, repr=False)


class AutoScale(NamedTuple):
    """The ratio that makes a part's bars coincide with those of the part with this index."""

    reference: int


@dataclass(frozen=True, slots=True)
class MeterChange:
    """From the bar line `at`, the bars go round `cycle`, and a written value lasts `scale` times as long."""

    at: Fraction = ZERO
    cycle: tuple[Meter, ...] = (COMMON_TIME,)
    scale: Fraction | AutoScale = ONE
    place: Place | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Voice:
    events: tuple[Event, ...]
    offsets: Sequence[int] = field(default=(), compare=False, repr=False)  # of each event in the piece's source


@dataclass(frozen=True, slots=True)
class PiecePart:
    """One staff. `meters` starts at time 0; `meters` and `changes` are in order of time."""

    voices: tuple[Voice, ...]
    name: str = ""
    meters: tuple[MeterChange, ...] = (MeterChange(),)
    pickup: Fraction = ZERO
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True, slots=True)
class Piece:
    """`style` and `settings` are the file's own choice of preset and of parameters (name and value as text)."""

    parts: tuple[PiecePart, ...]
    title: str = ""
    style: str = ""
    settings: tuple[tuple[str, str], ...] = ()
    source: Source | None = field(default=None, compare=False, repr=False)
