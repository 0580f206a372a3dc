"""Humdrum, against Verovio, which plays each file as MIDI.

A player moves the notes around grace notes and spread chords, and plays repeats. So it gets the file without those.
"""

import base64
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import verovio
from attacks import Comparison, our_attacks
from heard import heard_attacks

import metricsplit

READER = "Verovio"
SUFFIXES = (".krn",)
REASONS: dict[str, str] = {}


def compare(paths: Sequence[Path], scratch: Path) -> Iterator[Comparison]:
    for path in paths:
        ours = our_attacks(partial(metricsplit.load, path), graces=False)
        yield Comparison(path, ours, heard_attacks(played(path, scratch), ours))


def played(path: Path, scratch: Path) -> Path:
    target = scratch / ("-".join(path.parts[-2:]) + ".mid")
    if not target.exists():
        verovio.enableLog(verovio.LOG_OFF)
        toolkit = verovio.toolkit()
        toolkit.setOptions({"inputFrom": "humdrum", "breaks": "none"})
        is_read = toolkit.loadData(_as_written(path.read_text(encoding="latin-1")))
        target.write_bytes(base64.b64decode(toolkit.renderToMIDI()) if is_read else b"")
    return target


def _as_written(text: str) -> str:
    lines = []
    for line in text.splitlines():
        if line.startswith(("!", "*>")):
            continue
        if not line.startswith("*"):
            line = re.sub(r"[^\t]*[qQ][^\t]*", ".", line).replace(":", "")
        if line.strip(".\t"):
            lines.append(line + "\n")
    return "".join(lines)
