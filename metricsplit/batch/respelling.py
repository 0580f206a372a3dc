"""What `respell` does with each input, and where the results go."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import MetricsplitError, warn
from ..respelling.request import Request, checked_format
from ..text.files import STDIN, as_bytes, write_file
from .inputs import Input, find_inputs
from .running import Outcome, in_chunks
from .targets import Target, Task, names_a_folder, plan_tasks, without_clashes

SUFFIXES = (".mxl", ".musicxml", ".xml")
OWN_FORMAT = ""


@dataclass
class Reviewed(Outcome):
    changes: int = 0
    sheet: str = ""  # this file's share of it


@dataclass(frozen=True)
class Respelling:
    """It is sent to other processes, so it holds only values."""

    request: Request
    lists_changes: bool = False
    in_place: bool = False
    draws: bool = False

    def run(self, tasks: Sequence[Task], jobs: int) -> Iterator[Reviewed]:
        for outcome in in_chunks(self._produce, tasks, jobs):
            assert isinstance(outcome, Reviewed)
            yield outcome

    def _produce(self, tasks: Sequence[Task]) -> list[Outcome]:
        outcomes = [Reviewed(task) for task in tasks]
        for outcome in outcomes:
            with outcome.listening():
                self._respell(outcome)
        return list(outcomes)

    def _respell(self, outcome: Reviewed) -> None:
        from ..respelling.scores import respell_file

        source, targets, refusal = outcome.task.source, outcome.task.targets, outcome.task.refusal
        if refusal:
            raise refusal
        data = source.read()
        result = respell_file(data, source.name, self.request, targets[0].format if targets else OWN_FORMAT)
        if self.in_place and result.changes and _is_read_only(source):
            raise MetricsplitError("this file is read-only", remedy="Make it writable, or write a copy with -o.")
        if targets and (result.changes or not self.in_place):
            outcome.deliver(targets[0], [result.data])
        outcome.changes = len(result.changes)
        if self.lists_changes:
            outcome.printed = as_bytes("".join(f"{source.name}: {change}\n" for change in result.changes))
        if self.draws and result.changes:
            from ..respelling.sheet import sheet_of

            outcome.sheet = sheet_of(source.name, data, result)


def _is_read_only(source: Input) -> bool:
    """Replacing a file asks only for the right to its folder, and root has every right."""
    assert source.path
    return not (os.access(source.path, os.W_OK) and source.path.stat().st_mode & 0o222)


def find_scores(names: Sequence[str], output: str | None) -> list[Input]:
    """In a folder, song.mxl and song.xml are two scores: neither is taken for a result of the other."""
    if not names:
        raise MetricsplitError("there is no input", remedy="Name a MusicXML file, or a folder of them.")
    inputs: list[Input] = []
    for name in dict.fromkeys(names):
        kinds = SUFFIXES if Path(name).is_dir() else SUFFIXES[:1]
        found = [each for suffix in kinds for each in find_inputs([name], (), [suffix], output)]
        files = [each for each in found if not (each.path and each.path.is_dir())]
        inputs += sorted(files, key=lambda each: each.name) or found[:1]
    return inputs


def plan_respelling(
    inputs: Sequence[Input], output: str | None, format: str, *, in_place: bool, check: bool
) -> list[Task]:
    """Raises for a wrong combination of arguments."""
    format = checked_format(format)
    if in_place or check:
        if (in_place and check) or output or format:
            remedy = "Choose one of -o, --in-place and --check. --to goes with -o."
            raise MetricsplitError("these options do not go together", remedy=remedy)
        if check:
            return [Task(each) for each in inputs]
        if not all(each.path for each in inputs):
            raise MetricsplitError("standard input cannot be changed in place", remedy="Leave out --in-place.")
        return [Task(each, (Target(OWN_FORMAT, each.path),)) for each in inputs]
    if output and output != STDIN and not format and names_a_folder(output):
        return without_clashes([Task(each, (_same_name(each, Path(output)),)) for each in inputs])
    tasks = plan_tasks(inputs, output, [format] if format else [], printed=OWN_FORMAT)
    checked_format(tasks[0].targets[0].format)
    return tasks


def _same_name(source: Input, folder: Path) -> Target:
    if source.path:
        return Target(OWN_FORMAT, folder / f"{source.stem}{source.path.suffix}")
    return Target("musicxml", folder / f"{source.stem}.musicxml")


def checked_sheet(name: str | None) -> Path | None:
    if name is not None and Path(name).suffix.lower() != ".pdf":
        raise MetricsplitError("the sheet of changes is a PDF", remedy="Name it like changes.pdf.")
    return None if name is None else Path(name)


def write_sheet(path: Path, outcomes: Sequence[Reviewed]) -> None:
    from ..respelling.sheet import MOST_CHANGES, engraved

    shown, count = [], 0
    for outcome in outcomes:
        if count >= MOST_CHANGES and outcome.changes:
            warn(f"the sheet is full, and ends before {outcome.task.source.name}", remedy="Make one for fewer files.")
            break
        shown.append(outcome.sheet)
        count += outcome.changes
    write_file(path, [engraved(shown, min(count, 2 * MOST_CHANGES))])
