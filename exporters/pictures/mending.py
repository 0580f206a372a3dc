"""Our MusicXML, changed where Verovio would draw something else than it says."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from lxml import etree

from ...piece import ZERO

WITHOUT_HYPHEN = {"begin": "single", "middle": "end"}
OCTAVES = {("down", "8"): 1, ("down", "15"): 2, ("up", "8"): -1, ("up", "15"): -2}


class TimedElement(NamedTuple):
    """A child of a measure. `at` is in quarters from the start of that."""

    measure: int
    at: Fraction
    element: etree._Element

    @property
    def is_note(self) -> bool:
        return self.element.tag == "note"

    @property
    def staff(self) -> int:
        return int(self.element.findtext("staff", "1"))


def timed_elements(part: etree._Element) -> Iterator[TimedElement]:
    divisions = 1
    for index, measure in enumerate(part):
        now = onset = ZERO
        for element in measure:
            divisions = int(element.findtext("divisions") or divisions)
            duration = Fraction(int(element.findtext("duration", "0")), divisions)
            if element.tag == "backup":
                now -= duration
            elif element.find("chord") is None:
                onset, now = now, now + duration
            yield TimedElement(index, onset, element)


def mend(score: etree._Element) -> None:
    for pedal in score.iterfind(".//pedal"):
        pedal.set("line", "no")  # it draws the line or the signs, and LilyPond draws the signs
    for kind in score.iterfind(".//harmony/kind[@text]"):
        kind.set("text", re.sub(r"b(?=\d)", "\u266d", kind.get("text", "")).replace("#", "\u266f"))
    for words in score.iterfind(".//words[@font-weight]"):
        words.text = re.sub(" $", "\u00a0", words.text or "")  # a plain space before a metronome mark is dropped
    _keep_group_names_clear(score)
    for part in score.iterfind("part"):
        if part.find(".//octave-shift") is not None:
            _shift_by_time(part)
        if len({note.findtext("voice") for note in part.iterfind("measure/note[lyric]")}) > 1:
            _hyphens_between_voices(part)


def _keep_group_names_clear(score: etree._Element) -> None:
    """It centres a group's name in the column of the parts' names, on top of the middle one. Spaces push it left."""
    longest = max((len(name.text or "") for name in score.iterfind("part-list/score-part/part-name")), default=0)
    for name in score.iterfind("part-list/part-group/group-name"):
        name.text = (name.text or "") + "\u00a0" * (2 * longest + 3)


def _hyphens_between_voices(part: etree._Element) -> None:
    """It draws hyphens up to the next syllable of the same voice. Where a word goes on in another, one is written."""
    before: dict[tuple[int, str | None, str | None], tuple[str | None, etree._Element]] = {}
    for each in sorted(timed_elements(part), key=lambda each: (each.measure, each.at)):
        voice = each.element.findtext("voice")
        for lyric in each.element.iterfind("lyric"):
            line = each.staff, lyric.get("number"), lyric.get("placement")
            earlier_voice, earlier = before.get(line, (voice, lyric))
            if earlier_voice != voice and lyric.findtext("syllabic") in ("middle", "end"):
                syllabic, text = earlier[0], earlier[1]
                if syllabic.text in WITHOUT_HYPHEN:
                    syllabic.text, text.text = WITHOUT_HYPHEN[syllabic.text], f"{text.text}\u00a0-"
            before[line] = voice, lyric


def _shift_by_time(part: etree._Element) -> None:
    """It moves the notes that stand between the ends of an octave line in the file, whatever their time.

    That is wrong for all but the first voice, whose notes are therefore given the octave that makes up for it.
    """
    elements = list(timed_elements(part))
    in_file = _shifts(elements)
    in_time = _shifts(sorted(elements, key=lambda each: (each.measure, each.at, each.is_note)))
    for note, shift in in_file.items():
        for octave in note.iterfind("pitch/octave"):
            octave.text = str(int(octave.text or 0) + shift - in_time[note])


def _shifts(elements: list[TimedElement]) -> dict[etree._Element, int]:
    """How many octaves lower each note is drawn, if the elements take effect in this order."""
    in_force: dict[int, int] = {}
    shifts = {}
    for each in elements:
        for line in each.element.iterfind("direction-type/octave-shift"):
            in_force[each.staff] = OCTAVES.get((line.get("type", ""), line.get("size", "")), 0)
        if each.is_note:
            shifts[each.element] = in_force.get(each.staff, 0)
    return shifts
