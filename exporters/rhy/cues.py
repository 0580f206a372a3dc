"""What has a time of its own: which voice carries it, and in what words. What the reader infers is left out."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ...music.marks import BAR_SIGNS, FORM, LINE_STOPS, Mark
from ...music.pitch import Clef, Key
from ...piece import ZERO, Beaming, Change, Direction, Event, PiecePart, Pin, Tempo, Voice
from .quoting import ONE_WORD, TEMPO_WORDS, text


class TimedWord(NamedTuple):
    """Either a directive or a mark."""

    at: Fraction
    directive: str = ""
    mark: Mark | None = None


def cues_by_voice(part: PiecePart, named: Sequence[bool]) -> list[list[TimedWord]]:
    """`named` tells the voices that have a `voice:` line."""
    cues: list[list[TimedWord]] = [[] for _ in part.voices]
    staves = [voice.staff for voice in part.voices]
    words = {each.at: each for each in part.directions if each.mark.kind == "tempo" and not each.staff}
    in_tempo_lines = set(words.values())
    for change in part.changes:
        sign = change.sign
        voice = staves.index(change.staff or 0)
        if isinstance(sign, Pin | Beaming) and sign.voice is not None:
            voice = sign.voice
        if isinstance(sign, Tempo):
            cues[0].append(TimedWord(change.at, _tempo(words.pop(change.at, None), sign)))
        else:
            cues[voice].append(TimedWord(change.at, _directive(change, named[voice])))
    cues[0] += [TimedWord(at, _tempo(direction, None)) for at, direction in words.items()]
    onsets = [_note_onsets(voice) if part.directions else set() for voice in part.voices]
    for direction in _spelled_out(part):
        if direction not in in_tempo_lines:
            cues[_carrier(direction, staves, onsets)].append(_cue(direction))
    return [sorted(own, key=lambda cue: cue.at) for own in cues]


def _tempo(words: Direction | None, tempo: Tempo | None) -> str:
    line = "tempo:"
    if words:
        line += f" {text(words.mark.text, TEMPO_WORDS)}"
    if tempo:
        line += f" {tempo.beat} = {tempo.per_minute}"
    if tempo and not tempo.shown:
        line += " !hidden"
    return line


def _directive(change: Change, in_named_voice: bool) -> str:
    sign = change.sign
    scope = "" if change.staff is None else ", this staff"
    if isinstance(sign, Clef):
        return f"clef: {sign}"
    if isinstance(sign, Key):
        return f"key: {sign}{scope}"
    if isinstance(sign, Pin):
        return f"pin: {sign.notation}"
    assert isinstance(sign, Beaming)
    line = f"beams: {sign.meter or 'printed'}"
    if sign.shift:
        line += f" shifted {sign.shift}"
    if sign.voice is None and in_named_voice and not scope:
        scope = ", all voices"
    return line + scope


def _cue(direction: Direction) -> TimedWord:
    mark = direction.mark
    if mark.kind == "ending":
        return TimedWord(direction.at, f"ending: {mark.text}")
    if mark.kind == "rehearsal":
        return TimedWord(direction.at, f"mark: {text(mark.text, ONE_WORD)}")
    return TimedWord(direction.at, mark=mark)


def _carrier(direction: Direction, staves: Sequence[int], onsets: Sequence[set[Fraction]]) -> int:
    """A voice of its staff that has a note there, or else the first. Form stays together in the first."""
    own = [index for index, staff in enumerate(staves) if staff == direction.staff]
    if direction.mark.family in FORM:
        return own[0]
    return next((index for index in own if direction.at in onsets[index]), own[0])


def _with_onsets(voice: Voice) -> Iterator[tuple[Fraction, Event]]:
    return zip(accumulate((event.duration for event in voice.events), initial=ZERO), voice.events, strict=False)


def _note_onsets(voice: Voice) -> set[Fraction]:
    return {onset for onset, event in _with_onsets(voice) if not event.rest}


def _spelled_out(part: PiecePart) -> list[Direction]:
    """The directions, but for the stops that a dynamic, a new line or a bar sign implies."""
    if not part.directions:
        return []
    implied = {Direction(each.at, Mark(stop), each.staff) for each in part.directions if (stop := _ends(each.mark))}
    for voice in part.voices:
        for onset, event in _with_onsets(voice):
            if event.payload.dynamic:
                implied.add(Direction(onset, Mark("hairpin_stop"), voice.staff))
    return [each for each in part.directions if each not in implied]


def _ends(mark: Mark) -> str:
    """The kind of stop that this mark brings with it, if any."""
    if mark.family in BAR_SIGNS and mark.kind != "ending_stop":
        return "ending_stop"
    if mark.kind == "dynamic":
        return "hairpin_stop"
    return "" if mark.closes else LINE_STOPS.get(mark.family, "")
