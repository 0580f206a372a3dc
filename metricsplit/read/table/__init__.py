"""Tables of notes, and bare lists of times: a Piece if they are in note values, and a Performance if in seconds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...arrange.lengths import with_ends
from ...arrange.voices import filled
from ...errors import MetricsplitError, Place, Source, warn
from ...meter.tree import beat_lengths
from ...piece import ONE, Piece
from ...text.numbers import Decimals, exact
from ...text.numbers import intended as intended
from ...text.typography import plain
from ...timing.notes import is_detached
from ...timing.performance import Performance, opening_tempo, played_strictly
from ..measured import MeasuredDecimals, warn_of_gaps
from ..options import ReadOptions, TimeUnit, Unit, opening
from . import cells
from .columns import FREE_TEXT, TIMING, Cell, Column
from .delimited import NO_COLUMN
from .rows import notes_by_part
from .seconds import exact_piece

CLOCK_UNITS = {TimeUnit.SECONDS: ONE, TimeUnit.MILLISECONDS: Fraction(1, 1000)}
NOTE_NAME = re.compile(r"[A-Za-z][#bdt]*-?[0-9]")
NAMED_COLUMNS = 8
UNIT_REMEDY = "Name the unit in the header, as in 'onset (beats)', or give --unit seconds, ms, beats or a note value."


def read_table(columns: Sequence[Column], source: Source, options: ReadOptions) -> Piece | Performance:
    top = Place(source, 0)
    table = _by_role(columns, top, options)
    empty = Piece((opening(options),))
    units = _units(table, top, options)
    in_seconds = all(unit in CLOCK_UNITS for unit in units.values())
    decimals = MeasuredDecimals() if options.performed else Decimals()
    numbers = {role: _numbers(table[role], unit, empty, decimals) for role, unit in units.items()}
    if isinstance(decimals, MeasuredDecimals) and decimals.measured and decimals.rounded:
        numbers = {role: _numbers(table[role], unit, empty, decimals) for role, unit in units.items()}
    if any(column.role == "times" for column in columns):
        _check_rising(numbers["onset"], table["onset"].cells)
    lost: set[str] = set()
    parts, end = notes_by_part(table, numbers, in_seconds, lost)
    if not parts:
        raise MetricsplitError("this table has no notes", top, "Add a row for each note under the header.")
    if "pitch" in table and not any(NOTE_NAME.search(cell.text) for cell in table["pitch"].cells):
        parts = {name: [note._replace(numbered=True) for note in notes] for name, notes in parts.items()}
    _report(columns, table, lost)
    first = empty.parts[0]
    top_name, *other_names = parts
    frame = Piece((replace(first, name=top_name), *(replace(first, name=name, changes=()) for name in other_names)))
    if in_seconds:
        performance = Performance(frame, tuple(map(tuple, parts.values())))
        return performance if options.performed else exact_piece(performance, top)
    if isinstance(decimals, MeasuredDecimals) and decimals.measured:
        return played_strictly(frame, parts.values())
    decimals.report()
    if "onset" in table and any(map(is_detached, parts.values())):
        if options.performed:
            placed = [[note._replace(sequenced=note.start) for note in own] for own in parts.values()]
            return played_strictly(frame, placed)
        warn_of_gaps()
    return filled(frame, list(map(with_ends, frame.parts, parts.values())), end)


def _report(columns: Sequence[Column], table: dict[str, Column], lost: set[str]) -> None:
    """One warning names what is left out. A column with no name only counts the rows."""
    ignored = [f"'{column.name[:30]}'" for column in columns if column.name and _is_ignored(column, table)]
    if len(ignored) > NAMED_COLUMNS:
        ignored[NAMED_COLUMNS:] = ["and others"]
    if ignored:
        lost.add(f"the {'column' if len(ignored) == 1 else 'columns'} {', '.join(ignored)}")
    if lost:
        warn(f"not carried over: {', '.join(sorted(lost))}")


def _is_ignored(column: Column, table: dict[str, Column]) -> bool:
    """It has no role, or another has taken it, as `pitch` does from `midicents`. Times only restate each other."""
    if column.role in ("pitch", "note", "midicents"):
        return column is not table["pitch"]
    if column.role in ("rest", "dynamic", *FREE_TEXT):
        return column is not table[column.role]
    return not column.role


def _by_role(columns: Sequence[Column], top: Place, options: ReadOptions) -> dict[str, Column]:
    """Of columns with one role, that in the asked unit counts, or else one of the kind that the command needs."""
    table: dict[str, Column] = {}
    ranked = sorted(columns, key=lambda c: (c.unit != options.unit, (c.unit in CLOCK_UNITS) != options.performed))
    for column in (column for column in ranked if column.role):
        other = table.setdefault(column.role, column)
        rivals = other is not column and other.unit == column.unit and column.role in TIMING
        if rivals and [cell.text for cell in column.cells] != [cell.text for cell in other.cells]:
            raise MetricsplitError(f"two columns give the {column.role}", top, "Remove or rename one of them.")
    stand_ins = {"times": "onset", "offset": "end" if "onset" in table else "onset", "clock": "onset"}
    stand_ins |= {"midicents": "pitch", "note": "pitch"}
    for role, meant in stand_ins.items():
        if role in table:
            table.setdefault(meant, table[role])
    if "duration" in table:
        table.pop("end", None)
    if "onset" not in table and "duration" not in table:
        raise MetricsplitError("this table has no column of onsets or durations", top, NO_COLUMN)
    return table


def _units(table: dict[str, Column], top: Place, options: ReadOptions) -> dict[str, Unit]:
    timing = {role: table[role] for role in TIMING if role in table}
    usual = options.unit or next((column.unit for column in timing.values() if column.unit), None)
    texts = [cell.text for column in timing.values() for cell in column.cells]
    if not usual and not all(map(str.isascii, texts)):
        texts = [plain(Source("", text)).text for text in texts]
    if not usual and any("/" in text for text in texts):
        usual = ONE
    elif not usual and ("times" in table or any(":" in text for text in texts)):
        usual = TimeUnit.SECONDS
    elif not usual:
        usual = TimeUnit.SECONDS if options.performed else ONE
        warn(f"no unit is named, so these are {'seconds' if options.performed else 'whole notes'}", top, UNIT_REMEDY)
    units = {role: column.unit or usual for role, column in timing.items()}
    if len({unit in CLOCK_UNITS for unit in units.values()}) > 1:
        raise MetricsplitError("one column is in seconds and another in note values", top, "Remove one of them.")
    return units


def _numbers(column: Column, unit: Unit, frame: Piece, decimals: Decimals) -> list[Fraction | None]:
    """In seconds or in whole notes."""
    scale = _length_of(unit, frame)
    mark = cells.decimal_mark(column.cells)
    numbers: list[Fraction | None] = []
    for cell in column.cells:
        with cells.reading(cell) as text:
            if text.lower() in cells.MISSING:
                numbers.append(None)
            else:
                text = cells.number_text(text, mark, large=unit is TimeUnit.MILLISECONDS)
                numbers.append(scale * (exact(text) if unit in CLOCK_UNITS else decimals.read(text, cell.place)))
    return numbers


def _length_of(unit: Unit, frame: Piece) -> Fraction:
    if isinstance(unit, Fraction):
        return unit
    if unit in CLOCK_UNITS:
        return CLOCK_UNITS[unit]
    tempo = opening_tempo(frame)
    return tempo.beat if tempo else min(beat_lengths(frame.parts[0].meters[0].cycle[0]))


def _check_rising(times: Sequence[Fraction | None], texts: Sequence[Cell]) -> None:
    for earlier, later, cell in zip(times, times[1:], texts[1:], strict=False):
        with cells.reading(cell) as text:
            if earlier is not None and later is not None and later <= earlier:
                remedy = "A bare list holds rising times. For durations or chords, add a header such as 'duration'."
                raise MetricsplitError(f"{text} does not come after the time before it", remedy=remedy)
