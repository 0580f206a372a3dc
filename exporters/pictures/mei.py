"""What can only be put right in the MEI that Verovio makes of our MusicXML: clefs, times and the heading."""

from lxml import etree

from .mending import timed_elements

MEI = "{http://www.music-encoding.org/ns/mei}"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def notes_after_clefs(score: etree._Element) -> list[str]:
    """The ids, given here, of the notes that follow a clef inside a measure of a part with several staves."""
    ids: list[str] = []
    for part in score.iterfind("part"):
        if part.find("measure/attributes/staves") is not None:
            for _, at, element in timed_elements(part):
                if at and element.find("clef") is not None:
                    note = next(element.itersiblings("note"))
                    note.set("id", note.get("id", f"clef-{len(ids)}"))
                    ids.append(note.get("id", ""))
    return ids


def put_clefs_before(mei: etree._Element, notes: list[str]) -> None:
    """Each voice has a copy of a clef before its next note. Verovio draws the first voice's, which may be late."""
    by_id = {element.get(XML_ID): element for element in mei.iter()}
    for note in (by_id[id] for id in notes if id in by_id):
        in_order = list(next(note.iterancestors(f"{MEI}layer")).iter())
        clefs = [each for each in in_order[: in_order.index(note)] if each.tag == f"{MEI}clef"]
        if clefs and (original := clefs[-1].get("sameas")):
            _swap_attributes(clefs[-1], by_id[original.removeprefix("#")])


def _swap_attributes(first: etree._Element, second: etree._Element) -> None:
    for element, attributes in (first, second.items()), (second, first.items()):
        element.attrib.clear()
        for name, value in attributes:
            element.set(name, value)


def retime(mei: etree._Element, units: list[int]) -> None:
    """It counts the time of a direction in the beats of its own staff, and then places it by those of the lowest.

    `units` has the beat of each staff: 8 for 6/8.
    """
    for element in mei.iterfind(f".//{MEI}measure/*[@tstamp]"):
        factor = units[-1] / units[int(element.get("staff", "1").split()[0]) - 1]
        for name in ("tstamp", "tstamp2"):
            measures, plus, beat = element.get(name, "").rpartition("+")
            if beat:
                element.set(name, f"{measures}{plus}{1 + (float(beat) - 1) * factor:f}")


def style_heading(mei: etree._Element, has_title: bool) -> None:
    """From MusicXML, it takes the places of the credits but not their sizes, nor the page for the copyright."""
    title = mei.find(f".//{MEI}pgHead/{MEI}rend")
    if title is not None and has_title:
        title.set("fontsize", "x-large")
    for foot in mei.iter(f"{MEI}pgFoot"):
        foot.set("func", "first")
        for notice in foot:
            notice.set("fontsize", "small")
