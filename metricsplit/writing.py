"""Writing a file so that it is either whole or untouched."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from .errors import MetricsplitError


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
            file.writelines(pieces)
        with suppress(FileNotFoundError):
            temporary.chmod(path.stat().st_mode)
        temporary.replace(path)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
