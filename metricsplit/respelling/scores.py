"""Respelling a whole file, and checking the result before it is given back."""

from collections.abc import Mapping

from ..errors import MetricsplitError, warn
from ..exporters.mxl import packed
from ..read.musicxml.document import Element, by_parts, parse_score, unpack
from ..read.musicxml.values import Number, number_in
from ..read.musicxml.walk import walk_measure
from ..text import limits
from .archives import repacked, warn_of_other_files
from .groupings import grouped_bars
from .log import Log
from .names import bar_numbers, part_names, parts_called
from .parts import respell_part
from .request import Request
from .results import Correction, Respelled
from .sound import BarSound, sound_of
from .splicing import Splicer

MOST_RUNS = 6
_BEFORE_THE_FIRST_TAG = b" \t\r\n\0\xef\xbb\xbf\xfe\xff"  # white space and byte order marks, in any encoding


def respell_file(data: bytes, name: str, request: Request, format: str = "") -> Respelled:
    """Without a `format`, a compressed file stays one, and a plain one plain."""
    try:
        limits.FILE_BYTES.check(len(data))
        xml, member = unpack(data)
        if not xml.lstrip(_BEFORE_THE_FIRST_TAG).startswith(b"<"):
            remedy = "Export it as MusicXML, or make that with `metricsplit convert`."
            raise MetricsplitError("this is not a MusicXML file", remedy=remedy)
        result, changes = _respelled(xml, name, request)
        if member and format != "musicxml":
            return Respelled(repacked(data, member, result) if changes else data, changes)
        if member:
            warn_of_other_files(data, member)
        return Respelled(packed([result]) if format == "mxl" else result, changes)
    except MetricsplitError as error:
        raise error.located(file=name) from None


def _respelled(xml: bytes, name: str, request: Request) -> tuple[bytes, tuple[Correction, ...]]:
    log = Log()
    result, counts = _edited(xml, name, request, log)
    if log.has_chosen_groups:
        result = _settled(result, name, request, log)
    if log.sounds:
        _check(result, name, log.sounds, counts)
    log.give_warnings(name)
    return result, log.changes


def _settled(xml: bytes, name: str, request: Request, log: Log) -> bytes:
    """Mending can take away the beams that showed a bar's grouping. What a second run would then change is done now."""
    for _ in range(MOST_RUNS):
        result, _ = _edited(xml, name, request, log)
        if result == xml:
            return xml
        xml = result
    warn("some bars suit several groupings, and another run may change them again", file=name)
    return xml


def _edited(xml: bytes, name: str, request: Request, log: Log) -> tuple[bytes, list[list[Number]]]:
    """The new text, and the divisions that were in force before each measure."""
    root = parse_score(xml, name, keep_comments=True)
    splicer = Splicer(xml, root)
    parts, names = by_parts(root).findall("part"), part_names(root)
    counts = [_divisions(part) for part in parts]
    if request.bars and not any(request.covers(number) for part in parts for number in bar_numbers(part)):
        warn("it has none of the bars that were asked for", file=name)
    changed: set[Element] = set()
    for part, bars in grouped_bars(parts, parts_called(root, request.parts), request):
        for index, outcome in enumerate(respell_part(parts[part], bars, request)):
            if outcome.changes or outcome.obstacles:
                log.add(outcome, names[part], part, index)
            if outcome.changes:
                changed.add(outcome.bar.timed.element)
    return splicer.spliced(changed), counts


def _divisions(part: Element) -> list[Number]:
    """Those in force before each measure."""
    counts: list[Number] = [1]
    for measure in part.iterchildren("measure"):
        declared = [each for attributes in measure.iterchildren("attributes") for each in attributes.iter("divisions")]
        counts.append(number_in(declared[-1]) if declared else counts[-1])
    return counts[:-1]


def _check(xml: bytes, name: str, sounds: Mapping[tuple[int, int], BarSound], counts: list[list[Number]]) -> None:
    """Reads the result from its bytes. A bar that has kept its own sounds the same if its divisions are the same."""
    parts = by_parts(parse_score(xml, name)).findall("part")
    measures = [part.findall("measure") for part in parts]
    is_same = [_divisions(part) for part in parts] == counts and all(
        sound_of(walk_measure(measures[part][bar], counts[part][bar])) == sound for (part, bar), sound in sounds.items()
    )
    if not is_same:
        raise MetricsplitError("the result would not sound like this file", remedy="Please report it, with the file.")
