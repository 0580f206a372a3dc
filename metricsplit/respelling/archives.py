"""A respelled score back in its .mxl, or out of it."""

import io
import zipfile
from copy import copy

from ..errors import warn
from ..read.musicxml.document import CONTAINER, open_archive, read_member
from ..text import limits
from ..text.damage import refusing
from .names import some_of


def repacked(data: bytes, member: str, xml: bytes) -> bytes:
    """Every other file keeps its content, its place and its date."""
    buffer = io.BytesIO()
    with refusing("archive"), open_archive(data) as old, zipfile.ZipFile(buffer, "w") as new:
        limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in old.infolist()))
        new.comment = old.comment
        for entry in old.infolist():
            new.writestr(copy(entry), xml if entry.filename == member else read_member(old, entry))
    return buffer.getvalue()


def warn_of_other_files(data: bytes, member: str) -> None:
    """For a score that leaves its archive."""
    with open_archive(data) as archive:
        others = [name for name in archive.namelist() if name not in (member, CONTAINER, "mimetype")]
    if files := [name for name in others if not name.endswith("/")]:
        warn(f"left out the other files of the archive: {some_of(files)}", remedy="Write it as mxl.")
