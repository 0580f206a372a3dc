"""Progress bars. They appear only on a terminal, and leave nothing behind."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from threading import Timer
from typing import Any, TypeVar

PATIENCE = 2.0  # seconds

T = TypeVar("T")


def counted(results: Iterable[T], total: int) -> Iterator[T]:
    """For a batch, the bar shows how many are done. It gives way to whatever the caller prints of a result."""
    if not sys.stderr.isatty():
        yield from results
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    # No thread may refresh it, since the batch forks its workers meanwhile.
    bar = Progress("Working", BarColumn(), MofNCompleteColumn(), auto_refresh=False, **_on_standard_error())
    task = bar.add_task("", total=total)
    for result in _each_under(lambda: bar, results):
        yield result
        bar.advance(task)


def awaited(results: Iterable[T]) -> Iterator[T]:
    """For a single job. Each result is handed on as soon as it is there, since the work after it may fail."""
    return _each_under(working, results)


def _each_under(display: Callable[[], AbstractContextManager[object]], results: Iterable[T]) -> Iterator[T]:
    remaining = iter(results)
    while True:
        with display():
            try:
                result = next(remaining)
            except StopIteration:
                return
        yield result


@contextmanager
def working() -> Iterator[None]:
    """A single job does not know how far it has got. Once it takes long, a bar shows that it runs, and since when."""
    if not sys.stderr.isatty():
        yield
        return
    with ExitStack() as shown:
        timer = Timer(PATIENCE, _show_bar, [shown])
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


def _show_bar(shown: ExitStack) -> None:
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    bar = Progress("Working", BarColumn(), TimeElapsedColumn(), refresh_per_second=4, **_on_standard_error())
    shown.enter_context(bar).add_task("", total=None)


def _on_standard_error() -> dict[str, Any]:
    """A dumb terminal cannot erase a bar, so it gets none."""
    from rich.console import Console

    console = Console(stderr=True)
    return {"console": console, "transient": True, "redirect_stdout": False, "disable": not console.is_interactive}
