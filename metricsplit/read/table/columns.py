"""What the name of a column says: its role, and the unit of its numbers."""

import re
from typing import NamedTuple

from ...errors import Place
from ..options import UNIT_WORDS, TimeUnit, Unit

ROLES = {
    **dict.fromkeys(("onset", "onsets", "start", "starts", "begin", "time", "times", "timestamp", "position"), "onset"),
    **dict.fromkeys(("duration", "durations", "dur", "length", "len", "ioi", "quarterlength"), "duration"),
    **dict.fromkeys(("end", "ends", "stop", "release"), "end"),
    **dict.fromkeys(("offset", "offsets"), "offset"),  # the end beside an onset; otherwise, as in music21, the onset
    **dict.fromkeys(("pitch", "pitches", "midi", "midinote", "notenumber"), "pitch"),
    **dict.fromkeys(("rest", "rests", "pause"), "rest"),
    **dict.fromkeys(("part", "instrument", "track", "staff"), "part"),
    **dict.fromkeys(("midicent", "midicents"), "midicents"),  # a pitch, unless another column is
    **dict.fromkeys(("dynamic", "dynamics", "dyn"), "dynamic"),
    **dict.fromkeys(("lyric", "lyrics", "syllable", "syllables"), "lyric"),
    "note": "note",  # a pitch, unless another column is
    "voice": "voice",
}
TIMING = ("onset", "duration", "end")
FREE_TEXT = ("part", "voice", "lyric")
_FILLERS = {"in", "is", "of", "name", "number", "notes", "value"}


class Cell(NamedTuple):
    text: str
    place: Place | None = None
    row: int = 0  # from 1, where there is no place


class Column(NamedTuple):
    role: str  # empty if it is ignored
    unit: Unit | None
    cells: list[Cell]
    name: str = ""


def column_named(name: str, cells: list[Cell]) -> Column:
    return Column(*(heading(name) or ("", None)), cells, name)


def heading(name: str) -> tuple[str, Unit | None] | None:
    """The role and unit of a name such as 'Onset (ms)', 'duration_beats', 'startTime' or 'seconds'."""
    words = re.findall(
        r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name[:100]).lower().replace("midi cents", "midicents")
    )
    if not all(word in ROLES or word in UNIT_WORDS or word in _FILLERS for word in words):
        return None
    unit = next((UNIT_WORDS[word] for word in words if word in UNIT_WORDS), None)
    if "midicents" in map(ROLES.get, words):
        return "midicents", None
    roles = [ROLES[word] for word in sorted(words, key=("time", "note").__contains__) if word in ROLES]
    if not roles and isinstance(unit, TimeUnit):
        return "clock", unit  # the onset, unless another column is
    return (roles[0], unit) if roles else None


def is_timing(name: str) -> bool:
    return (heading(name) or ("",))[0] in ("onset", "duration", "offset", "clock")
