"""What the command line or a Python caller tells a reader."""

import re
from dataclasses import dataclass, replace
from enum import Enum
from fractions import Fraction

from ..arrange.bars import with_pickup
from ..errors import MetricsplitError, Place, Source
from ..meter.parsing import parse_signatures, parse_tree
from ..meter.signature import COMMON_TIME, Meter, checked_pickup
from ..music.marks import Mark
from ..music.pitch import Key
from ..piece import ONE, ZERO, Change, Direction, MeterChange, Piece, PiecePart, Tempo
from ..text.arguments import checked, optional_text, signature_text
from ..text.numbers import Decimals, exact
from ..text.typography import plain

QUARTER_NOTE = Fraction(1, 4)
_WORDS_AND_MARK = re.compile(r"(.+?),? ([0-9./]+ ?= ?[0-9./]+|[0-9]{2,}[0-9.]*)")  # not the 1 of "Tempo 1"


class TimeUnit(Enum):
    """What the numbers of a table count, if not a note value."""

    SECONDS = "seconds"
    MILLISECONDS = "ms"
    BEATS = "beats"


Unit = Fraction | TimeUnit
UNIT_WORDS: dict[str, Unit] = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), TimeUnit.SECONDS),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), TimeUnit.MILLISECONDS),
    **dict.fromkeys(("beat", "beats"), TimeUnit.BEATS),
    **dict.fromkeys(("quarter", "quarters", "ql", "quarterlength", "crotchets"), QUARTER_NOTE),
    **dict.fromkeys(("whole", "wholes"), ONE),
}


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is given takes the place of what the file opens with."""

    meters: tuple[Meter, ...] = ()  # one, or a cycle
    pickup: Fraction | None = None
    unit: Unit | None = None
    tempo: Tempo | None = None
    encoding: str = ""
    tempo_words: str = ""  # Allegro
    key: Key | None = None
    pitches: tuple[str, ...] = ()  # dealt out in a cycle to the notes that have none; a chord is joined by "+"
    performed: bool = False  # a reader may hand over times that are not exact
    tune: int | None = None  # of a book in ABC, by the number after its X:

    @property
    def note_unit(self) -> Fraction | None:
        return self.unit if isinstance(self.unit, Fraction) else None

    @property
    def change_the_music(self) -> bool:
        return (
            bool(self.meters or self.note_unit or self.tempo or self.tempo_words or self.key or self.pitches)
            or self.pickup is not None
        )


def parse_options(
    *,
    time: str = "",
    mts: str = "",
    pickup: str = "",
    unit: str = "",
    tempo: str = "",
    encoding: str = "",
    tune: str = "",
) -> ReadOptions:
    """Each text is written as after the directive of its name. `unit` may also be one of UNIT_WORDS."""
    meters: tuple[Meter, ...] = ()
    if time:
        meters = parse_signatures(*_as_directive("time", time))
    if mts:
        meters = (parse_tree(*_as_directive("mts", mts), meters),)
    words, metronome = parse_tempo(tempo)
    return ReadOptions(meters, _pickup(pickup), _unit(unit), metronome, encoding, words, tune=_tune(tune))


def caller_options(time: object, mts: str, pickup: object, unit: object, tempo: object = None) -> ReadOptions:
    """From the arguments of a Python function, which may be numbers and pairs as well as texts."""
    return parse_options(
        time=signature_text(time),
        mts=checked(mts, str, "mts"),
        pickup=optional_text(pickup, "pickup"),
        unit=optional_text(unit, "unit"),
        tempo=optional_text(tempo, "tempo"),
    )


def _as_directive(name: str, value: str) -> tuple[str, Place]:
    """The value, and its place in a line that messages can show."""
    label = f"{name}: "
    source = plain(Source(f"<{name}>", label + " ".join(value.split())))
    return source.text.removeprefix(label).partition(" #")[0].strip(), Place(source, len(label))


def _number(text: str, place: Place) -> Fraction:
    decimals = Decimals()
    try:
        number = decimals.dotted(text.strip(), place)
    except MetricsplitError as error:
        raise error.located(place) from None
    decimals.report()
    return number


def _pickup(given: str) -> Fraction | None:
    if not given:
        return None
    text, place = _as_directive("pickup", given)
    if (length := _number(text, place)) < 0:
        raise MetricsplitError("pickup: takes one positive number", place, "Write it like 1/4.")
    return length


def _tune(given: str) -> int | None:
    if given and not re.fullmatch(r"[0-9]{1,30}", given):
        raise MetricsplitError(f"'{given[:40]}' is not the number of a tune", remedy="Give the number after its X:.")
    return int(given) if given else None


def _unit(given: str) -> Unit | None:
    if not given or given.lower() in UNIT_WORDS:
        return UNIT_WORDS.get(given.lower())
    text, place = _as_directive("unit", given)
    if (length := _number(text, place)) <= 0:
        raise MetricsplitError("unit: takes one positive number", place, "Write it like 1/4.")
    return length


def parse_tempo(given: str) -> tuple[str, Tempo | None]:
    """The words and the metronome mark of `72`, `3/8 = 60`, `Allegro` or `Allegro 1/4 = 120`."""
    given = " ".join(given.split())
    if not given:
        return "", None
    if not given[0].isalpha():
        return "", _metronome(given)
    match = _WORDS_AND_MARK.fullmatch(given[:1000])
    return (match[1], _metronome(match[2])) if match else (given, None)


def _metronome(given: str) -> Tempo:
    text, place = _as_directive("tempo", given)
    beat, equals, count = text.rpartition("=")
    try:
        tempo = Tempo(_number(beat, place) if equals else QUARTER_NOTE, exact(count.strip()))
    except MetricsplitError as error:
        raise MetricsplitError(error.problem, place, "Write a tempo like 1/4 = 72.") from None
    if tempo.beat <= 0 or tempo.per_minute <= 0:
        raise MetricsplitError("a tempo must be more than zero", place, "Write it like 1/4 = 72.")
    return tempo


def opening(options: ReadOptions) -> PiecePart:
    """A part with no voices, which has the meters, pickup and tempo of the options; 4/4 if they give none."""
    cycle = options.meters or (COMMON_TIME,)
    pickup = checked_pickup(options.pickup or ZERO, cycle[0])
    changes = (Change(ZERO, options.tempo),) if options.tempo else ()
    directions = (Direction(ZERO, Mark("tempo", options.tempo_words)),) if options.tempo_words else ()
    return PiecePart((), meters=(MeterChange(ZERO, cycle),), pickup=pickup, changes=changes, directions=directions)


def with_options(piece: Piece, options: ReadOptions) -> Piece:
    """The meter, pickup and tempo that the user gives take the place of the file's."""
    parts = [_with_bars(part, options) for part in piece.parts]
    if options.tempo_words:
        parts = [_without_opening_words(part) for part in parts]
        parts[0] = replace(parts[0], directions=(*opening(options).directions, *parts[0].directions))
    if options.tempo:
        parts = [_without_tempos(part) for part in parts]
        parts[0] = replace(parts[0], changes=(Change(ZERO, options.tempo), *parts[0].changes))
    return replace(piece, parts=tuple(parts))


def _with_bars(part: PiecePart, options: ReadOptions) -> PiecePart:
    if not options.meters:
        return part if options.pickup is None else with_pickup(part, options.pickup)
    given = opening(options)
    keeps_its_pickup = options.pickup is None and part.pickup < given.meters[0].cycle[0].length
    return replace(part, meters=given.meters, pickup=part.pickup if keeps_its_pickup else given.pickup)


def _without_opening_words(part: PiecePart) -> PiecePart:
    return replace(part, directions=tuple(each for each in part.directions if each.at or each.mark.kind != "tempo"))


def _without_tempos(part: PiecePart) -> PiecePart:
    return replace(part, changes=tuple(change for change in part.changes if not isinstance(change.sign, Tempo)))
