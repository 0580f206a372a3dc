"""Reading a file within the size limit, and writing one so that it is either whole or untouched."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import MetricsplitError
from . import limits


def as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode("utf-8", errors="replace")


def write_file(path: Path, pieces: Iterable[str | bytes]) -> None:
    """If making the pieces fails, nothing is written."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(b"".join(map(as_bytes, pieces)))  # a device or a pipe, which must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), map(as_bytes, pieces))
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = "Check the folder, its permissions and the free space."
        raise MetricsplitError(f"cannot be written: {error.strerror}", remedy=remedy, file=str(path)) from None


def _replace(path: Path, pieces: Iterable[bytes]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".metricsplit-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            with suppress(FileNotFoundError):
                _take_permissions(temporary, path.stat())
            file.writelines(pieces)
        temporary.replace(path)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise


def _take_permissions(path: Path, old: os.stat_result) -> None:
    """Only root may give a file away, and others may choose only among their own groups."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    path.chmod(old.st_mode)


STDIN = "-"


def read_bytes(path: Path | None) -> bytes:
    """The file, or standard input if there is no path."""
    try:
        if path is None:
            data = sys.stdin.buffer.read(limits.FILE_BYTES.most + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limits.FILE_BYTES.most + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise MetricsplitError(f"cannot be read: {reason}", file=str(path or STDIN)) from None
    if len(data) > limits.FILE_BYTES.most:
        raise limits.FILE_BYTES.error().located(file=str(path or STDIN))
    return data
