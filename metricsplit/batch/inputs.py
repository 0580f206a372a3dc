"""The inputs of a run, and how one becomes a Score."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..adapt.parts import is_at_concert_pitch
from ..api import as_score, merge_voices
from ..errors import MetricsplitError
from ..exporting import exporter, format_for
from ..piece import Piece
from ..read.files import read_data
from ..read.options import ReadOptions
from ..read.rhy.quoting import QUOTED
from ..read.style_file import StyleChoice
from ..score import Score
from ..text.files import STDIN, read_bytes


class Input(NamedTuple):
    """A file, or `data` that came another way. `stem` names its outputs, with any subfolders."""

    name: str
    stem: Path
    path: Path | None = None
    data: bytes = b""

    def read(self) -> bytes:
        if self.path and self.path.is_dir():
            raise MetricsplitError("this folder has no files to read", remedy="Name the files.", file=self.name)
        return read_bytes(self.path) if self.path else self.data


class FolderSearch(NamedTuple):
    """Which files of a folder are inputs. `output` and `formats` are those of the run."""

    suffixes: Sequence[str]
    output: str | None
    formats: Sequence[str]
    subfolders: bool


def find_inputs(
    names: Sequence[str],
    expressions: Sequence[str],
    suffixes: Sequence[str],
    output: str | None = None,
    formats: Sequence[str] = (),
    *,
    subfolders: bool = True,
) -> list[Input]:
    """Several expressions are the voices of one staff; in each, ';' starts a new line."""
    search = FolderSearch(suffixes, output, formats, subfolders)
    inputs = [found for name in dict.fromkeys(names) for found in _named(name, search)]
    if expressions:
        text = "\nvoice:\n".join(expressions)
        text = re.sub(f"({QUOTED.pattern})|;", lambda found: found[1] or "\n", text)
        inputs.append(Input("<expression>", Path("rhythm"), data=text.encode("utf-8", errors="replace")))
    return inputs


def _named(name: str, search: FolderSearch) -> Iterator[Input]:
    path = Path(name)
    if name == STDIN:
        yield Input("<stdin>", Path("stdin"), data=read_bytes(None))
        return
    wanted = _sources_in(path, search) if path.is_dir() else []
    for file in wanted:
        yield Input(str(path / file), file.with_suffix(""), path / file)
    if not wanted:
        yield Input(name, Path(path.stem), path)


def _sources_in(folder: Path, search: FolderSearch) -> list[Path]:
    """A run must not take earlier results for inputs. So it leaves out the output folder, and a file that we could
    have written from another with the same stem: one with an earlier suffix, or one that is not being written."""
    suffixes, output, formats, subfolders = search
    home, results = folder.resolve(), Path(output or folder).resolve()
    written = [suffix for name in formats if results == home for suffix in exporter(name.lower()).suffixes]
    found = folder.glob("**/*" if subfolders else "*")
    inside = (file.relative_to(folder) for file in found if file.suffix.lower() in suffixes and file.is_file())
    files = [file for file in inside if not any(part[0] == "." for part in file.parts)]
    if home in results.parents:
        files = [file for file in files if results not in (home / file).parents]
    files.sort(key=lambda file: (file.suffix.lower() in written, suffixes.index(file.suffix.lower())))
    first = {file.with_suffix(""): file for file in reversed(files)}
    return sorted(file for file in files if first[file.with_suffix("")] == file or not format_for(file.suffix))


@dataclass(frozen=True)
class Conversion:
    """What `convert` does with each input. It is sent to other processes, so it holds only values."""

    options: ReadOptions
    choice: StyleChoice
    merge: bool = False
    for_players: bool = False  # transposing instruments are transposed, whatever the style says

    def read(self, source: Input) -> Piece | Score:
        music = read_data(source.read(), source.name, self.options)
        return merge_voices(music) if self.merge else music

    def __call__(self, source: Input) -> Score:
        music, choice = self.read(source), self.choice
        # A finished Score is spelled anew only if it must be.
        is_final = isinstance(music, Score) and choice == StyleChoice() and not is_at_concert_pitch(music)
        if self.for_players and not is_final:
            choice = choice._replace(settings=(*choice.settings, ("concert_pitch", False)))
        return as_score(music, choice)
