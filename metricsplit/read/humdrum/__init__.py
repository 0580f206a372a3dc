"""Humdrum. It takes the text of a file with `**kern` spines, and gives a Piece.

`spines.py` follows the columns as they split and join, and `records.py` keeps time from line to line. What the tokens
mean is in `kern.py`, `interpretations.py` and `companions.py`. `parts.py` makes parts of the spines.
"""

from ...errors import Source
from ...piece import Piece
from ..transcript.model import Lost
from ..transcript.piece import piece_of
from .parts import transcript_of
from .records import RecordReader


def read_humdrum(source: Source) -> Piece:
    lost: Lost = set()
    return piece_of(transcript_of(RecordReader(source, lost).read(), lost), lost)
