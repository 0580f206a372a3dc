"""What a note's head stands for: a pitch, a drum of a kit, or a stroke on a one-line staff."""

from functools import lru_cache
from math import floor

from ...errors import MetricsplitError
from ...music.drums import BY_KEY, Drum
from ...music.instruments import DRUMS, Instrument
from ...music.pitch import SEMITONES, Chord, Pitch, pitch_from_midi
from ...music.transposition import UNISON, Interval
from ...notation.musicxml_names import ACCIDENTALS
from ...text.damage import AGAIN
from ...text.numbers import exact
from ..transcript.drums import drum_at
from ..transcript.model import Lost
from .document import Element
from .part_list import ListedPart
from .values import Fields, text_in

_QUARTER_TONES = {name: alter for alter, name in ACCIDENTALS.items() if alter % 1}
_MIDDLE_LINE = Pitch("B", 0, 4)


def pitch_of(pitch: Element, accidental: Element | None, interval: Interval, lost: Lost) -> Chord:
    """As it sounds. Some programs give a quarter tone only by its accidental."""
    step = alter = octave = ""
    for child in pitch:
        tag = child.tag
        if tag == "step":
            step = child.text or ""
        elif tag == "octave":
            octave = child.text or ""
        elif tag == "alter":
            alter = child.text or ""
    sign = ""
    if accidental is not None:
        sign = accidental.text or ""
        if "yes" in accidental.values():  # cautionary, editorial, or in parentheses
            lost.add("cautionary accidentals")
    chord, loss = _sounding(step, alter, octave, sign, interval)
    if loss:
        lost.add(loss)
    return chord


@lru_cache(maxsize=4096)
def _sounding(step: str, alter: str, octave: str, sign: str, interval: Interval) -> tuple[Chord, str]:
    """With what is lost of it, if anything."""
    stated, sign, loss = exact(alter.strip() or "0"), sign.strip(), ""
    nearest: float = floor(2 * stated + exact("1/2")) / 2
    if nearest != stated:
        loss = "pitches between quarter tones (they become the nearest)"
    elif sign in _QUARTER_TONES and not nearest % 1:
        nearest = _QUARTER_TONES[sign]
    elif any(word in sign for word in ("up", "down", "slash", "sori", "koron", "other")) and not nearest % 1:
        loss = "unusual accidentals"
    written = _place(step, octave)._replace(alter=nearest if nearest % 1 else int(nearest))
    if not (0 <= written.midi <= 127 and 0 <= written.midi + interval.semitones <= 127):
        raise MetricsplitError(f"a note on {written.step}{written.octave} is out of range", remedy="Use C-1 to G9.")
    if abs(nearest) > 2:
        written, loss = pitch_from_midi(written.midi), "the spelling of triple sharps and flats"
    return (written if interval == UNISON else interval.pitch(written),), loss


def _place(step: str, octave: str) -> Pitch:
    step, octave = step.strip().upper(), octave.strip()
    if step not in SEMITONES or octave not in map(str, range(-1, 10)):
        raise MetricsplitError(f"step '{step[:10]}' in octave '{octave[:10]}' is not a pitch", remedy=AGAIN)
    return Pitch(step, 0, int(octave))


def place_of_unpitched(unpitched: Element) -> Pitch:
    step = text_in(unpitched.find("display-step"))
    return _place(step, text_in(unpitched.find("display-octave")) or "4") if step else _MIDDLE_LINE


class Percussion:
    """The unpitched notes of one part.

    They are strokes on a one-line staff if the file has one and each voice plays one thing on it; else drums of a kit.
    """

    def __init__(self, part: Element, listed: ListedPart, lost: Lost) -> None:
        self._keys, self._lost = listed.drum_keys, lost
        self._drums: dict[tuple[int | None, Pitch, str], Drum] = {}
        notes = [note for each in part.iter("unpitched") if (note := each.getparent()) is not None]
        self.is_unpitched = bool(notes) and next(part.iter("pitch"), None) is None
        self.has_one_line = self.is_unpitched and _is_one_line(part, notes)

    def instrument(self, listed: Instrument) -> Instrument:
        if self.has_one_line:
            drum = BY_KEY.get(next(iter(self._keys.values()), -1), listed.drum)
            return listed if listed.drum and listed.drum == drum else Instrument(drum=drum)
        if self.is_unpitched:
            return DRUMS
        return Instrument(program=listed.program) if listed.drum or listed.name == DRUMS.name else listed

    def chord(self, fields: Fields, head: str) -> Chord:
        """`head` is the kind of its note head, or "" for the usual one."""
        if self.has_one_line:
            return ()
        place = place_of_unpitched(fields["unpitched"])
        if not self.is_unpitched:
            self._lost.add("drums among pitches (they become the pitches at their places)")
            return (place,)
        key = self._keys.get(fields["instrument"].get("id", "")) if "instrument" in fields else None
        if key is None and len(self._keys) == 1:
            [key] = self._keys.values()
        if (key, place, head) not in self._drums:
            if key is not None and key not in BY_KEY:
                self._lost.add("the sound of drums that General MIDI does not have")
            self._drums[key, place, head] = drum_at(place, head, key, {drum.name for drum in self._drums.values()})
        return (self._drums[key, place, head],)


def _is_one_line(part: Element, notes: list[Element]) -> bool:
    if {text_in(each) for each in part.iter("staff-lines")} != {"1"} or next(part.iter("chord"), None) is not None:
        return False
    played = {
        (
            note.findtext("voice"),
            note.findtext("unpitched/display-step"),
            *(each.get("id") for each in note.iterfind("instrument")),
        )
        for note in notes
    }
    return len(played) == len({voice for voice, *_ in played})
