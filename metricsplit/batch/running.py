"""Running tasks, in several processes if asked. Only the first process writes files."""

import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from ..errors import Message, MetricsplitError, MetricsplitWarning
from ..exporting import exporter
from ..score import Score
from ..writing import as_bytes, write_file
from .inputs import Input
from .targets import Task

FILES_AT_ONCE = 24  # to one process, and to one call of LilyPond

Maker = Callable[[Input], Score]


@dataclass
class Outcome:
    """`contents` holds what was made for each of the task's formats."""

    task: Task
    contents: dict[str, bytes] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)
    failed: bool = False

    def report(self, message: Message) -> None:
        message.file = message.file or self.task.source.name
        self.failed |= isinstance(message, MetricsplitError)
        if str(message) not in self.messages:
            self.messages.append(str(message))

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Turns warnings and errors into messages. Even a fault of ours must not stop the other files."""
        problem = None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", MetricsplitWarning)
            try:
                yield
            except MetricsplitError as error:
                problem = error
            except BrokenPipeError:
                raise
            except MemoryError:
                problem = MetricsplitError("out of memory", remedy="Split the piece into smaller files.")
            except Exception as error:
                problem = MetricsplitError(f"internal error: {error!r}", remedy="Please report it, with this file.")
        for warning in caught:
            if isinstance(warning.message, MetricsplitWarning):
                self.report(warning.message)
        if problem:
            self.report(problem)


def run(tasks: Sequence[Task], make: Maker, jobs: int = 1) -> Iterator[Outcome]:
    """Each task's outcome in order, once its files are written."""
    size = max(1, min(FILES_AT_ONCE, -(-len(tasks) // jobs)))
    chunks = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    for outcomes in _mapped(partial(_produce, make), chunks, min(jobs, len(chunks))):
        for outcome in outcomes:
            for target in outcome.task.targets:
                if target.path and target.format in outcome.contents:
                    with outcome.listening():
                        write_file(target.path, outcome.contents.pop(target.format))
            yield outcome


def _mapped(
    produce: Callable[[Sequence[Task]], list[Outcome]], chunks: Sequence[Sequence[Task]], jobs: int
) -> Iterator[list[Outcome]]:
    if jobs <= 1:
        yield from map(produce, chunks)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_leave_quietly_on_interrupt)
    try:
        yield from pool.map(produce, chunks)
    except BrokenExecutor:
        raise MetricsplitError("a worker process was ended from outside", remedy="Try again with -j 1.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_quietly_on_interrupt() -> None:
    signal.signal(signal.SIGINT, lambda number, frame: sys.exit(128 + number))


def _produce(make: Maker, tasks: Sequence[Task]) -> list[Outcome]:
    outcomes = [Outcome(task) for task in tasks]
    together: dict[str, list[tuple[Outcome, Score]]] = {}
    for outcome in outcomes:
        score = None
        with outcome.listening():
            if outcome.task.refusal:
                raise outcome.task.refusal
            score = make(outcome.task.source)
        for target in outcome.task.targets if score else ():
            with outcome.listening():
                assert score
                if exporter(target.format).write_many:
                    together.setdefault(target.format, []).append((outcome, score))
                else:
                    outcome.contents[target.format] = as_bytes(exporter(target.format).write(score))
    for format, waiting in together.items():
        _export_together(format, waiting)
    return outcomes


def _export_together(format: str, waiting: Sequence[tuple[Outcome, Score]]) -> None:
    write_many = exporter(format).write_many
    assert write_many
    # A warning of a shared call cannot be traced to one file, so it is given for all of them.
    names = ", ".join(outcome.task.source.name for outcome, _ in waiting[:2]) + " and others" * (len(waiting) > 2)
    shared = Outcome(Task(waiting[0][0].task.source._replace(name=names)))
    with shared.listening():
        for (outcome, _), result in zip(waiting, write_many([score for _, score in waiting]), strict=True):
            if isinstance(result, MetricsplitError):
                outcome.report(result.located())
            else:
                outcome.contents[format] = as_bytes(result)
    waiting[0][0].messages += shared.messages
    waiting[0][0].failed |= shared.failed
