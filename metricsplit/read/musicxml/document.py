"""From the bytes of a MusicXML file, plain or compressed, to its tree. No entity, DTD or address is ever followed."""

import io
import zipfile
from typing import NamedTuple, TypeAlias

from lxml import etree

from ...errors import MetricsplitError, Place, Source
from ...text import limits
from ...text.damage import AGAIN, refusing

Element: TypeAlias = etree._Element

CONTAINER = "META-INF/container.xml"


class Unpacked(NamedTuple):
    xml: bytes
    member: str  # its name in the archive; empty if the file is not compressed


def read_document(data: bytes, name: str) -> Element:
    """The <score-partwise> of any MusicXML file. `name` is for messages."""
    return by_parts(parse_score(unpack(data).xml, name))


def unpack(data: bytes) -> Unpacked:
    """The score in a compressed file, or else the file itself."""
    if not data.startswith(b"PK"):
        return Unpacked(data, "")
    with refusing("archive"), open_archive(data) as archive:
        members = archive.namelist()
        if CONTAINER in members:
            container = _parse(read_member(archive, archive.getinfo(CONTAINER)), CONTAINER)
            scores = [each.get("full-path", "") for each in container.iter("{*}rootfile")]
        else:
            scores = [member for member in members if member.lower().endswith((".xml", ".musicxml"))]
        if not scores:
            raise MetricsplitError("this archive holds no MusicXML", remedy=AGAIN)
        return Unpacked(read_member(archive, archive.getinfo(scores[0])), scores[0])


def open_archive(data: bytes) -> zipfile.ZipFile:
    """Some programs write the names in UTF-8 without saying so."""
    try:
        return zipfile.ZipFile(io.BytesIO(data), metadata_encoding="utf-8")
    except UnicodeDecodeError:
        return zipfile.ZipFile(io.BytesIO(data))


def read_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    limits.UNPACKED_BYTES.check(entry.file_size)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise MetricsplitError("this archive is not compressed as MusicXML requires", remedy=AGAIN)
    with archive.open(entry) as file:
        return file.read(limits.UNPACKED_BYTES.most)


def parse_score(xml: bytes, name: str, *, keep_comments: bool = False) -> Element:
    """The root as the file has it: <score-partwise> or <score-timewise>."""
    root = _parse(xml, name, keep_comments=keep_comments)
    if root.tag not in ("score-partwise", "score-timewise"):
        raise MetricsplitError(f"<{root.tag[:60]}> is not a MusicXML score", remedy="Export it as MusicXML.")
    return root


def by_parts(root: Element) -> Element:
    """A score by time is turned, in place, into one by parts: each <part> in a measure becomes a <measure>."""
    if root.tag == "score-timewise":
        _turn(root)
    limits.PARTS.check(len(root.findall("part")))
    return root


def _turn(root: Element) -> None:
    root.tag = "score-partwise"
    measures = root.findall("measure")
    names = dict.fromkeys(part.get("id", "") for part in root.iterfind("measure/part"))
    limits.PARTS.check(len(names))
    limits.BARS.check(len(names) * len(measures))
    parts = {name: etree.SubElement(root, "part", id=name) for name in names}
    for measure in measures:
        present = {music.get("id", ""): music for music in measure.iterfind("part")}
        if len(present) < len(measure.findall("part")):
            raise MetricsplitError(f"measure {measure.get('number', '')[:20]} holds one part twice", remedy=AGAIN)
        for name, part in parts.items():
            music = present.get(name)
            if music is None:
                music = etree.Element("measure")
            music.tag = "measure"
            music.attrib.clear()
            for key, value in measure.items():
                music.set(key, value)
            part.append(music)
        root.remove(measure)


def _parse(xml: bytes, name: str, *, keep_comments: bool = False) -> Element:
    limits.XML_ELEMENTS.check(xml.count(b"<") // 2)
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=not keep_comments,
        remove_pis=not keep_comments,
    )
    try:
        root = etree.fromstring(xml.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        problem = f"this is not well-formed XML: {error.msg.partition(', line')[0]}"
        raise MetricsplitError(problem, _place(error, xml, name), AGAIN) from None
    declared = root.getroottree().docinfo.internalDTD
    if (declared is not None and declared.entities()) or next(root.iter(etree.Entity), None) is not None:  # type: ignore
        raise MetricsplitError("XML entities are not read", remedy="Write their text out, and remove each <!ENTITY>.")
    return root


def _place(error: etree.XMLSyntaxError, xml: bytes, name: str) -> Place:
    text = xml.decode("utf-8-sig", errors="replace").lstrip().replace("\r\n", "\n")
    line = error.lineno or 1
    before = text.split("\n", line)[: line - 1]
    return Place(Source(name, text), min(len(text), sum(map(len, before)) + len(before) + (error.offset or 0)))
