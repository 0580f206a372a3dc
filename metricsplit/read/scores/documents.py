"""From the bytes of a score to a music21 stream. music21 only ever sees checked text, and never a path or a URL."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from fractions import Fraction
from threading import Lock
from typing import Any
from xml.etree import ElementTree

from lxml import etree

from ...errors import MetricsplitError, Place, Source, warn
from ...text import limits
from ...text.numbers import exact
from .durations import restore_rounded_durations

AGAIN = "Export it again from the program that made it."
_ONE_LISTENER = Lock()
# The greatest number that each element may hold before music21 would loop or allocate by it.
_COUNTS = {"staves": limits.PARTS, "staff": limits.PARTS, "beats": limits.SCORE_COUNT, "multiple-rest": limits.BARS}


@contextmanager
def refusing(what: str) -> Iterator[None]:
    """Libraries meet damaged input with any exception at all."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (MetricsplitError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:200] or type(error).__name__
        raise MetricsplitError(f"this {what} is damaged: {reason}", remedy=AGAIN) from None


def unpacked(data: bytes) -> bytes:
    """The score in a compressed MusicXML file."""
    with refusing("archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:

        def member(name: str) -> bytes:
            limits.UNPACKED_BYTES.check(archive.getinfo(name).file_size)
            if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise MetricsplitError("this archive is not compressed as MusicXML requires", remedy=AGAIN)
            with archive.open(name) as file:
                return file.read(limits.UNPACKED_BYTES.most)

        names = [name for name in archive.namelist() if name.lower().endswith((".xml", ".musicxml"))]
        if "META-INF/container.xml" in names:
            container = _xml(member("META-INF/container.xml"), "META-INF/container.xml")
            names = [each.get("full-path", "") for each in container.iter("{*}rootfile")]
        if not names:
            raise MetricsplitError("this archive holds no MusicXML", remedy=AGAIN)
        return member(names[0])


def _xml(data: bytes, name: str) -> etree._Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True)
    try:
        root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        text = data.decode("utf-8-sig", errors="replace").lstrip().replace("\r\n", "\n")
        lines = text.split("\n", error.lineno or 1)[: (error.lineno or 1) - 1]
        place = Place(Source(name, text), min(len(text), sum(map(len, lines)) + len(lines) + (error.offset or 0)))
        raise MetricsplitError(
            f"this is not well-formed XML: {error.msg.partition(', line')[0]}", place, AGAIN
        ) from None
    declared = root.getroottree().docinfo.internalDTD
    if (declared is not None and declared.entities()) or next(root.iter(etree.Entity), None) is not None:  # type: ignore
        raise MetricsplitError("XML entities are not read", remedy="Write their text out, and remove each <!ENTITY>.")
    return root


def musicxml_stream(data: bytes, name: str) -> Any:
    limits.SCORE_NOTES.check(data.count(b"</note>") + data.count(b"<measure "))
    limits.XML_ELEMENTS.check(data.count(b"<") // 2)
    root = _xml(data, name)
    if root.tag != "score-partwise":
        raise MetricsplitError(f"<{root.tag}> is not a MusicXML score by parts", remedy="Export it as score-partwise.")
    _check_sizes(root)
    restore_rounded_durations(root)
    from music21.musicxml.xmlToM21 import MusicXMLImporter

    with refusing("MusicXML"):
        importer = MusicXMLImporter()
        importer.xmlRootToScore(ElementTree.fromstring(etree.tostring(root)), importer.stream)
        return importer.stream


def _check_sizes(root: etree._Element) -> None:
    limits.PARTS.check(len(root.findall("part")))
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
