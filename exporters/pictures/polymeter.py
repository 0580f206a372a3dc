"""Polymetric MusicXML, rearranged for Verovio. Each measure of it lasts until the bar lines of all parts meet."""

from lxml import etree

from ...score import Score
from ...timing.timeline import is_polymetric


def meters_differ(score: Score) -> bool:
    """More than Verovio can show, which is one opening signature for each staff over bars that coincide."""
    signatures = {tuple(bar.meter.terms for bar in staff.bars) for staff in score.staves}
    return is_polymetric(score) or (len(signatures) > 1 and any(len(set(own)) > 1 for own in signatures))


def for_verovio(musicxml: str) -> str:
    score = etree.fromstring(musicxml.encode(), etree.XMLParser(resolve_entities=False))
    for part in score.findall("part"):
        for measure in part.findall("measure"):
            _voice_by_voice(measure)
        for time in part.findall("measure/attributes/time")[1:]:
            _as_label(time)
    return etree.tostring(score, encoding="unicode")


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
    voices: dict[int, list[etree._Element]] = {}
    backups = []
    voice = 0
    for element in measure:
        if element.tag == "backup":
            voice += 1
            if voice == 1:  # one for each bar, which tells its length
                backups.append(element)
        else:
            if element.tag == "barline":
                voice = 0
            voices.setdefault(voice, []).append(element)
    if len(backups) > 1:
        length = sum(int(backup.findtext("duration", "0")) for backup in backups)
        measure[:] = voices.pop(0)
        for elements in voices.values():
            etree.SubElement(etree.SubElement(measure, "backup"), "duration").text = str(length)
            measure.extend(elements)
