"""Results go to standard output, messages and progress to standard error."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import typer

from ..batch.inputs import Input
from ..batch.running import Maker, Outcome, run
from ..batch.targets import Task
from ..errors import MetricsplitError
from ..text.files import as_bytes
from .progress import awaited, counted

FAILED = 1


def emit(content: str | bytes) -> None:
    try:
        sys.stdout.buffer.write(as_bytes(content))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try the flush again, noisily, on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise typer.Exit(0) from None
        typer.echo(f"metricsplit: standard output cannot be written: {error.strerror}", err=True)
        raise typer.Exit(FAILED) from None


def run_tasks(tasks: Sequence[Task], make: Maker, jobs: int = 1) -> None:
    show_all(run(tasks, make, jobs), tasks)


def show_all(outcomes: Iterable[Outcome], tasks: Sequence[Task]) -> None:
    """Leaves with status 1 if any has failed."""
    if len(tasks) > 1:
        outcomes = counted(outcomes, len(tasks))
    else:
        outcomes = awaited(outcomes)
    failures = 0
    try:
        for outcome in outcomes:
            failures += _show(outcome)
    except MetricsplitError as error:
        print(f"metricsplit: {error}", file=sys.stderr)
        raise typer.Exit(FAILED) from None
    if failures and len(tasks) > 1:
        print(f"metricsplit: {failures} of {len(tasks)} inputs failed", file=sys.stderr)
    if failures:
        raise typer.Exit(FAILED)


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Shows the warnings and the error of the work inside, and leaves with status 1 after an error."""
    outcome = Outcome(Task(Input(name, Path())))
    with outcome.listening():
        yield
    if _show(outcome):
        raise typer.Exit(FAILED)


def _show(outcome: Outcome) -> bool:
    for message in outcome.messages:
        print(message, file=sys.stderr)
    if outcome.printed:
        emit(outcome.printed)
    return outcome.failed
