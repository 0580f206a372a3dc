"""What a MusicXML document says, read with lxml alone. Times are whole notes."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from lxml import etree
from support import quietly

import metricsplit

SEMITONES = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11), strict=True))


class Head(NamedTuple):
    staff: tuple[int, int]  # the numbers of its part and of its staff there
    onset: Fraction
    length: Fraction  # with the notes that it is tied to
    name: str  # as written
    key: float | None  # the MIDI number that sounds


def document(score):
    return etree.fromstring(quietly(metricsplit.export, score, "musicxml").encode())


def timed_elements(part):
    """Each child of each measure, with its onset and its length."""
    now = before = Fraction(0)
    whole = 4
    for element in part.iterfind("measure/*"):
        whole = 4 * int(element.findtext("divisions", whole // 4))
        length = Fraction(int(element.findtext("duration", 0)), whole)
        if element.find("chord") is not None:
            now = before
        yield element, now + Fraction(int(element.findtext("offset", 0)), whole), length
        before = now
        now += -length if element.tag == "backup" else length


def heads(root):
    """Without grace notes."""
    found = []
    for number, part in enumerate(root.iterfind("part")):
        held = defaultdict(list)
        for note, onset, length in timed_elements(part):
            if not note.xpath("self::note[duration and not(rest)]"):
                continue
            key = _key(note, part, root)
            head = Head((number, int(note.findtext("staff", 1))), onset, length, _name(note), key)
            if note.find("tie[@type='stop']") is not None:
                first = held[note.findtext("voice"), key, onset].pop()
                head = first._replace(length=first.length + length)
            if note.find("tie[@type='start']") is not None:
                held[note.findtext("voice"), key, onset + length].append(head)
            else:
                found.append(head)
        assert not any(held.values())
    return found


def _name(note):
    alter = float(note.findtext("pitch/alter", 0))
    sign = {0: "", 1: "#", -1: "b"}.get(alter, f"{alter:+}/")
    return note.xpath("string(*/step | */display-step)") + sign + note.xpath("string(*/octave | */display-octave)")


def _key(note, part, root):
    if note.find("pitch") is None:
        drum = root.xpath("string(//midi-instrument[@id=$id]/midi-unpitched)", id=note.xpath("string(instrument/@id)"))
        return int(drum) - 1 if drum else None
    octave = int(note.findtext("pitch/octave")) + int(part.findtext(".//transpose/octave-change", 0))
    alter = float(note.findtext("pitch/alter", 0)) + int(part.findtext(".//transpose/chromatic", 0))
    return 12 * (octave + 1) + SEMITONES[note.findtext("pitch/step")] + alter
