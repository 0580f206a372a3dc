"""From the bytes of a score to a music21 stream. music21 only ever sees checked text, and never a path or a URL."""

import io
import re
from contextlib import redirect_stderr
from fractions import Fraction
from threading import Lock
from typing import Any
from xml.etree import ElementTree

from lxml import etree

from ...errors import MetricsplitError, Place, Source, warn
from ...text import limits
from ...text.damage import refusing
from ...text.numbers import exact
from ..musicxml.document import by_parts, parse_score, unpack
from .durations import restore_rounded_durations

_ONE_LISTENER = Lock()
# The greatest number that each element may hold before music21 would loop or allocate by it.
_COUNTS = {"staves": limits.PARTS, "staff": limits.PARTS, "beats": limits.SCORE_COUNT, "multiple-rest": limits.BARS}


def musicxml_stream(data: bytes, name: str) -> Any:
    xml = unpack(data).xml
    limits.SCORE_NOTES.check(xml.count(b"</note>") + xml.count(b"<measure "))
    root = by_parts(parse_score(xml, name))
    _check_sizes(root)
    restore_rounded_durations(root)
    from music21.musicxml.xmlToM21 import MusicXMLImporter

    with refusing("MusicXML"):
        importer = MusicXMLImporter()
        importer.xmlRootToScore(ElementTree.fromstring(etree.tostring(root)), importer.stream)
        return importer.stream


def _check_sizes(root: etree._Element) -> None:
    for ending in root.iter("ending"):
        limits.SCORE_COUNT.check(max(map(exact, re.findall(r"\d+", ending.get("number", ""))), default=0))
    quarter = Fraction(1)
    for element in root.iter("divisions", "duration", *_COUNTS):
        for digits in re.findall(r"\d+(?:\.\d+)?", element.text or ""):
            if element.tag == "divisions":
                quarter = exact(digits) or quarter
            elif element.tag == "duration":
                limits.BAR_LENGTH.check(exact(digits) / quarter / 4)
            else:
                _COUNTS[element.tag].check(exact(digits))


def text_stream(source: Source, format: str) -> Any:
    """ABC or Humdrum."""
    music = re.sub(r'(?m)^(?:(?![LM])[A-Za-z]:|[%!=]|\*(?!M\d)).*|"[^"\n]*"|%.*', _blanked, source.text)
    for number in re.finditer(r"\d{4,}", music):
        raise limits.ABC_NUMBER.error(Place(source, number.start()))
    for count in re.finditer(r"M[: ]*(\d+)/", music):
        limits.SCORE_COUNT.check(int(count[1]), Place(source, count.start()))
    limits.SCORE_NOTES.check(len(re.findall(r"[A-Ga-gz|]" if format == "abc" else r"\S+", music)))
    from music21.converter.subConverters import ConverterABC, ConverterHumdrum

    with refusing("ABC" if format == "abc" else "Humdrum file"), _ONE_LISTENER, redirect_stderr(io.StringIO()) as said:
        converter: Any = ConverterABC() if format == "abc" else ConverterHumdrum()
        converter.parseData(source.text)
    # music21 skips or invents what it cannot parse, and only says so on standard error.
    for complaint in re.findall(r"WARNING: (.*)", said.getvalue()):
        if line := re.search(r"at line (\d+)", complaint):
            before = source.text.split("\n")[: int(line[1]) - 1]
            place = Place(source, min(sum(map(len, before)) + len(before), len(source.text)))
            raise MetricsplitError(f"this cannot be read: {complaint.partition(': ')[2]}", place, "Correct the token.")
        warn(f"music21 says: {' '.join(complaint.split())}")
    return converter.stream


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])
