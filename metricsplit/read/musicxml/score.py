"""A MusicXML file as a Piece."""

from ...errors import MetricsplitError, warn
from ...piece import Piece
from ...text import limits
from ..transcript.model import Lost, Transcript
from ..transcript.piece import piece_of
from .credits import title_and_credits
from .document import read_document
from .gaps import without_gaps
from .part_list import ListedPart, listed_parts
from .parts import PartReader


def read_musicxml(data: bytes, name: str) -> Piece:
    """`data` may be compressed, and by parts or by time. `name` is for messages."""
    root = read_document(data, name)
    lost: Lost = set()
    listed = listed_parts(root, lost)
    elements = root.findall("part")
    if not elements:
        raise MetricsplitError("this score has no parts", remedy="Check that the file is complete.")
    limits.BARS.check(len(elements) * max(map(len, elements)))
    if len(elements) == len(listed) == 1:
        elements[0].set("id", next(iter(listed)))  # there can be no doubt which is meant
    order = {name: index for index, name in enumerate(listed)}
    elements.sort(key=lambda element: order.get(element.get("id", ""), len(order)))
    readers = [PartReader(each, listed.get(each.get("id", ""), ListedPart()), lost) for each in elements]
    parts = without_gaps([reader.read() for reader in readers])
    if any(reader.is_rounded for reader in readers):
        warn("read durations that the file has rounded as the tuplets that it shows")
    return piece_of(Transcript(parts, *title_and_credits(root, lost)), lost)
