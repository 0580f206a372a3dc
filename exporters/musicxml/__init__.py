"""MusicXML 4.0, validated against the schema before anyone sees it.

It takes a Score, decides the divisions and the elements that say it, and gives a partwise document in pieces.
From the outside in: `measures`, `voices`, `notes`; `signs` and `marks` stand between and on the notes.
"""

from collections.abc import Iterator

from ...adapt.shared_measures import SharedMeasure, shared_measures
from ...errors import warn
from ...exporting import Exporter
from ...score import Score, Staff
from ...timing.timeline import is_polymetric
from .elements import escaped
from .measures import part_measures
from .schema import validated

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
"http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="4.0">
"""
IDENTIFICATION = """<identification><encoding><software>metricsplit</software>
<supports element="accidental" type="yes"/><supports element="beam" type="yes"/></encoding></identification>
"""
# MusicXML counts MIDI keys from 1: this is the high wood block.
WOOD_BLOCK = """<score-instrument id="{id}-I1"><instrument-name>Wood block</instrument-name></score-instrument>
<midi-instrument id="{id}-I1"><midi-channel>10</midi-channel><midi-unpitched>77</midi-unpitched></midi-instrument>
"""


def write(score: Score) -> str:
    return "".join(stream(score))


def stream(score: Score) -> Iterator[str]:
    if polymetric := is_polymetric(score):
        problem = "MusicXML has no polymeter: the timing is exact, but editors may show other bar lines or numbers"
        warn(problem, remedy="For a faithful page, write ly or pdf.")
    return validated(_chunks(score, polymetric))


def document(score: Score) -> str:
    """The same, without the warning."""
    return "".join(validated(_chunks(score, is_polymetric(score))))


def _chunks(score: Score, polymetric: bool) -> Iterator[str]:
    if polymetric:
        measures = shared_measures(score)
    else:
        measures = [[SharedMeasure((bar,)) for bar in staff.bars] for staff in score.staves]
    yield HEAD
    if score.title:
        yield f"<work><work-title>{escaped(score.title)}</work-title></work>\n"
    yield f"{IDENTIFICATION}<part-list>\n"
    yield from (_score_part(staff, f"P{number}") for number, staff in enumerate(score.staves, 1))
    yield "</part-list>\n"
    for number, (staff, own) in enumerate(zip(score.staves, measures, strict=True), 1):
        yield f'<part id="P{number}">\n'
        yield from part_measures(staff, own, f"P{number}", score.staves[0].bars[0].number)
        yield "</part>\n"
    yield "</score-partwise>\n"


def _score_part(staff: Staff, id: str) -> str:
    xml = '<part-name print-object="no"/>\n'
    if staff.name:
        xml = f"<part-name>{escaped(staff.name)}</part-name>\n"
    if not staff.pitched:
        xml += WOOD_BLOCK.format(id=id)
    return f'<score-part id="{id}">{xml}</score-part>\n'


EXPORTER = Exporter((".musicxml", ".xml"), write, stream=stream)
