"""Running tasks, in several processes if asked."""

import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from ..errors import Message, MetricsplitError, MetricsplitWarning
from ..exporting import exporter
from ..score import Score
from ..text.files import as_bytes, write_file
from .inputs import Input
from .targets import Target, Task

FILES_AT_ONCE = 24  # to one process, and to one call of LilyPond

Maker = Callable[[Input], Score]


@dataclass
class Outcome:
    task: Task
    printed: bytes = b""  # for standard output
    messages: list[str] = field(default_factory=list)
    failed: bool = False
    written: list[Target] = field(default_factory=list)

    def deliver(self, target: Target, pieces: Iterable[str | bytes]) -> None:
        if target.path:
            write_file(target.path, pieces)
            self.written.append(target)
        else:
            self.printed = b"".join(map(as_bytes, pieces))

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
    return in_chunks(partial(_produce, make), tasks, jobs)


def in_chunks(
    produce: Callable[[Sequence[Task]], list[Outcome]], tasks: Sequence[Task], jobs: int
) -> Iterator[Outcome]:
    size = max(1, min(FILES_AT_ONCE, -(-len(tasks) // jobs)))
    chunks = [tasks[start : start + size] for start in range(0, len(tasks), size)]
    for outcomes in _mapped(produce, chunks, min(jobs, len(chunks))):
        yield from outcomes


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
    """Leaving by an exception lets temporary files be removed."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, frame: sys.exit(128 + number))


def _produce(make: Maker, tasks: Sequence[Task]) -> list[Outcome]:
    outcomes = [Outcome(task) for task in tasks]
    together: dict[str, list[tuple[Outcome, Target, Score]]] = {}
    for outcome in outcomes:
        files: list[tuple[Target, Score]] = []
        with outcome.listening():
            files = _files(outcome.task, make)
        for target, score in files:
            if exporter(target.format).write_many:
                together.setdefault(target.format, []).append((outcome, target, score))
            else:
                with outcome.listening():
                    outcome.deliver(target, exporter(target.format).pieces(score))
    for format, waiting in together.items():
        _export_together(format, waiting)
    for outcome in outcomes:
        if outcome.task.origin and not outcome.failed:
            from .updating import record

            with outcome.listening():
                record(outcome.task, outcome.written)
    return outcomes


def _files(task: Task, make: Maker) -> list[tuple[Target, Score]]:
    if task.refusal:
        raise task.refusal
    if task.origin:
        from .updating import forget

        forget(task)
    score = make(task.source)
    if task.parts:
        from .parts import part_files

        return list(part_files(task, score))
    return [(target, score) for target in task.targets]


def _export_together(format: str, waiting: Sequence[tuple[Outcome, Target, Score]]) -> None:
    write_many = exporter(format).write_many
    assert write_many
    first = waiting[0][0]
    # A warning of a shared call cannot be traced to one file, so it is given for all of them.
    sources = list(dict.fromkeys(outcome.task.source.name for outcome, _, _ in waiting))
    names = ", ".join(sources[:2])
    if len(sources) > 2:
        names += " and others"
    shared = Outcome(Task(first.task.source._replace(name=names)))
    with shared.listening():
        for (outcome, target, _), result in zip(waiting, write_many([score for *_, score in waiting]), strict=True):
            with outcome.listening():
                if isinstance(result, MetricsplitError):
                    raise result.located()
                outcome.deliver(target, [result])
    if shared.failed and len(waiting) > 1:  # find the file at fault, and write the others
        for each in waiting:
            _export_together(format, [each])
        return
    first.messages += shared.messages
    first.failed |= shared.failed
