"""The lines of one tune, from a book that has a header, other tunes, and prose between them."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from ..transcript.model import Lost

MUSIC, DIRECTIVE, BLANK = "music", "I", "blank"
_FOR_ALL_TUNES = ("C", "I", "L", "M", "U", "m")
_TUNE = re.compile(r"^[ \t]*X:[ \t]*0*([0-9]{0,30})", re.MULTILINE)
_LINE = re.compile(r"^(?![ \t]*%(?!%)).*", re.MULTILINE)
_FIELD = re.compile(r"[ \t]*(?:(?![A-Ga-gxzZ]:[|:])([A-Za-z+]):|%%)[ \t]*")
_COMMENT = re.compile(r"(?<!\\)%.*")
_NOT_NOTES = re.compile(r'"[^"]*"|“[^“”]*”|![^!\s]{1,40}!|\+[^+\s]{1,40}\+|\[[A-Za-z]:[^\[\]]*\]|%.*')
_NO_SIGN_OF_ABC = re.compile(r"[h-tw]")
_ONLY_NOTES = re.compile(r"[\^_=(\[~.]*[A-Ga-g][-A-Ga-gz,'^_=<>()\[\]{}~.3\s]+")  # a lone B is a heading
_WORDS = ("w", "W")
_LISTED = 8


class TuneLine(NamedTuple):
    kind: str  # the letter of a field, or MUSIC
    text: str
    place: Place  # of the text


def lines_of(source: Source, number: int | None, lost: Lost) -> list[TuneLine]:
    """Those of the book's header come first. A text with no `X:` is one tune."""
    first = _TUNE.search(source.text)
    if not first and number is None:
        return _joined(_tune(list(_lines(source, 0, len(source.text))), lost))
    start = _chosen(source, number).start()
    following = _TUNE.search(source.text, source.text.index(":", start))
    if following and number is None:
        lost.add("tunes after the first (pick one with --tune)")
    header = list(_lines(source, 0, first.start() if first else 0))
    if any(line.kind == "K" for line in header):
        lost.add("tunes with no X: line")
    tune = _tune(list(_lines(source, start, following.start() if following else len(source.text))), lost)
    return _joined([*(line for line in header if line.kind in _FOR_ALL_TUNES), *tune])


def _chosen(source: Source, number: int | None) -> re.Match[str]:
    for tune in _TUNE.finditer(source.text):
        if number in (None, int(tune[1] or 0)):
            return tune
    numbers = [tune[1] or "0" for tune in islice(_TUNE.finditer(source.text), _LISTED + 1)]
    if len(numbers) > _LISTED:
        numbers[-1] = "and so on"
    remedy = f"After X: it has {', '.join(numbers)}." if numbers else "It has no X: line, so leave the number out."
    raise MetricsplitError(f"this file has no tune {number}", remedy=remedy)


def _lines(source: Source, start: int, end: int) -> Iterator[TuneLine]:
    """Without comments, and what stands between `%%begintext` and `%%endtext` or their like."""
    size, is_in_block = 0, False
    for match in _LINE.finditer(source.text, start, end):
        text, place = match[0], Place(source, match.start())
        size += len(text) + 1
        limits.TUNE_CHARACTERS.check(size, place)
        if is_in_block:
            is_in_block = not text.startswith("%%end")
        elif field := _FIELD.match(text):
            is_in_block = text.startswith("%%begin")
            value = _COMMENT.sub("", text[field.end() :]).strip()
            yield TuneLine(field[1] or DIRECTIVE, value, Place(source, match.start() + field.end()))
        else:
            yield TuneLine(MUSIC if text.strip() else BLANK, text, place)


def _tune(lines: list[TuneLine], lost: Lost) -> list[TuneLine]:
    """An empty line ends a tune, unless more bars follow: files that went through mail have many."""
    tune: list[TuneLine] = []
    waiting: list[TuneLine] = []  # since an empty line; part of the tune only if more bars follow
    has_music = has_ended = False
    key = next((index for index, line in enumerate(lines) if line.kind == "K"), 0)
    for index, line in enumerate(lines):
        is_outside = has_ended or index < key
        if line.kind == BLANK:
            has_ended = has_music
        elif line.kind in _WORDS or (line.kind != MUSIC and not has_ended):
            tune.append(line)
        elif line.kind != MUSIC or (has_ended and _is_part_of_a_bar(line.text)):
            waiting.append(line)
        elif _is_prose(line.text) or (is_outside and not _has_bars(line.text)):
            if not has_ended:
                lost.add("prose inside the tune")
        elif {"T", "K"} <= {each.kind for each in waiting}:
            lost.add("tunes with no X: line")
            return tune
        else:
            tune += [*waiting, line]
            waiting, has_music, has_ended = [], True, False
    if any(line.kind == MUSIC for line in waiting):
        lost.add("notes after the empty line that ends the tune")
    return tune


def _is_part_of_a_bar(text: str) -> bool:
    """`D2 EF` or `dBAF`: notes with no bar line, of which one has a length, or nothing else."""
    if _has_bars(text) or _is_prose(text):
        return False
    return bool(re.search(r"[A-Ga-g][0-9/]", text) or _ONLY_NOTES.fullmatch(_NOT_NOTES.sub("", text).strip()))


def _has_bars(text: str) -> bool:
    return bool(re.search(r"[A-Ga-gzZ][^|]{0,40}\|", _NOT_NOTES.sub("", text)))


def _is_prose(text: str) -> bool:
    """`A fine old dance.` has notes, but too many letters that are neither notes nor usual signs."""
    bare = _NOT_NOTES.sub("", text)
    foreign = _NO_SIGN_OF_ABC.findall(bare)
    if "|" in bare:
        return len(set(foreign)) > 3
    return len(set(foreign)) > 1 or (bool(foreign) and not re.search(r"[0-9/>(\\]", bare))


def _joined(lines: list[TuneLine]) -> list[TuneLine]:
    """A field goes on after `+:`, and in older books the words do after a backslash."""
    rows: list[list[TuneLine]] = []
    for line in lines:
        before = rows[-1] if rows and rows[-1][0].kind != MUSIC else []
        if before and (line.kind == "+" or (line.kind == before[0].kind == "w" and before[-1].text.endswith("\\"))):
            before.append(line)
        else:
            rows.append([line])
    return [
        row[0] if row[0].kind == MUSIC else row[0]._replace(text=" ".join(each.text.rstrip("\\") for each in row))
        for row in rows
    ]
