"""Where each output goes. None may land on an input, or on another output."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import MetricsplitError
from ..exporting import exporter, format_for, formats
from ..text.files import STDIN
from .inputs import Input

FOLDER_FORMAT = "ly"
ANY_PART = "-*"  # in the name of a target that stands for the files of all parts


class Target(NamedTuple):
    format: str
    path: Path | None = None  # None for standard output


class PartsPlan(NamedTuple):
    """What a task that writes parts must know to keep off the inputs of its run."""

    inputs: frozenset[object]

    def is_an_input(self, path: Path) -> bool:
        return _identity(path) in self.inputs


class Task(NamedTuple):
    source: Input
    targets: tuple[Target, ...] = ()
    refusal: MetricsplitError | None = None
    parts: PartsPlan | None = None
    origin: str = ""  # if given, it is recorded with the outputs, so that a later run can skip them


def plan_tasks(inputs: Sequence[Input], output: str | None, wanted: Sequence[str], printed: str) -> list[Task]:
    """Raises for a wrong combination of arguments. `printed` is the default format on standard output."""
    names = list(dict.fromkeys(name.lower() for name in wanted))
    suffixes = [exporter(name).suffixes[0] for name in names]
    single = len(inputs) == 1 and len(names) <= 1
    if output in (None, STDIN):
        if not single:
            raise MetricsplitError("several outputs need a folder", remedy="Add -o DIR.")
        return [Task(inputs[0], (Target(names[0] if names else printed),))]
    assert output is not None
    path = Path(output)
    is_folder = names_a_folder(output)
    by_suffix = None if is_folder or not path.suffix else format_for(path.suffix)
    if by_suffix and (not single or names not in ([], [by_suffix])):
        raise MetricsplitError(
            f"{output} is one {by_suffix} file", remedy="For several or other outputs, give a folder."
        )
    if single and not is_folder:
        if not (by_suffix or names):
            remedy = f"Add --to with one of {', '.join(formats())}, or end a folder's name with '/'."
            raise MetricsplitError(f"the suffix of {output} is not that of any format", remedy=remedy)
        return without_clashes([Task(inputs[0], (Target(by_suffix or names[0], path),))])
    pairs = list(zip(names, suffixes, strict=True)) or [(FOLDER_FORMAT, exporter(FOLDER_FORMAT).suffixes[0])]
    tasks = [
        Task(each, tuple(Target(name, path / f"{each.stem}{suffix}") for name, suffix in pairs)) for each in inputs
    ]
    return without_clashes(tasks)


def names_a_folder(output: str) -> bool:
    """It is one, ends in a slash, or is a new name without a suffix."""
    return (
        os.path.isdir(output) or output.endswith(("/", os.sep)) or not (Path(output).suffix or os.path.exists(output))
    )


def _identity(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        # Where letter case does not count, A.ly and a.ly would be one file.
        return os.path.abspath(path).casefold()
    return status.st_dev, status.st_ino


def without_clashes(tasks: Sequence[Task]) -> list[Task]:
    taken = {_identity(task.source.path): "is an input" for task in tasks if task.source.path}
    checked = []
    for task in tasks:
        paths = {_identity(target.path): target.path for target in task.targets if target.path}
        if clash := next((each for each in paths if each in taken), None):
            problem = f"not converted, because {paths[clash]} {taken[clash]}"
            remedy = "Rename the file, or choose another output."
            task = task._replace(refusal=MetricsplitError(problem, remedy=remedy, file=task.source.name))
        else:
            taken |= dict.fromkeys(paths, f"is the output of {task.source.name}")
        checked.append(task)
    return checked


def plan_parts(inputs: Sequence[Input], output: str | None, wanted: Sequence[str]) -> list[Task]:
    """As `plan_tasks`, but `song.ly` becomes `song-*.ly`."""
    if output in (None, STDIN):
        raise MetricsplitError("parts need a folder", remedy="Add -o DIR.")
    files = frozenset(_identity(each.path) for each in inputs if each.path)
    # The file of the whole score is not written, so it may well be the input.
    planned = plan_tasks([each._replace(path=None) for each in inputs], output, wanted, FOLDER_FORMAT)
    return [
        task._replace(source=source, targets=tuple(map(_for_any_part, task.targets)), parts=PartsPlan(files))
        for source, task in zip(inputs, planned, strict=True)
    ]


def _for_any_part(target: Target) -> Target:
    assert target.path
    return target._replace(path=target.path.with_stem(target.path.stem + ANY_PART))
