"""What the <part-list> says of each part: its names, its instrument and its group."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ...music.instruments import INSTRUMENTS, NO_INSTRUMENT, Instrument, find_instrument
from ...music.transposition import UNISON
from ...piece import Group
from ..transcript.model import Lost
from .document import Element
from .words import is_printed, one_line

_BY_SOUND = {instrument.sound: instrument for instrument in reversed(INSTRUMENTS.values())}


class ListedPart(NamedTuple):
    name: str = ""
    short: str = ""
    instrument: Instrument = NO_INSTRUMENT  # as yet without its transposition
    group: Group | None = None
    drum_keys: Mapping[str, int] = MappingProxyType({})  # of General MIDI, by the id of a <score-instrument>


def listed_parts(root: Element, lost: Lost) -> dict[str, ListedPart]:
    """By their ids, from the top. Of brackets inside each other, the outermost is kept."""
    parts: dict[str, ListedPart] = {}
    group, its_number, count = None, "", 0
    for element in root.iterfind("part-list/*"):
        if element.tag == "score-part":
            parts[element.get("id", "")] = _listed(element, group)
        elif element.tag != "part-group":
            continue
        elif element.get("type") == "stop":
            if element.get("number", "1") == its_number:
                group = None
        elif (symbol := one_line(element.find("group-symbol"))) not in ("", "none"):
            if group:
                lost.add("brackets and braces inside a group of parts")
                continue
            if symbol == "brace":
                lost.add("braces over several parts (they become brackets)")
            count += 1
            group, its_number = Group(one_line(element.find("group-name")), count), element.get("number", "1")
    return parts


def _listed(element: Element, group: Group | None) -> ListedPart:
    keys = {
        each.get("id", ""): key - 1
        for each in element.iterfind("midi-instrument")
        if (key := _midi_number(each.find("midi-unpitched")))
    }
    name, short = _shown(element.find("part-name")), _shown(element.find("part-abbreviation"))
    instrument = _instrument(element)
    if not _names(name, instrument):
        instrument = instrument._replace(short="")
    return ListedPart(name, short, instrument, group, keys)


def _names(name: str, instrument: Instrument) -> bool:
    """ "Violin II" does. A "Canto" that a program plays back on a flute does not, and must not become "Fl."."""
    named = find_instrument(name) or find_instrument(name.rstrip("0123456789IVX"))
    return named is not None and named.short == instrument.short


def _shown(name: Element | None) -> str:
    return one_line(name) if name is not None and is_printed(name) else ""


def _instrument(element: Element) -> Instrument:
    """The table's, if its name or sound is known there. The file has the say on the rest."""
    name = one_line(element.find("score-instrument/instrument-name"))
    sound = one_line(element.find("score-instrument/instrument-sound"))
    named, sounding = find_instrument(name), _BY_SOUND.get(sound)
    known = named or sounding or NO_INSTRUMENT
    if named and sounding and named.sound != sound:
        known = sounding  # "Bass" may be a voice, a guitar or a double bass
    program = _midi_number(element.find("midi-instrument/midi-program"))
    return known._replace(transposition=UNISON, program=program or known.program)


def _midi_number(element: Element | None) -> int | None:
    """From 1 to 128. Anything else says nothing."""
    text = one_line(element)
    if text.isdecimal() and len(text) <= 3 and 1 <= int(text) <= 128:
        return int(text)
    return None
