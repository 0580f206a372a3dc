"""The marks and tempos in a <direction>, a <sound> and a <barline>."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...music.marks import DYNAMICS, Mark
from ...notation.musicxml_names import BAR_STYLES, OCTAVE_SHIFTS, WEDGES
from ...piece import HiddenTempo, Tempo
from ..transcript.model import Lost
from .document import Element
from .notations import name_of
from .values import MOST_DOTS, VALUES
from .words import is_printed, one_line

QUARTER = Fraction(1, 4)
_WEDGES = {name: kind for kind, name in WEDGES.items()}
_OCTAVES = {(way, str(size)): kind for kind, (way, size) in OCTAVE_SHIFTS.items()}
_PEDALS = {
    **dict.fromkeys(("start", "resume"), ("ped",)),
    **dict.fromkeys(("stop", "discontinue"), ("ped_stop",)),
    "change": ("ped_stop", "ped"),
    "continue": (),
}
_BAR_STYLES = {name: kind for kind, name in BAR_STYLES.items()}
_LOST = {
    "dashes": "dashed lines",
    "bracket": "brackets over notes",
    "other-direction": "other directions",
    "harp-pedals": "harp pedals",
    "fermata": "fermatas on bar lines",
    "wavy-line": "trill lines",
}
_RATE = re.compile(r"(?<![0-9.])[0-9]{1,4}(\.[0-9]{1,20})?(?![0-9])")
_PASSES = tuple(map(str, range(1, 100)))


def direction_marks(direction: Element, lost: Lost) -> Iterator[Mark]:
    """The text of a line's end is its number in the file. Words name a tempo if they set one, or are bold on top."""
    words, has_tempo = "", False
    for holder in direction:
        if holder.tag == "sound":
            has_tempo |= "tempo" in holder.attrib
        elif holder.tag == "direction-type":
            for element in holder:
                if element.tag == "metronome":
                    has_tempo = True
                elif element.tag == "words":
                    words += (element.text or "") if is_printed(element) else ""
                    has_tempo |= element.get("font-weight") == "bold" and direction.get("placement") == "above"
                elif is_printed(element):
                    yield from _marks(element, lost)
            words += " "
    if words := " ".join(words.split()):
        if has_tempo:
            yield Mark("tempo", words)
        else:
            yield Mark("expression" if direction.get("placement") == "below" else "words", words)


def _marks(element: Element, lost: Lost) -> Iterator[Mark]:
    tag, kind, number = element.tag, element.get("type", ""), element.get("number", "1")
    if tag == "dynamics":
        yield from dynamics_in(element)
    elif tag == "wedge":
        if kind in _WEDGES:
            yield Mark(_WEDGES[kind], number)
    elif tag == "pedal" and kind in _PEDALS:
        yield from (Mark(each, number) for each in _PEDALS[kind])
    elif tag == "octave-shift" and kind in ("stop", "continue"):
        if kind == "stop":
            yield Mark("octave_stop", number)
    elif tag == "octave-shift" and (kind, element.get("size", "8")) in _OCTAVES:
        yield Mark(_OCTAVES[kind, element.get("size", "8")], number)
    elif tag == "rehearsal":
        if text := one_line(element):
            yield Mark("rehearsal", text)
    elif tag in ("segno", "coda"):
        yield Mark(tag)
    else:
        lost.add(name_of(tag, _LOST))


def dynamics_in(dynamics: Element) -> Iterator[Mark]:
    """`<f/><p/>` is one dynamic. What is not among ours, such as "più", is written as words."""
    names = [one_line(each) if each.tag == "other-dynamics" else each.tag[:40] for each in dynamics]
    if "".join(names) in DYNAMICS:
        names = ["".join(names)]
    dynamic = next((name for name in names if name in DYNAMICS), None)
    if dynamic:
        names.remove(dynamic)
        yield Mark("dynamic", dynamic)
    if words := " ".join(filter(None, names)):
        yield Mark("expression", words)


def name_lost_jumps(element: Element, lost: Lost) -> None:
    """Their words and signs are kept, but MIDI will play straight through them."""
    if any(jump in sound.attrib for sound in element.iter("sound") for jump in ("dacapo", "dalsegno", "tocoda")):
        lost.add("the playing of da capo and dal segno")


def tempo_of(element: Element, lost: Lost) -> Tempo | None:
    """Of a <direction> or a <sound>: its metronome mark, or else a tempo that is only played."""
    for metronome in element.iter("metronome"):
        text = one_line(metronome.find("per-minute"))
        beat, rate = _beat(metronome), _rate(text)
        if not (beat and rate and _RATE.fullmatch(text)):
            lost.add("metronome marks that are more than a note and a number")
        if beat and rate:
            return Tempo(beat, rate).shown_if(is_printed(metronome))
    for sound in element.iter("sound"):
        if rate := _rate(sound.get("tempo", "")):
            return HiddenTempo(QUARTER, rate)
    return None


def _beat(metronome: Element) -> Fraction:
    beat = Fraction(0)
    for holder in (metronome, *metronome.iterfind("beat-unit-tied")):
        dots = min(MOST_DOTS, len(holder.findall("beat-unit-dot")))
        beat += VALUES.get(one_line(holder.find("beat-unit")), 0) * (2 - Fraction(1, 2**dots))
    return beat


def _rate(text: str) -> Fraction | None:
    """The first number in "c. 60-66"."""
    found = _RATE.search(text)
    if not found or Fraction(found[0]) < 1:
        return None
    return round(Fraction(found[0]), 2)


def barline_marks(barline: Element, lost: Lost) -> Iterator[Mark]:
    repeat = barline.find("repeat")
    for element in barline:
        tag = element.tag
        if tag == "repeat" and element.get("direction") == "forward":
            yield Mark("repeat")
        elif tag == "repeat":
            yield Mark("repeat_stop", times if (times := element.get("times", "")) in _PASSES[2:] else "")
        elif tag == "ending":
            yield from _ending(element, lost)
        elif tag == "bar-style":
            style = one_line(element)
            if repeat is None and style in _BAR_STYLES:
                yield Mark(_BAR_STYLES[style])
            elif repeat is None and style not in ("regular", "none", ""):
                lost.add("unusual bar lines")
        elif tag in ("segno", "coda"):
            yield Mark(tag)
        else:
            lost.add(name_of(tag, _LOST))


def _ending(ending: Element, lost: Lost) -> Iterator[Mark]:
    if ending.get("type") != "start":
        yield Mark("ending_stop")
    elif passes := _passes(ending.get("number", "")) or _passes(one_line(ending)):
        yield Mark("ending", ", ".join(passes))
    else:
        lost.add("endings with no number")


def _passes(text: str) -> Sequence[str]:
    """ "1, 2", "1. 2." or "1-3"."""
    numbers = set(re.findall(r"[0-9]+", text))
    for first, last in re.findall(r"\b([0-9]{1,2})\.? ?- ?([0-9]{1,2})\b", text):
        numbers.update(map(str, range(int(first), int(last))))
    return [each for each in _PASSES if each in numbers]
