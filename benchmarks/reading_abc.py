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
_FIFE = "miscFolk/americanfifeopus.abc"
_TUNES_BY_REASON = {
    "abc2midi ignores a broken rhythm between notes of different lengths.": [
        *(f"{_FIFE} #{number}" for number in (16, 20, 105, 116, 120, 128, 130, 131)),
        "oneills1850/0001-0050.abc #9",
        "oneills1850/0701-0720.abc #717",
        "oneills1850/1276-1375.abc #1282",
        "oneills1850/1625-1700.abc #1684",
        "oneills1850/1625-1700.abc #1685",
        "ryansMammoth/42dHighlandRegimentStrathspey.abc #1",
        "ryansMammoth/BoysOfBockhillJig.abc #1",
        "ryansMammoth/BuckleysHornpipe.abc #1",
        "ryansMammoth/TidalWaveJig.abc #1",
    ],
    "abc2midi takes 3/4 for compound time, where (5 and (9 would fill three units.": [
        "oneills1850/0001-0050.abc #25",
        "oneills1850/0051-0100.abc #71",
        "oneills1850/0051-0100.abc #94",
        "oneills1850/0101-0200.abc #174",
    ],
    "A tuplet starts inside another, which abc2midi does not nest.": [
        "josquin/petiteCamusette.abc #5",
        "oneills1850/0051-0100.abc #83",
        "oneills1850/1625-1700.abc #1649",
    ],
    "abc2midi drops the notes after a ! that breaks the line.": [
        "airdsAirs/book6.abc #1091",
        "airdsAirs/book6.abc #1110",
    ],
    "abc2midi drops a chord between plus signs.": ["oneills1850/0811-0899.abc #811"],
    "abc2midi takes a named ending for a chord.": ["ryansMammoth/MyLadysGoonHasGairsOntStrathspey.abc #1"],
    "The accidental of a grace note lasts the bar, and abc2midi plays no grace notes.": ["airdsAirs/book6.abc #1101"],
    "A chord is cut by the end of a line, or has a > inside.": [f"{_FIFE} #{number}" for number in (108, 114, 119)],
    "The key has a German name.": [
        "essenFolksong/folkHaydn.abc #13",
        "essenFolksong/han2.abc #374",
        "essenFolksong/han2.abc #445",
    ],
    "abc2midi stops at an empty line, though more bars follow.": ["essenFolksong/irl.abc #23"],
}
REASONS = {tune: reason for reason, tunes in _TUNES_BY_REASON.items() for tune in tunes}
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
