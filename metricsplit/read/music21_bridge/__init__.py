"""Scores that music21 can read: MusicXML, compressed MusicXML, ABC and Humdrum."""

from typing import Any

from ...exporting import export as export
from ...piece import Piece
from ...score import Score as Score
from ...text.decoding import decode
from ...text.files import as_bytes as as_bytes
from .documents import musicxml_stream, text_stream


def read_foreign(data: bytes, name: str, format: str, encoding: str) -> Piece:
    if format == "musicxml":
        return from_stream(musicxml_stream(data, name))
    return from_stream(text_stream(decode(data, name, encoding), format))


def from_stream(stream: Any) -> Piece:
    from .streams import piece_from

    return piece_from(stream)
