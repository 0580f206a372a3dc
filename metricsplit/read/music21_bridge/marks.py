"""music21's marks in our terms. Its classes are told by their names, since not every version has them all."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from music21 import spanner

from ...music.marks import DYNAMICS, Mark
from ..transcript.model import Lost

_ON_NOTES = {
    "Accent": "accent",
    "StrongAccent": "marcato",
    "Tenuto": "tenuto",
    "Staccato": "staccato",
    "Staccatissimo": "staccatissimo",
    "Spiccato": "staccatissimo",
    "DetachedLegato": "tenuto staccato",
    "Fermata": "fermata",
    "BreathMark": "breath",
    "Caesura": "caesura",
    "Trill": "trill",
    "Mordent": "mordent",
    "InvertedMordent": "prall",
    "Turn": "turn",
    "InvertedTurn": "reverseturn",
    "ArpeggioMark": "arpeggio",
    "UpBow": "upbow",
    "DownBow": "downbow",
    "Harmonic": "harmonic",
    "OpenString": "open",
    "Stopped": "stopped",
}
_LINES = {
    "Slur": ("slur", "slur_stop"),
    "Crescendo": ("crescendo", "hairpin_stop"),
    "Diminuendo": ("diminuendo", "hairpin_stop"),
    "PedalMark": ("ped", "ped_stop"),
}
_LOST = {
    "TrillExtension": "trill lines",
    "TremoloSpanner": "tremolos between two notes (each is written once)",
    "Ottava": "octave lines",
    "Line": "dashed lines and brackets",
}
_BAR_LINES = {"double": "double_bar", "final": "final_bar"}


def name_of(element: Any) -> str:
    """What to call something that is not carried over."""
    return next((_LOST[name] for name in element.classes if name in _LOST), f"{type(element).__name__} objects")


def plain_text(value: object) -> str:
    return " ".join(str(value or "").split())


def marks_on(note: Any, lost: Lost) -> Iterator[Mark]:
    for each in (*note.articulations, *note.expressions):
        if kinds := next((_ON_NOTES[name] for name in each.classes if name in _ON_NOTES), ""):
            yield from map(Mark, kinds.split())
        elif "Fingering" in each.classes and each.fingerNumber is not None and str(each.fingerNumber).strip():
            yield Mark("finger", str(each.fingerNumber).strip())
        elif "Tremolo" in each.classes:
            yield Mark("roll", "" if each.numberOfMarks in (0, 3) else str(each.numberOfMarks))
        else:
            lost.add(name_of(each))


def mark_in_time(element: Any) -> Mark | None:
    """For a dynamic, words, a chord symbol or a landmark."""
    classes = element.classSet
    if "Dynamic" in classes:
        mark = Mark("dynamic" if element.value in DYNAMICS else "expression", plain_text(element.value))
    elif "RehearsalMark" in classes:
        mark = Mark("rehearsal", plain_text(element.content))
    elif "TextExpression" in classes:
        mark = Mark("expression" if element.placement == "below" else "words", plain_text(element.content))
    elif "Segno" in classes or "Coda" in classes:
        return Mark("segno" if "Segno" in classes else "coda")
    elif "RepeatExpression" in classes:
        mark = Mark("words", plain_text(element.getText()))
    elif "TempoText" in classes or ("MetronomeMark" in classes and not element.textImplicit):
        mark = Mark("tempo", plain_text(element.text))
    elif "ChordSymbol" in classes:
        mark = Mark("chord", re.sub(r"(?<=[A-G])-+", lambda flats: "b" * len(flats[0]), plain_text(element.figure)))
    else:
        return None
    return mark if mark.text else None


def bar_line_mark(line: Any, lost: Lost) -> Mark | None:
    if "Repeat" not in line.classSet:
        if line.type not in ("regular", "none", *_BAR_LINES):
            lost.add("unusual bar lines")
        return Mark(_BAR_LINES[line.type]) if line.type in _BAR_LINES else None
    if line.direction == "start":
        return Mark("repeat")
    return Mark("repeat_stop", str(line.times) if line.times in range(3, 100) else "")


class Ends(NamedTuple):
    """The marks that spanners put at the start and at the end of things, by the `id` of those."""

    starts: dict[int, list[Mark]]
    stops: dict[int, list[Mark]]


def spanner_ends(score: Any, lost: Lost) -> Ends:
    ends = Ends(defaultdict(list), defaultdict(list))
    for number, each in enumerate(score.recurse().getElementsByClass(spanner.Spanner)):
        if "ArpeggioMarkSpanner" in each.classes:
            for note in each.getSpannedElements():
                ends.starts[id(note)].append(Mark("arpeggio"))
        elif len(each) and "Glissando" in each.classes:
            ends.starts[id(each.getFirst())].append(Mark("gliss"))
        elif len(each) and (marks := _two_ends(each, str(number))):
            ends.starts[id(each.getFirst())].append(marks[0])
            ends.stops[id(each.getLast())].append(marks[1])
        elif not {"StaffGroup", "MultiMeasureRest"} & each.classSet:
            lost.add(name_of(each))
    return ends


def _two_ends(line: Any, name: str) -> tuple[Mark, Mark] | None:
    if kinds := next((_LINES[each] for each in line.classes if each in _LINES), None):
        return Mark(kinds[0], name), Mark(kinds[1], name)
    if "Ottava" in line.classes and line.type in ("8va", "8vb", "15ma", "15mb"):
        return Mark(line.type, name), Mark("octave_stop", name)
    if "RepeatBracket" in line.classes and (passes := [each for each in line.numberRange if 0 < each < 100]):
        return Mark("ending", ", ".join(map(str, passes))), Mark("ending_stop")
    return None
