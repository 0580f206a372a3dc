"""The notes that the rows of a table stand for."""

import unicodedata
from fractions import Fraction

from ...errors import MetricsplitError
from ...music.payload import Payload
from ...music.pitch import Chord
from ...piece import ZERO
from ...text import limits
from ...timing.notes import TimedNote
from . import cells
from .columns import TIMING, Cell, Column
from .pitches import chords_in
from .words import Dynamics, lyrics_of


def notes_by_part(
    table: dict[str, Column], numbers: dict[str, list[Fraction | None]], in_seconds: bool, lost: set[str]
) -> tuple[dict[str, list[TimedNote]], Fraction]:
    """The notes of each part, and where the last row ends."""
    leading = "onset" if "onset" in numbers else "duration"
    parts: dict[str, list[TimedNote]] = {}
    lines: dict[tuple[str, str], _VoiceRows] = {}
    name, end = "", ZERO
    has_decimal_commas = any(cells.decimal_mark(table[role].cells) == "," for role in numbers)
    chords = chords_in(table["pitch"], has_decimal_commas) if "pitch" in table else []
    for index, cell in enumerate(table[leading].cells):
        row = {role: column.cells[index] for role, column in table.items()}
        if not any(each.text for each in row.values()):
            continue
        onset, duration, stop = (numbers[role][index] if role in numbers else None for role in TIMING)
        name, voice = _text(row, "part") or name, _text(row, "voice")
        if (name, voice) not in lines:
            lines[name, voice] = _VoiceRows(len(lines) if voice else None, Dynamics(lost))
        line, pitches = lines[name, voice], chords[index] if chords else ()
        rest = pitches is None or ("rest" in row and cells.is_rest(row["rest"])) or (duration or 0) < 0
        with cells.reading(cell):
            if numbers[leading][index] is None:
                raise MetricsplitError(f"this row has no {leading}", remedy="Fill it in, or remove the row.")
            start = line.now if onset is None else onset
            limits.SUM_BITS.check(start.denominator.bit_length())
            if start < 0 and not in_seconds:
                raise MetricsplitError("an onset cannot be negative", remedy="Start at 0, and give --pickup.")
            if stop is not None and stop < start:
                raise MetricsplitError("this note ends before it starts", remedy="Correct its onset or its end.")
            if onset is None and not duration:
                raise MetricsplitError("this note takes no time", remedy="Remove the row, or give it a duration.")
        payload = None
        if not rest:
            payload = Payload(pitches or (), line.dynamics.marks(_text(row, "dynamic")), lyrics_of(_text(row, "lyric")))
        elif _text(row, "dynamic") or lyrics_of(_text(row, "lyric")):
            lost.add("dynamics and lyrics on rests")
        line.add(start, start + abs(duration) if duration else stop or start, payload)
        parts.setdefault(name, [])
        end = max(end, line.now)
    for (name, _), line in lines.items():
        parts[name] += line.notes()
    return parts if any(parts.values()) or (end and not in_seconds) else {}, end


def _text(row: dict[str, Cell], role: str) -> str:
    """An accent may be saved as part of its letter or after it, and is the same."""
    return unicodedata.normalize("NFC", row[role].text) if role in row else ""


class _VoiceRows:
    """The rows of one voice of one part."""

    def __init__(self, number: int | None, dynamics: Dynamics) -> None:
        self.now, self.dynamics = ZERO, dynamics
        self._number = number
        self._rows: list[tuple[Fraction, Fraction, Payload | None]] = []

    def add(self, start: Fraction, end: Fraction, payload: Payload | None) -> None:
        """A rest has no payload."""
        self._rows.append((start, end, payload))
        self.now = end

    def notes(self) -> list[TimedNote]:
        """A note without a pitch repeats the one before, and one without an end stops at a rest."""
        notes: list[TimedNote] = []
        before: Chord = ()
        latest: list[int] = []  # the notes of the last onset
        for start, end, payload in sorted(self._rows, key=lambda row: row[0]):
            if payload is None:
                for index in latest:
                    if notes[index].end == notes[index].start:
                        notes[index] = notes[index]._replace(end=start)
                latest = []
            else:
                latest = [*latest[-127:], len(notes)] if notes and notes[-1].start == start else [len(notes)]
                before = payload.pitches or before
                notes.append(TimedNote(start, end, payload._replace(pitches=before), self._number))
        return notes
