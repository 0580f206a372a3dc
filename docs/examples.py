"""The examples in a page of the manual. The tests run them, and `figures.py` takes its pictures from them."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
_BLOCK = re.compile(r"(?ms)^```(\w+) ?([^\n]*)\n(.*?)^```")
_COMMAND = re.compile(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)")


class Ran(NamedTuple):
    command: str
    shown: str  # what the page says that it prints
    done: subprocess.CompletedProcess[str]


def blocks(page: Path, kind: str) -> list[str]:
    return [text for found, _, text in _BLOCK.findall(page.read_text(encoding="utf-8")) if found == kind]


def run(page: Path, folder: Path) -> Iterator[Ran]:
    """Follows the page in an empty folder. A block that has a name after its language is saved as that file."""
    shutil.copytree(ROOT / "fixtures", folder / "fixtures")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"], *_pypi_lilypond()])
    for kind, name, text in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            (folder / name).write_text(text, encoding="utf-8")
        elif kind == "console":
            for command, shown in _COMMAND.findall(text):
                done = subprocess.run(
                    command, shell=True, capture_output=True, encoding="utf-8", cwd=folder, env=environment
                )
                yield Ran(command, shown, done)


def _pypi_lilypond() -> list[str]:
    """Its folder, for a machine that has no other."""
    try:
        import lilypond
    except ImportError:
        return []
    return [str(Path(lilypond.executable()).parent)]
