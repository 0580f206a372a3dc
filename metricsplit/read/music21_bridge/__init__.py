"""The bridge to music21: it takes a stream down as a Transcript, and has music21 read a Score's MusicXML.

ABC and Humdrum files come this way too.
"""

from typing import Any

from ...piece import Piece
from ...text.decoding import decode
from .documents import text_stream


def read_foreign(data: bytes, name: str, format: str, encoding: str) -> Piece:
    return from_stream(text_stream(decode(data, name, encoding), format))


def from_stream(stream: Any) -> Piece:
    from .streams import piece_from

    return piece_from(stream)
