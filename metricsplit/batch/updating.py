"""Converting only what has changed.

Each target that was made leaves a record in a hidden folder beside it: from what and how, and which files it gave.
"""

import json
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from .. import __version__
from ..errors import MetricsplitError
from ..text.files import read_bytes, write_file
from .inputs import Conversion, Input
from .targets import Target, Task

RECORDS = ".metricsplit"


def outdated(tasks: Sequence[Task], conversion: Conversion) -> list[Task]:
    """The tasks that have work to do, each with only the targets that need it.

    A style file counts by what it says. Our version counts too, since a later one may write otherwise.
    """
    recipe = f"{__version__} {conversion!r}"
    needed = []
    for task in tasks:
        origin = _origin(task.source, recipe)
        targets = tuple(target for target in task.targets if not _is_up_to_date(target, task.source, origin))
        if targets or task.refusal:
            needed.append(task._replace(targets=targets, origin=origin))
    return needed


def forget(task: Task) -> None:
    """Before the work, so that no record outlives the files that it describes."""
    for target in task.targets:
        if target.path:
            with suppress(OSError):
                _record_path(target.path).unlink()


def record(task: Task, written: Sequence[Target]) -> None:
    for target in task.targets:
        if target.path:
            names = [each.path.name for each in written if each.path and each.format == target.format]
            write_file(_record_path(target.path), [json.dumps([task.origin, target.format, *names])])


def _is_up_to_date(target: Target, source: Input, origin: str) -> bool:
    if not (target.path and source.path):
        return False
    try:
        recorded, format, *names = json.loads(read_bytes(_record_path(target.path)))
        made = min((target.path.parent / name).stat().st_mtime_ns for name in names)
        return (recorded, format) == (origin, target.format) and made >= source.path.stat().st_mtime_ns
    except (MetricsplitError, OSError, ValueError, TypeError):  # a missing or damaged record, or a file that is gone
        return False


def _origin(source: Input, recipe: str) -> str:
    """The input counts by its name, size and time, so that one put back from an older copy has changed too."""
    if source.path:
        with suppress(OSError, ValueError):
            status = source.path.stat()
            return _digest(f"{source.path.name} {status.st_size} {status.st_mtime_ns} {recipe}")
    return ""


def _record_path(path: Path) -> Path:
    return path.parent / RECORDS / _digest(path.name)


def _digest(text: str) -> str:
    return sha256(text.encode(errors="backslashreplace")).hexdigest()[:32]
