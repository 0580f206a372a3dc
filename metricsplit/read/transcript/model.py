"""A score as its file has it. Times are fractions of a whole note, from the start of their measure."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ...meter.signature import Meter
from ...music.instruments import NO_INSTRUMENT, Instrument
from ...music.payload import NO_PAYLOAD, Grace, Payload
from ...piece import Change, Credits, Direction, Group

Lost: TypeAlias = set[str]  # what is not carried over, in a musician's words and in the plural: "figured bass"


class Entry(NamedTuple):
    """One written note, chord or rest, at sounding pitch.

    In its payload, `tied` are the heads from which a tie starts, and `held` those at which the file says that one
    stops; a note with no pitch counts as head 0. The text of a slur's ends is any name that they share.
    """

    onset: Fraction
    duration: Fraction
    payload: Payload = NO_PAYLOAD
    voice: str = "1"
    staff: int = 0  # of its part, from 0
    rest: bool = False
    grace: Grace | None = None  # the value and slash of a grace note, whose duration is 0
    split_off: bool = False  # from the chord before it, whose staff or duration it does not share


class Measure(NamedTuple):
    """One measure of one part. Dynamics and form are among its `directions`.

    There, the text of either end of a hairpin, pedal mark or octave line is any name that they share.
    """

    label: str  # its number, for messages
    length: Fraction  # as far as anything in it reaches, or 0 if it is empty
    entries: Sequence[Entry] = ()
    meter: Meter | None = None  # the signature in force, if there is one
    changes: Sequence[Change] = ()
    directions: Sequence[Direction] = ()
    only_rests: bool = False  # it has a whole-bar rest, which lasts as long as the other parts need
    uncounted: bool = False  # the file says that it is no full bar
    runs_on: bool = False  # no bar line is drawn after it


class TranscribedPart(NamedTuple):
    measures: Sequence[Measure]
    name: str = ""
    short: str = ""
    instrument: Instrument = NO_INSTRUMENT
    group: Group | None = None
    staves: int = 1  # at least; notes may name more


class Transcript(NamedTuple):
    parts: Sequence[TranscribedPart]
    title: str = ""
    credits: Credits = Credits()
