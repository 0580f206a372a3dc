"""Compressed MusicXML."""

import io
import zipfile
from collections.abc import Iterable

from ..exporting import Exporter
from ..score import Score
from . import musicxml

CONTAINER = """<?xml version="1.0" encoding="UTF-8"?>
<container><rootfiles>
<rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/>
</rootfiles></container>
"""


def write(score: Score) -> bytes:
    return packed(piece.encode() for piece in musicxml.stream(score))


def packed(xml: Iterable[bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        # A ZipInfo has a fixed date, so the bytes depend on the score alone.
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/vnd.recordare.musicxml")
        archive.writestr(zipfile.ZipInfo("META-INF/container.xml"), CONTAINER, zipfile.ZIP_DEFLATED)
        entry = zipfile.ZipInfo("score.musicxml")
        entry.compress_type = zipfile.ZIP_DEFLATED
        with archive.open(entry, "w") as file:
            file.writelines(xml)
    return buffer.getvalue()


EXPORTER = Exporter((".mxl",), write)
