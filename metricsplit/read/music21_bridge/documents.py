"""From the bytes of a score to a music21 stream. music21 only ever sees checked text, and never a path or a URL."""

import io
import re
from contextlib import redirect_stderr
from threading import Lock
from typing import Any

from ...errors import MetricsplitError, Place, Source, warn
from ...text import limits
from ...text.damage import refusing

_ONE_LISTENER = Lock()


def text_stream(source: Source, format: str) -> Any:
    """ABC or Humdrum."""
    music = re.sub(r'(?m)^(?:(?![LM])[A-Za-z]:|[%!=]|\*(?!M\d)).*|"[^"\n]*"|%.*', _blanked, source.text)
    for number in re.finditer(r"\d{4,}", music):
        raise limits.ABC_NUMBER.error(Place(source, number.start()))
    for count in re.finditer(r"M[: ]*(\d+)/", music):
        limits.SCORE_COUNT.check(int(count[1]), Place(source, count.start()))
    limits.SCORE_NOTES.check(len(re.findall(r"[A-Ga-gz|]" if format == "abc" else r"\S+", music)))
    from music21.converter.subConverters import ConverterABC, ConverterHumdrum

    with refusing("ABC" if format == "abc" else "Humdrum file"), _ONE_LISTENER, redirect_stderr(io.StringIO()) as said:
        converter: Any = ConverterABC() if format == "abc" else ConverterHumdrum()
        converter.parseData(source.text)
    # music21 skips or invents what it cannot parse, and only says so on standard error.
    for complaint in re.findall(r"WARNING: (.*)", said.getvalue()):
        if line := re.search(r"at line (\d+)", complaint):
            before = source.text.split("\n")[: int(line[1]) - 1]
            place = Place(source, min(sum(map(len, before)) + len(before), len(source.text)))
            raise MetricsplitError(f"this cannot be read: {complaint.partition(': ')[2]}", place, "Correct the token.")
        warn(f"music21 says: {' '.join(complaint.split())}")
    return converter.stream


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])
