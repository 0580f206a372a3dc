"""The columns of a text table as people save it, or of a bare list of times."""

import csv
import re
from collections.abc import Iterator, Sequence

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from ..options import UNIT_WORDS
from .columns import Cell, Column, column_named, heading, is_timing
from .totals import without_totals

NO_COLUMN = "Name a column 'onset' or 'duration' in a header row, with its unit: 'onset (s)', 'duration (beats)'."
HEADER_WITHIN = 200  # lines
ONE_COLUMN = "\0"
_FAULT = r"#(N/A|[A-Z/0]+[!?])|NaN\b"  # what a spreadsheet has in place of a number
_NUMERIC = re.compile(_FAULT + r"""|[\s"',;|]*[-+\u2212]?[.,]?\d[\d.,:/eE+-]*["']?\s*(?:$|[\t;,| ])""")
# Lines whose spaces separate no columns: those with another delimiter, and one name of two words.
_NOT_SPACED = re.compile(
    r"[,;|\t]|^\s*(note \w+|(?!pitch)\w+ (time|\W*(s|sec|seconds|ms|beats)\W*)|midi \w+)\s*$", re.IGNORECASE
)
_TIME = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


def text_columns(source: Source) -> list[Column]:
    limits.TABLE_ROWS.check(source.text.count("\n"), Place(source, 0))
    header = find_header(source)
    if not header:
        return _bare_columns(source)
    start, delimiter = header
    names, *rows = _rows(source, start, delimiter)
    texts = [cell.text.lower() for cell in names]
    rows = [row for row in rows if [cell.text.lower() for cell in row] != texts]
    if rows and all(cell.text.strip("()[]").lower() in (*UNIT_WORDS, "") for cell in rows[0]):
        units = [cell.text for cell in rows.pop(0)] + [""] * len(names)
        names = [name._replace(text=f"{name.text} {unit}") for name, unit in zip(names, units, strict=False)]
    rows = list(without_totals(rows, [column_named(name.text, []).role for name in names]))
    for row in rows:
        if extra := next((cell for cell in row[len(names) :] if cell.text), None):
            remedy = "If a comma in it is a decimal comma, write a point, or separate the cells with semicolons."
            raise MetricsplitError(f"this row has more cells than the header's {len(names)}", extra.place, remedy)
    filled = {index for row in rows for index, cell in enumerate(row) if cell.text}
    return [
        _column(name.text, index, rows) for index, name in enumerate(names) if index in filled or heading(name.text)
    ]


def _column(name: str, index: int, rows: Sequence[Sequence[Cell]]) -> Column:
    if not heading(name):
        return column_named(name, [])
    return column_named(name, [row[index] if index < len(row) else Cell("", row[0].place) for row in rows])


def find_header(source: Source) -> tuple[int, str] | None:
    """The offset and delimiter of the line that names most columns; of several such, the last before the numbers."""
    best, found, offset = 1, None, 0
    for line in source.text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]:
        if found and _NUMERIC.match(line):
            break
        for delimiter in (" ", ONE_COLUMN, "|", ",", ";", "\t") if len(line) < 10_000 else ():
            names = line.split(delimiter)
            known = sum(bool(heading(name)) for name in names)
            whole_words = delimiter != " " or (known == len(line.split()) > 1 and not _NOT_SPACED.search(line))
            if any(map(is_timing, names)) and whole_words and (delimiter in line or delimiter == ONE_COLUMN):
                known += delimiter not in (" ", ONE_COLUMN)
                if known >= best:
                    best, found = known, (offset, delimiter)
        offset += len(line) + 1
    return found


