"""Polymetric MusicXML, rearranged for Verovio. Each measure of it lasts until the bar lines of all parts meet."""

from lxml import etree


def for_verovio(musicxml: str) -> str:
    score = etree.fromstring(musicxml.encode(), etree.XMLParser(resolve_entities=False))
    parts = score.findall("part")
    for measures in zip(*parts, strict=True):
        for measure in measures:
            # Verovio drops a part whose measures are numbered differently, as they are when only one has a pickup.
            measure.set("number", measures[0].attrib["number"])
            _voice_by_voice(measure)
    return etree.tostring(score, encoding="unicode")


def _voice_by_voice(measure: etree._Element) -> None:
    """Verovio puts notes in the wrong voice if the voices take turns bar by bar, so each gets all its bars at once."""
    voices: dict[int, list[etree._Element]] = {}
    backups = []
    voice = 0
    for element in measure:
        if element.tag == "backup":
            voice += 1
            backups += [element] * (voice == 1)
        else:
            voice = 0 if element.tag == "barline" else voice
            voices.setdefault(voice, []).append(element)
    if len(backups) > 1:
        length = sum(int(backup.findtext("duration", "0")) for backup in backups)
        measure[:] = voices.pop(0)
        for elements in voices.values():
            etree.SubElement(etree.SubElement(measure, "backup"), "duration").text = str(length)
            measure.extend(elements)
