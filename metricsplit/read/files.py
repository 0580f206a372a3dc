"""Reading a file in the format that its suffix names."""

import re
from pathlib import Path, PurePath

from ..errors import MetricsplitError
from ..piece import Piece
from ..score import Score
from .options import ReadOptions
from .rhy import read_rhy
from .text import decode, read_bytes

FOLDER_SUFFIXES = (".rhy",)  # what is picked up from a folder


def read_file(path: Path | None, options: ReadOptions) -> Piece | Score:
    """The file, or standard input if there is no path. One of our JSON files is a finished Score."""
    return read_data(read_bytes(path), str(path or "<stdin>"), options)


def read_data(data: bytes, name: str, options: ReadOptions) -> Piece | Score:
    """`name` picks the format and appears in messages; nothing is read from disk."""
    try:
        source = decode(data, name, options.encoding)
        if PurePath(name).suffix.lower() == ".json" or re.match(r'\s*{\s*"', source.text):
            from .score_json import read_score

            return read_score(source)
        return read_rhy(source, options)
    except MetricsplitError as error:
        raise error.located(file=name) from None
