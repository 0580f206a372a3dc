"""ABC, against abc2midi, tune by tune.

It is a player, so it is told to play what is written: no repeats, ornaments, grace notes, accompaniment or lilt.
Staccato dots and bowings go too, since it stumbles over `A>.B` and `v(AB)`.
"""

import re
import subprocess
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from attacks import Comparison, our_attacks
from heard import heard_attacks

import metricsplit

READER = "abc2midi"
SUFFIXES = (".abc",)
REASONS: dict[str, str] = {}
SECONDS_FOR_A_TUNE = 60
_FIELD = re.compile(r"[A-Za-z+]:(?!\|)|%")
_FOR_THE_PLAYER = ("R:", "P:", "%%MIDI")
_NOT_NOTES = re.compile(r'(\[[A-Za-z]:[^\]]*\])|"[^"]*"|![^!\s|]+!|[~TMPRHuv.]')
_REPEAT = re.compile(r"(\[[A-Za-z]:[^\]]*\]|\(\d[:\d]*)|(:*\[\|\]|:*\|[|:]*|::+)(?:\d[-,\d]*)?|\[\d[-,\d]*")


def compare(paths: Sequence[Path], scratch: Path) -> Iterator[Comparison]:
    for path in paths:
        for number, tune in tunes_in(path).items():
            ours = our_attacks(partial(metricsplit.load, path, tune=number), graces=False)
            midi = played(tune, scratch / f"{'-'.join(path.parts[-2:])}-{number}.mid")
            yield Comparison(path, ours, heard_attacks(midi, ours), f" #{number}")


def tunes_in(path: Path) -> dict[int, str]:
    """Of those with one number, the first."""
    tunes: dict[int, str] = {}
    for tune in re.split(r"(?m)^(?=X:)", path.read_text(encoding="latin-1"))[1:]:
        if number := re.match(r"X:\s*(\d+)", tune):
            tunes.setdefault(int(number[1]), tune)
    return tunes


def played(tune: str, target: Path) -> Path:
    if not target.exists():
        source = target.with_name("tune.abc")
        source.write_text("".join(_as_written(tune)), encoding="latin-1")
        command = ["abc2midi", source.name, "-NGRA", "-silent", "-o", "tune.mid"]
        subprocess.run(command, cwd=target.parent, capture_output=True, timeout=SECONDS_FOR_A_TUNE)
        source.with_suffix(".mid").touch()
        source.with_suffix(".mid").rename(target)
    return target


def _as_written(tune: str) -> Iterator[str]:
    for line in tune.splitlines():
        if not _FIELD.match(line):
            music = _NOT_NOTES.sub(lambda match: match[1] or "", line)
            yield _REPEAT.sub(lambda match: match[1] or ("|" if match[2] else ""), music) + "\n"
        elif not line.startswith(_FOR_THE_PLAYER) or "nobarlines" in line:
            yield line + "\n"
        if line.startswith("X:"):
            yield "%%MIDI ratio 3 1\n%%MIDI chordattack 0\n"
