"""Notes, rests and parts, for programs that build music. They are plain values; `notate` reads them."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from itertools import islice
from typing import Any

from .text import limits
from .text.arguments import Number, checked, is_collection, number_text, signature_text, whole_number, wrong_type

Pitches = Number | Iterable[Number]
Signature = str | Iterable[Any]


@dataclass(frozen=True)
class Note:
    """A note or chord. A pitch is a name (`"F#4"`, `"Ct4"`, `"sn"`) or a MIDI number, and a chord a list of them.

    `marks` are written as after `!` in a rhythm file. `lyric` is a syllable, or one for each verse. With no `onset`,
    the note follows the one before it in its `voice`. Voices and staves count from 1 within their part.
    """

    duration: Number
    pitch: Pitches | None = None
    _: KW_ONLY
    marks: Iterable[str] = ()
    lyric: str | Iterable[str] = ()
    graces: Iterable[Pitches] = ()
    onset: Number | None = None
    voice: int | None = None
    staff: int | None = None

    def __post_init__(self) -> None:
        _settle_place(self)
        if self.pitch is not None:
            object.__setattr__(self, "pitch", _chord(self.pitch))
        if not is_collection(self.graces):
            raise wrong_type("graces", "a list of pitches", self.graces)
        object.__setattr__(self, "graces", tuple(map(_chord, self.graces)))
        if not isinstance(self.lyric, str):
            object.__setattr__(self, "lyric", _texts(self.lyric, "lyric"))


@dataclass(frozen=True)
class Rest:
    duration: Number
    _: KW_ONLY
    marks: Iterable[str] = ()
    onset: Number | None = None
    voice: int | None = None
    staff: int | None = None

    def __post_init__(self) -> None:
        _settle_place(self)


@dataclass(frozen=True)
class Part:
    """One instrument and what it plays. Each keyword is written as the rhythm file's directive of its name."""

    name: str
    notes: Iterable[Note | Rest | Number]
    _: KW_ONLY
    instrument: str = ""
    short: str = ""
    group: str = ""
    transposition: str = ""
    clef: str = ""
    key: str = ""
    time: Signature = ""
    scale: Number = 1

    def __post_init__(self) -> None:
        for name in ("name", "instrument", "short", "group", "transposition", "clef", "key"):
            checked(getattr(self, name), str, f"a part's {name}")
        if not is_collection(self.notes):
            raise wrong_type("a part's notes", "a list", self.notes)
        notes = tuple(islice(self.notes, limits.EVENTS.most + 1))
        limits.EVENTS.check(len(notes), remedy="For an endless rhythm, use iter_bars.")
        for note in notes:
            if not isinstance(note, Note | Rest):
                number_text(note, "a duration that is no Note or Rest")
        number_text(self.scale, "a scale")
        object.__setattr__(self, "notes", notes)
        object.__setattr__(self, "time", signature_text(self.time))


def _settle_place(note: Note | Rest) -> None:
    """Checks what notes and rests share, and makes its lists tuples."""
    number_text(note.duration, "a duration")
    if note.onset is not None:
        number_text(note.onset, "an onset")
    for name in ("voice", "staff"):
        if getattr(note, name) is not None:
            object.__setattr__(note, name, whole_number(getattr(note, name), f"a {name}"))
    object.__setattr__(note, "marks", (note.marks,) if isinstance(note.marks, str) else _texts(note.marks, "marks"))


def _texts(values: object, what: str) -> tuple[str, ...]:
    if not is_collection(values):
        raise wrong_type(what, "a text or a list of texts", values)
    return tuple(checked(value, str, f"each of {what}") for value in values)


def _chord(pitches: Any) -> Any:
    chord = tuple(pitches) if is_collection(pitches) else (pitches,)
    for pitch in chord:
        number_text(pitch, "a pitch")
    return chord if is_collection(pitches) else pitches
