"""Timing whole processes, as a user would meet them."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import Process
from pathlib import Path
from typing import NamedTuple

METRICSPLIT = str(Path(sys.executable).with_name("metricsplit"))
MUSIC21 = [sys.executable, str(Path(__file__).with_name("with_music21.py"))]


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def measure(*command: str | Path, runs: int = 3) -> Usage:
    """The fastest of several runs. They start from a small process, whose memory would count as theirs."""
    usages = []
    for _ in range(runs):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, resources = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"failed: {' '.join(map(str, command))}")
        per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
        usages.append(Usage(time.perf_counter() - start, resources.ru_maxrss / per_megabyte))
    return min(usages)


@contextmanager
def workshop(write_inputs: Callable[[Path], None]) -> Iterator[Path]:
    """A folder with the inputs, and for cached bytecode. Another process writes them, so that this one stays small."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
        writer = Process(target=write_inputs, args=(folder,))
        writer.start()
        writer.join()
        yield folder
