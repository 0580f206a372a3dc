"""ABC 2.1, as tunebooks use it. It takes the text of a book, and gives one of its tunes as a Piece.

`book.py` finds the lines of the tune, and `tune.py` deals them out to its voices. Each `voice.py` keeps time and
pitch through the signs that the grammar finds. `staves.py` makes parts of the voices.
"""

from ...errors import Source
from ...piece import Piece
from ..transcript.model import Lost
from ..transcript.piece import piece_of
from .book import lines_of
from .tune import TuneReader


def read_abc(source: Source, number: int | None) -> Piece:
    """The tune with this number after its `X:`, or else the first."""
    lost: Lost = set()
    return piece_of(TuneReader(lost).read(lines_of(source, number, lost)), lost)
