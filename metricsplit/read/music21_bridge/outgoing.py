"""Our own MusicXML as a music21 score."""

from fractions import Fraction
from typing import Any
from xml.etree import ElementTree

from music21 import stream
from music21.musicxml.xmlToM21 import MusicXMLImporter

from ...text import limits
from ...text.damage import refusing
from ..musicxml.document import read_document
from ..musicxml.values import text_in
from ..musicxml.walk import walk


def stream_of(xml: bytes) -> Any:
    """music21 adds up each part's measures in its own way, so each is then put where the file has it."""
    limits.SCORE_NOTES.check(xml.count(b"</note>") + xml.count(b"<measure "))
    root = read_document(xml, "<score>")
    for beats in root.iter("beats"):
        limits.SCORE_COUNT.check(max(map(int, text_in(beats).split("+"))))
    with refusing("MusicXML"):
        importer = MusicXMLImporter()
        importer.xmlRootToScore(ElementTree.fromstring(xml), importer.stream)
    staves = iter(importer.stream.parts)
    for part in root.iterfind("part"):
        lengths = [measure.time(measure.end) for measure in walk(part)]
        for _ in range(int(part.findtext("measure/attributes/staves") or 1)):
            _line_up(next(staves), lengths)
    importer.stream.coreElementsChanged()
    return importer.stream


def _line_up(staff: Any, lengths: list[Fraction]) -> None:
    start = Fraction(0)
    for measure, length in zip(list(staff.getElementsByClass(stream.Measure)), lengths, strict=True):
        if staff.elementOffset(measure) != 4 * start:
            staff.setElementOffset(measure, 4 * start)
        start += length
