"""Mending the rhythm notation of a MusicXML score. Its code is loaded on first use, so that others start quickly."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from .read.style_file import StyleArgument, choose
from .respelling.request import Request, checked_format, parse_bars
from .respelling.results import Respelled
from .text.files import read_bytes


def respell(
    score: str | os.PathLike[str] | bytes,
    *,
    all: bool = False,
    bars: str = "",
    part: str | Iterable[str] = (),
    format: str = "",
    style: StyleArgument = None,
    settings: Mapping[str, object] | None = None,
) -> Respelled:
    """The `data` of a MusicXML file with its badly spelled bars mended, and a list of the `changes`.

    The score is a path, or the bytes of a file; nothing is written. With `all`, sound bars are written in the style
    too. `bars`, such as "5-12", and `part` narrow it down. `format` is "musicxml" or "mxl", by default the file's own.
    """
    from .respelling.scores import respell_file

    parts = (part,) if isinstance(part, str) else tuple(part)
    request = Request(choose(style, settings or {}).style(), all, parse_bars(bars), parts)
    if isinstance(score, bytes | bytearray):
        return respell_file(bytes(score), "<score>", request, checked_format(format))
    return respell_file(read_bytes(Path(score)), str(score), request, checked_format(format))