def _rows(source: Source, start: int, delimiter: str) -> Iterator[list[Cell]]:
    """Without empty rows and comments. The first is never a comment."""
    lines = source.text[start:].split("\n")
    spaced = ((line.strip() if delimiter == " " else line) + "\n" for line in lines)
    reader = csv.reader(spaced, delimiter="\x1f" if delimiter == ONE_COLUMN else delimiter, skipinitialspace=True)
    done = 0
    try:
        for texts in reader:
            cells, at = [], 0
            for text in texts:
                at = max(at, lines[done].find(text, at))
                cells.append(Cell(" ".join(text.split()), Place(source, start + at)))
                at += len(text)
            if any(cell.text for cell in cells) and not (done and _is_remark(cells)):
                yield cells
            start += sum(len(line) + 1 for line in lines[done : reader.line_num])
            done = reader.line_num
    except csv.Error as error:
        raise MetricsplitError(f"this row cannot be read: {error}", Place(source, start), "Check its quotes.") from None


def _is_remark(cells: Sequence[Cell]) -> bool:
    """A comment or a code fence."""
    first = cells[0].text
    alone = not any(cell.text for cell in cells[1:])
    return first.startswith(("# ", "```")) or (first.startswith("#") and alone and not re.match(_FAULT, first))


def is_list_of_times(text: str) -> bool:
    """Rising numbers with nothing else, or lines that mostly start with a time and a label."""
    lines = [line for line in text.split("\n")[:50] if line.strip() and line.strip()[0] not in "#\\"]
    words = " ".join(lines).replace(",", " ").split()[:40]
    if len(words) > 1 and all(re.fullmatch(_TIME, word) for word in words):
        times = [float(word) for word in words]
        if times == sorted(set(times)):
            return True
    labelled = sum(bool(re.match(r'"?-?\d+[.,]\d[\deE+-]*"?([\t;,]\S|\t|$)', line)) for line in lines)
    return 2 * labelled > len(lines) and not any(re.match(r"[A-Za-z]+:\s*\d|.*\d/\d", line) for line in lines)


def _bare_columns(source: Source) -> list[Column]:
    """Times on one line, or one on each line, where an end (Audacity) and a label may follow."""
    lines = list(re.finditer(r"(?m)^.*\S.*$", source.text))
    numeric = [line for line in lines if _NUMERIC.match(line[0])]
    if not numeric or any(re.match(r"\W*\d+/", line[0]) for line in numeric[:5]):
        raise MetricsplitError("this table has no column of onsets or durations", Place(source, 0), NO_COLUMN)
    limits.TABLE_ROWS.check(len(numeric[0][0].replace(",", " ").split()), Place(source, 0))
    first, sample = numeric[0].start(), [line[0].strip() for line in numeric[:100]]
    delimiter = next((each for each in "\t;" if each in sample[0]), "," if "," in sample[0] else " ")
    above = [line[0] for line in lines if line.start() < first and line[0].strip("\t;, ") and line[0][0] != "#"]
    if above and delimiter != " " and len(list(filter(None, above[-1].split(delimiter)))) > 1:
        problem = f"none of the columns '{above[-1][:60].strip()}' holds onsets or durations"
        raise MetricsplitError(problem, Place(source, source.text.rfind(above[-1], 0, first)), NO_COLUMN)
    if len(sample) > 1 and all(re.fullmatch(r"-?\d+(,\d+)?", line) for line in sample) and "," in "".join(sample):
        remedy = "Write decimal points, or add the header 'onset' if these are decimal commas."
        raise MetricsplitError("a comma here may be a decimal comma or part two cells", Place(source, first), remedy)
    rows = [row for row in _rows(source, first, delimiter) if row[0].text != "\\"]
    rows = list(without_totals(rows, ["onset"]))
    if len(rows) == 1 or (delimiter == " " and all(re.fullmatch(_TIME, c.text) for row in rows for c in row if c.text)):
        return [Column("times", None, [cell for row in rows for cell in row if cell.text])]
    ends = [Column("end", None, [row[1] for row in rows])] if _has_ends(rows) else []
    return [Column("times", None, [row[0] for row in rows]), *ends]


def _has_ends(rows: Sequence[Sequence[Cell]]) -> bool:
    return all(len(row) > 1 and re.fullmatch(r"-?\d+[.,]\d{3,}", row[1].text) for row in rows)
