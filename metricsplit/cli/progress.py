"""Progress bars. They appear only on a terminal, and leave nothing behind."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from threading import Timer
from typing import TypeVar

PATIENCE = 2.0  # seconds

T = TypeVar("T")


def counted(results: Iterable[T], total: int) -> Iterable[T]:
    """For a batch, the bar shows how many are done."""
    if not sys.stderr.isatty():
        return results
    from rich.console import Console
    from rich.progress import track

    return track(results, "Converting", total, console=Console(stderr=True), transient=True, auto_refresh=False)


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
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = "Working", BarColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False, refresh_per_second=4)
    shown.enter_context(bar).add_task("", total=None)
