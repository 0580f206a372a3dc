"""Running LilyPond: many scores to a call, in a folder of their own, with a time limit."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...errors import MetricsplitError, warn
from ...score import Score, symbols
from .. import lilypond as source
from .stamps import without_stamps

HOW_TO_GET = "Install LilyPond 2.24 or later from lilypond.org or your package manager, or `pip install lilypond`."
START_SECONDS = 60
SECONDS_PER_BAR = 0.5
ONE_LINE_SYMBOLS = 40
PNG_DPI = 130
# PNG and SVG are single pictures: one line for a short score, else one page as tall as it needs to be.
PAPER = """
\\paper {{
  page-breaking = #ly:{breaking}-breaking
  top-margin = 4\\mm bottom-margin = 4\\mm left-margin = 5\\mm right-margin = 5\\mm
  system-system-spacing.padding = #3 markup-system-spacing.padding = #2
}}
"""


def executable() -> str | None:
    """The one on PATH, else that of the PyPI package."""
    if found := shutil.which("lilypond"):
        return found
    try:
        import lilypond
    except ImportError:
        return None
    return str(lilypond.executable())


def draw(scores: Sequence[Score], format: str) -> list[str | bytes | MetricsplitError]:
    if not scores:
        return []
    program = executable()
    if not program:
        return [MetricsplitError(f"{format} needs LilyPond, which was not found", remedy=HOW_TO_GET)] * len(scores)
    results: dict[int, str | bytes | MetricsplitError] = {}
    with tempfile.TemporaryDirectory(prefix="metricsplit-") as name:
        folder = Path(name)
        for index, score in enumerate(scores):
            try:
                (folder / f"{index}.ly").write_text(source.write(score) + _paper(score, format), encoding="utf-8")
            except MetricsplitError as error:
                results[index] = error
        wanted = [index for index in range(len(scores)) if index not in results]
        # One score can abort the whole run, so after a failure each is tried by itself.
        together = len(wanted) > 1 and _run(program, folder, wanted, scores, format) is None
        for index in wanted:
            if not together and (failure := _run(program, folder, [index], scores, format)):
                results[index] = failure
            else:
                results[index] = _read(folder / f"{index}.{format}")
    return [results[index] for index in range(len(scores))]


def engrave(text: str, bars: int) -> str | bytes:
    """A PDF from LilyPond source of about so many bars."""
    program = executable()
    if not program:
        raise MetricsplitError("pdf needs LilyPond, which was not found", remedy=HOW_TO_GET)
    with tempfile.TemporaryDirectory(prefix="metricsplit-") as name:
        (Path(name) / "0.ly").write_text(text, encoding="utf-8")
        if error := _run_files(program, Path(name), [0], bars, "pdf"):
            raise error
        return _read(Path(name) / "0.pdf")


def _paper(score: Score, format: str) -> str:
    if format == "pdf":
        return ""
    busiest = max(sum(len(list(symbols(bar.voices[0]))) + 1 for bar in staff.bars) for staff in score.staves)
    has_words = score.title or any(score.credits) or any(staff.name or staff.group for staff in score.staves)
    if has_words or busiest > ONE_LINE_SYMBOLS:  # one line has no room for words
        return PAPER.format(breaking="one-page")
    return PAPER.format(breaking="one-line-auto-height")


def _run(
    program: str, folder: Path, indices: list[int], scores: Sequence[Score], format: str
) -> MetricsplitError | None:
    bars = sum(len(staff.bars) for index in indices for staff in scores[index].staves)
    return _run_files(program, folder, indices, bars, format)


def _run_files(program: str, folder: Path, indices: list[int], bars: int, format: str) -> MetricsplitError | None:
    seconds = START_SECONDS + SECONDS_PER_BAR * bars
    with suppress(KeyError, ValueError):
        seconds = float(os.environ["METRICSPLIT_LILYPOND_TIMEOUT"])
    options = ["--loglevel=WARN", f"--{format}", "-dno-point-and-click", f"-dresolution={PNG_DPI}"]
    command = [program, *options, *(f"{index}.ly" for index in indices)]
    try:
        status, log = _call(command, folder, seconds)
    except subprocess.TimeoutExpired:
        remedy = "Set METRICSPLIT_LILYPOND_TIMEOUT to more seconds."
        return MetricsplitError(f"LilyPond did not finish in {seconds:g} seconds", remedy=remedy)
    except OSError as error:
        return MetricsplitError(f"LilyPond could not be started: {error.strerror}", remedy=HOW_TO_GET)
    complaint = next((line for line in log.splitlines() if "error" in line or "warning" in line), log.strip()[-200:])
    if status or not all((folder / f"{index}.{format}").exists() for index in indices):
        return MetricsplitError(f"LilyPond failed: {complaint}", remedy="Write the score as ly to see more.")
    if complaint:
        warn(f"LilyPond says: {complaint.rpartition('warning: ')[2]}")
    return None


def _call(command: list[str], folder: Path, seconds: float) -> tuple[int, str]:
    """LilyPond starts Ghostscript, so on a timeout or an interrupt its whole process group is ended."""
    environment = os.environ | {"SOURCE_DATE_EPOCH": "0", "TZ": "UTC0", "LANGUAGE": "en", "TMPDIR": str(folder)}
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        try:
            output, _ = process.communicate(timeout=seconds)
        except BaseException:
            with suppress(ProcessLookupError):
                if hasattr(os, "killpg"):
                    os.killpg(process.pid, signal.SIGKILL)
                else:
                    process.kill()
            raise
    return process.returncode, output.decode(errors="replace")


def _read(path: Path) -> str | bytes:
    if path.suffix == ".svg":
        return path.read_text(encoding="utf-8")
    if path.suffix == ".pdf":
        return without_stamps(path.read_bytes())
    return path.read_bytes()
