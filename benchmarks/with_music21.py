"""music21 doing our job: `python with_music21.py FILE...` writes MusicXML for scores or files of bars.py."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from music21 import converter, meter, note, stream
from music21.exceptions21 import Music21Exception
from music21.musicxml.m21ToXml import GeneralObjectExporter

BARS_IN_A_SCORE = 20  # its time grows faster than a score's length; this is about its best case


def to_musicxml(bars: Iterable[tuple[str, Iterable[tuple[Fraction, bool]]]]) -> bytes:
    part, before = stream.Part(), ""
    for time, events in bars:
        if time != before:
            part.append(meter.TimeSignature(before := time))
        for duration, rest in events:
            part.append((note.Rest if rest else note.Note)(quarterLength=4 * duration))
    return GeneralObjectExporter(part).parse()


def _bars(text: str) -> Iterator[tuple[str, list[tuple[Fraction, bool]]]]:
    time = "4/4"
    for line in text.splitlines():
        if line.startswith("time:"):
            time = line.split()[1]
        else:
            yield time, [(Fraction(word.lstrip("r")), word[0] == "r") for word in line.split() if word != "|"]


def write_bars(path: str) -> None:
    bars = list(_bars(Path(path).read_text()))
    for start in range(0, len(bars), BARS_IN_A_SCORE):
        try:
            to_musicxml(bars[start : start + BARS_IN_A_SCORE])
        except Music21Exception:
            continue  # it gives up on some tuplets, which only makes it look faster


def write_score(path: str) -> None:
    """It is kept from storing a pickle of each score, which would slow the first run and speed the next."""
    with suppress(Music21Exception):
        GeneralObjectExporter(converter.parse(path, forceSource=True, storePickle=False)).parse()


if __name__ == "__main__":
    for name in sys.argv[1:]:
        if name.endswith(".mxl"):
            write_score(name)
        else:
            write_bars(name)
