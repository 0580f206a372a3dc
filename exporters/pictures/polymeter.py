"""Polymetric MusicXML, rearranged for Verovio. Each measure of it lasts until the bar lines of all parts meet."""

from lxml import etree

from ...score import Score
from ...timing.timeline import is_polymetric


def meters_differ(score: Score) -> bool:
    """More than Verovio can show, which is one opening signature for each staff over bars that coincide."""
    signatures = {tuple((bar.meter.terms, bar.meter.symbol) for bar in staff.bars) for staff in score.staves}
    return is_polymetric(score) or (len(signatures) > 1 and any(len(set(own)) > 1 for own in signatures))


def rearrange(score: etree._Element) -> None:
    for part in score.findall("part"):
        for measure in part.findall("measure"):
            if measure.find("barline[@location='middle']") is not None:
                _voice_by_voice(measure)
        for time in part.findall("measure/attributes/time")[1:]:
            _as_label(time)


def _as_label(time: etree._Element) -> None:
    """Verovio would print a change of signature on every staff, at the start of the measure.

    It goes above the next note or rest instead, as a dynamic mark, which unlike words is tied to its note.
    """
    terms = zip(time.findall("beats"), time.findall("beat-type"), strict=True)
    attributes = next(time.iterancestors())
    attributes.remove(time)
    note = next(attributes.itersiblings("note"))
    notations = next(note.iter("notations"), None)
    if notations is None:
        notations = etree.SubElement(note, "notations")
    label = etree.SubElement(etree.SubElement(notations, "dynamics", placement="above"), "other-dynamics")
    label.text = "+".join(f"{beats.text}/{unit.text}" for beats, unit in terms)


def _voice_by_voice(measure: etree._Element) -> None:
    """Verovio puts notes in the wrong voice if the voices take turns bar by bar, so each gets all its bars at once."""
    voices: dict[str, list[etree._Element]] = {}
    waiting: list[etree._Element] = []
    voice = ""
    for element in measure:
        steps_back_from_a_sign = any(each.tag == "forward" for each in waiting)
        if element.tag == "note":
            voice = element.findtext("voice", "")
            voices.setdefault(voice, []).extend([*waiting, element])
            waiting = []
        elif element.tag == "backup" and not steps_back_from_a_sign:
            voices[voice] += waiting
            waiting = []
        else:
            waiting.append(element)
    first, *others = voices.values()
    length = sum(
        int(each.findtext("duration", "0")) for each in first if each.tag == "note" and each.find("chord") is None
    )
    measure[:] = first
    for elements in others:
        etree.SubElement(etree.SubElement(measure, "backup"), "duration").text = str(length)
        measure.extend(elements)
    measure.extend(waiting)
