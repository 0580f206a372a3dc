"""Reading a file in the format that its suffix names or, failing that, its first bytes show."""

import re
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING

from ..errors import MetricsplitError, Source
from ..piece import Piece
from ..score import Score
from ..text.decoding import decode
from ..text.files import read_bytes
from .options import ReadOptions, with_options
from .rhy.piece import read_rhy

if TYPE_CHECKING:
    from ..timing.performance import Performance

# Of files with one stem in a folder, the first here is taken for the source of the others.
FORMATS = {
    ".rhy": "rhy",
    **dict.fromkeys((".om", ".omtree"), "openmusic"),
    **dict.fromkeys((".csv", ".tsv", ".lab"), "table"),
    ".abc": "abc",
    **dict.fromkeys((".krn", ".kern"), "humdrum"),
    **dict.fromkeys((".mxl", ".musicxml", ".xml"), "musicxml"),
    **dict.fromkeys((".mid", ".midi"), "midi"),
    ".json": "json",
}
FOLDER_SUFFIXES = tuple(FORMATS)
PERFORMED_SUFFIXES = (".txt", *FOLDER_SUFFIXES[1:], ".rhy")  # label files too; a rhythm file may well be a result
_OPENINGS = {
    "json": r'\s*({\s*"|\[\s*[{"\[]|\[[\s\d.eE+-]+,[\s\d.,eE+-]*\]\s*$)',
    "musicxml": r"\s*<",
    "openmusic": r"(\s*;.*\n)*\s*'?\(\s*(\?|[\d/]+)\s*\(\s*\(",
    "abc": r"(.*\n)*X:\s*\d",
    "humdrum": r"(!.*\n|\n)*\*\*",
}


def read_file(path: Path | None, options: ReadOptions) -> Piece | Score:
    """The file, or standard input if there is no path. One of our JSON files is a finished Score."""
    return read_data(read_bytes(path), str(path or "<stdin>"), options)


def read_data(data: bytes, name: str, options: ReadOptions) -> Piece | Score:
    """`name` picks the format and appears in messages; nothing is read from disk. Times must be exact."""
    music = read_any(data, name, replace(options, performed=False))
    assert isinstance(music, Piece | Score)
    return music


def read_any(data: bytes, name: str, options: ReadOptions) -> "Piece | Score | Performance":
    """As `read_data`; but with `options.performed`, times that are not exact give a Performance."""
    try:
        format = FORMATS.get(PurePath(name).suffix.lower(), "")
        format = format or {b"MThd": "midi", b"PK\3\4": "musicxml"}.get(data[:4], "")
        source = Source(name, "")
        if format not in ("midi", "musicxml"):
            source = decode(data, name, options.encoding)
            if format in ("", "rhy"):
                format = _sniffed(source, options, format)
        if options.tune is not None and format != "abc":
            raise MetricsplitError("only an ABC file has tunes", remedy="Leave out the number of the tune.")
        if format == "midi":
            from .midi import read_midi

            return read_midi(data, options)
        if format in ("musicxml", "abc", "humdrum"):
            return with_options(_read_score(data, source, format, options.tune), options)
        return _read_text(source, format, options)
    except MetricsplitError as error:
        raise error.located(file=name) from None


def _sniffed(source: Source, options: ReadOptions, named: str) -> str:
    head = source.text[:4000]
    if found := next((format for format, opening in _OPENINGS.items() if re.match(opening, head)), ""):
        return found
    if named or (source.name == "<expression>" and not options.performed):
        return "rhy"
    from .table.delimited import find_header, is_list_of_times

    # Rising numbers could also be durations, so they are times only where times are expected.
    expected = options.performed or source.name.lower().endswith(".txt")
    has_header = not re.search(r"(?m)^\s*[A-Za-z]+\s*:\s*\d", head) and find_header(Source("", head))
    return "table" if has_header or (expected and is_list_of_times(head)) else "rhy"


def _read_score(data: bytes, source: Source, format: str, tune: int | None) -> Piece:
    if format == "abc":
        from .abc import read_abc

        return read_abc(source, tune)
    if format == "humdrum":
        from .humdrum import read_humdrum

        return read_humdrum(source)
    from .musicxml.score import read_musicxml

    return read_musicxml(data, source.name)


def _read_text(source: Source, format: str, options: ReadOptions) -> "Piece | Score | Performance":
    if format == "rhy" and not options.performed:
        return read_rhy(source, options)
    if format == "rhy":
        from .rhy.seconds import read_performed_rhy

        return read_performed_rhy(source, options)
    if format == "openmusic":
        from .openmusic import read_openmusic

        return with_options(read_openmusic(source), options)
    if format == "json" and re.match(r"\s*{", source.text) and re.search(r'"format"\s*:', source.text):
        from .score_json import read_score

        if options.change_the_music:
            remedy = "Write it as rhy first, and give the options for that file."
            raise MetricsplitError("this score already has its meters, pickup and tempo", remedy=remedy)
        return read_score(source)
    from .table import read_table
    from .table.delimited import text_columns
    from .table.records import json_columns, parse_json

    return read_table(json_columns(parse_json(source)) if format == "json" else text_columns(source), source, options)
