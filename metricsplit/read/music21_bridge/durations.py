"""Some programs round each <duration> to their <divisions>, so that a triplet eighth is 85 of 256."""

from fractions import Fraction

from lxml import etree

from ...errors import warn
from ...text.numbers import exact

TYPES = ("long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th", "512th")
FINE_DIVISIONS = 24  # with fewer, being off by one is no rounding


def restore_rounded_durations(score: etree._Element) -> None:
    """Gives such notes the length of their written value, and moves each <backup> and <forward> with them."""
    restored = False
    for part in score.iterfind("part"):
        quarter = Fraction(1)
        for measure in part.iterfind("measure"):
            quarter = exact((measure.findtext("attributes/divisions") or str(quarter)).strip())
            if quarter >= FINE_DIVISIONS and measure.find("note/time-modification") is not None:
                restored |= _restore(measure, quarter)
    if restored:
        warn("read durations that the file has rounded as the tuplets that it shows")


def _restore(measure: etree._Element, quarter: Fraction) -> bool:
    stated = true = Fraction(0)
    known, changed = {stated: true}, False
    for element in measure:
        duration = element.find("duration")
        if duration is None or not duration.text or element.tag not in ("note", "backup", "forward"):
            continue
        length = meant = exact(duration.text.strip())
        sense = -1 if element.tag == "backup" else 1
        if element.tag != "note":
            meant = abs(known.get(stated + sense * length, stated + sense * length) - true)
        elif (written := _written(element) * quarter) and abs(written - length) < min(Fraction(2), length / 8):
            meant = written
        if element.find("chord") is None:
            stated, true = stated + sense * length, true + sense * meant
            known[stated] = true
        if meant != length:
            duration.text, changed = repr(float(meant)), True  # music21 finds the fraction again
    return changed


def _written(note: etree._Element) -> Fraction:
    """In quarters, or 0 if the note does not say."""
    name = (note.findtext("type") or "").strip()
    if name not in TYPES:
        return Fraction(0)
    actual, normal = (exact(note.findtext(f"time-modification/{each}-notes") or "1") for each in ("actual", "normal"))
    dotted = 2 - Fraction(1, 2 ** min(8, len(note.findall("dot"))))
    return Fraction(16, 2 ** TYPES.index(name)) * dotted * normal / (actual or 1)
