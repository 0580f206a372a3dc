"""Scores that music21 can read: MusicXML, compressed MusicXML, ABC and Humdrum."""

from typing import TYPE_CHECKING, Any

from ...exporting import export
from ...piece import Piece
from ...score import Score
from ...writing import as_bytes
from ..text import decode
from .documents import musicxml_stream, text_stream, unpacked

if TYPE_CHECKING:
    import music21


def read_foreign(data: bytes, name: str, format: str, encoding: str) -> Piece:
    if format == "musicxml":
        return from_stream(musicxml_stream(unpacked(data) if data.startswith(b"PK") else data, name))
    return from_stream(text_stream(decode(data, name, encoding), format))


def from_stream(stream: Any) -> Piece:
    from .streams import piece_from  # music21 takes a second to load, which a refused file need not wait for

    return piece_from(stream)


def to_stream(score: Score) -> "music21.stream.Score":
    stream: music21.stream.Score = musicxml_stream(as_bytes(export(score, "musicxml")), "<score>")
    return stream
