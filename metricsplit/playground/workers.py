"""The work is done in other processes, because only a process can be stopped when its time is up."""

import multiprocessing
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from ..errors import MetricsplitError
from .actions import perform
from .messages import Json, failure

LIVE_SECONDS = 15.0
FILE_SECONDS = 90.0
SECONDS_TO_LEAVE = 1.0
TOO_MUCH = "Shorten the piece, or use the command line, which has no time limit."


class Worker:
    """One process, started on demand, that does one action at a time. Waiting for it counts towards the limit."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._process: multiprocessing.process.BaseProcess | None = None

    def run(self, action: str, body: object, seconds: float) -> Json:
        deadline = time.monotonic() + seconds
        if not self._turn.acquire(timeout=seconds):
            return failure(MetricsplitError("the playground is busy with other requests", remedy="Try again."))
        try:
            if not (self._process and self._process.is_alive()):
                self._start()
            self._pipe.send((action, body))
            if self._pipe.poll(max(0, deadline - time.monotonic())):
                outcome: Json = self._pipe.recv()
                return outcome
            self.close()
            return failure(MetricsplitError(f"stopped after {seconds:g} seconds", remedy=TOO_MUCH))
        except (EOFError, OSError):
            self.close()
            return failure(MetricsplitError("the work ended unexpectedly", remedy="Please report it, with the text."))
        finally:
            self._turn.release()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # forking a server with threads is not safe
        self._pipe, far_end = context.Pipe()
        process = context.Process(target=_work, args=(far_end,), daemon=True)
        process.start()
        far_end.close()
        self._process = process

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.terminate()
            process.join(SECONDS_TO_LEAVE)
            process.kill()
            process.join()


class Workers:
    """Three, so that neither a bar's alternatives nor a run of LilyPond holds up the notation."""

    def __init__(self) -> None:
        score, bar, files = (Worker(), LIVE_SECONDS), (Worker(), LIVE_SECONDS), (Worker(), FILE_SECONDS)
        self._lanes = {"score": score, "bar": bar, "pin": bar, "export": files, "import": files, "respell": files}

    def run(self, action: str, body: object) -> Json:
        worker, seconds = self._lanes[action]
        return worker.run(action, body, seconds)

    def warm_up(self) -> None:
        """Loads the grammar, the schema and the fonts before the first keystroke needs them."""
        self.run("score", {"text": "1/4"})

    def close(self) -> None:
        for worker, _ in self._lanes.values():
            worker.close()


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Leaving by an exception ends a running LilyPond and removes its folder.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(perform(*pipe.recv()))
