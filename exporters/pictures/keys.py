"""Key changes for Verovio. From MusicXML, it moves each to the start of its measure, and gives it to all staves.

So they are taken out of the MusicXML, and put into the MEI that Verovio makes of it.
"""

from fractions import Fraction
from typing import NamedTuple

from lxml import etree

from .mei import MEI, XML_ID
from .mending import TimedElement, timed_elements


class KeyChange(NamedTuple):
    measure: int  # its index
    staff: int  # in the score, from 1
    fifths: int
    note: str  # inside a measure: the id of the note or rest that it stands before


def take_key_changes(score: etree._Element) -> list[KeyChange]:
    changes: list[KeyChange] = []
    staves_above = 0
    for part in score.iterfind("part"):
        count = int(part.findtext("measure/attributes/staves", "1"))
        opening = part.find("measure/attributes")
        if any(key.getparent() is not opening for key in part.iterfind("measure/attributes/key")):
            elements = list(timed_elements(part))
            staves = range(staves_above + 1, staves_above + count + 1)
            notes = {(each.measure, each.at, each.staff): each.element for each in elements if each.is_note}
            for each in elements:
                if each.element is not opening:
                    changes += _taken(each, staves, notes)
        staves_above += count
    return changes


def _taken(
    attributes: TimedElement, staves: range, notes: dict[tuple[int, Fraction, int], etree._Element]
) -> list[KeyChange]:
    """`notes` has the last voice's by measure, time and staff. Those are the hidden rests that `simplified` adds."""
    measure, at, element = attributes
    changes = []
    for key in element.findall("key"):
        element.remove(key)
        for number, staff in enumerate(staves, 1):
            if key.get("number") in (None, str(number)):
                id = ""
                if at:
                    id = f"key-{staff}-{measure}-{at.numerator}-{at.denominator}"
                    notes[measure, at, number].set("id", id)
                changes.append(KeyChange(measure, staff, int(key.findtext("fifths", "0")), id))
    return changes


def put_key_changes(mei: etree._Element, changes: list[KeyChange]) -> None:
    measures = _by_index(mei)
    by_id = {element.get(XML_ID): element for element in mei.iter()}
    groups: dict[int, etree._Element] = {}
    for change in changes:
        signature = etree.Element(f"{MEI}keySig", sig=_signature(change.fifths))
        if change.note:
            _outermost(by_id[change.note]).addprevious(signature)
            continue
        if change.measure not in groups:
            groups[change.measure] = _staff_group_before(measures[change.measure])
        etree.SubElement(groups[change.measure], f"{MEI}staffDef", n=str(change.staff)).append(signature)


def _outermost(note: etree._Element) -> etree._Element:
    """The child of its layer that it is, or lies in."""
    for parent in note.iterancestors():
        if parent.tag == f"{MEI}layer":
            break
        note = parent
    return note


def _by_index(mei: etree._Element) -> list[etree._Element]:
    """A multi-bar rest is one measure in MEI, and stands for all of its own."""
    measures = []
    for measure in mei.iter(f"{MEI}measure"):
        count = max((int(rest.get("num", "1")) for rest in measure.iter(f"{MEI}multiRest")), default=1)
        measures += [measure] * count
    return measures


def _staff_group_before(measure: etree._Element) -> etree._Element:
    """A change of signature there has made a <scoreDef> already."""
    definition = measure.getprevious()
    if definition is None or definition.tag != f"{MEI}scoreDef":
        definition = etree.Element(f"{MEI}scoreDef")
        measure.addprevious(definition)
    return etree.SubElement(definition, f"{MEI}staffGrp")


def _signature(fifths: int) -> str:
    if fifths > 0:
        return f"{fifths}s"
    if fifths < 0:
        return f"{-fifths}f"
    return "0"
