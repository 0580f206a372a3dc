"""The files of a score's parts. Their names are known only once the score has been read."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..adapt.parts import part_scores
from ..errors import MetricsplitError
from ..score import Score
from .targets import ANY_PART, Target, Task

LONGEST_NAME = 40


def part_files(task: Task, score: Score) -> Iterator[tuple[Target, Score]]:
    """`song-*.ly` becomes `song-Flute.ly`, `song-Violin_I.ly` and so on."""
    parts = part_scores(score)
    for name, part in zip(_names(parts), parts, strict=True):
        for format, pattern in task.targets:
            assert pattern
            yield Target(format, _checked(_named(pattern, name), task)), part


def _names(parts: list[Score]) -> Iterator[str]:
    """They have no dash, so the parts of two inputs never have one file: `a-b` + `c` cannot meet `a` + `b-c`."""
    taken = set()
    for number, part in enumerate(parts, 1):
        staff = part.staves[0]
        name = "_".join(re.findall(r"\w+", staff.name or staff.instrument.name))[:LONGEST_NAME] or str(number)
        while name.casefold() in taken:
            name += f"_{number}"
        taken.add(name.casefold())
        yield name


def _named(pattern: Path, name: str) -> Path:
    before, _, after = pattern.name.rpartition(ANY_PART)
    return pattern.with_name(f"{before}-{name}{after}")


def _checked(path: Path, task: Task) -> Path:
    if task.parts and task.parts.is_an_input(path):
        remedy = "Rename the file, or choose another output."
        raise MetricsplitError(f"not converted, because {path} is an input", remedy=remedy)
    return path
