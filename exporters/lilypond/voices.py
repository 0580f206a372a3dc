"""The course of one voice: which way its stems point, on which staff it is drawn, and how it ends."""

from collections.abc import Sequence

from ...score import BARE_STEM, BarRest, Line, Staff, Symbol, symbols, with_symbols
from .cues import Cue, Cues, When

VOICES = ("\\voiceOne", "\\voiceTwo", "\\voiceThree", "\\voiceFour")
GUEST_SHIFT = 2  # beyond those of the four usual voices
REST_DISTANCE = 4  # steps between the rests of voices whose stems point the same way


def stem_cues(staff: Staff, voice: int, *, crosses: bool) -> Cues:
    """A voice that `crosses` to another staff gives way to the voices that it meets there."""
    cues: Cues = {}
    gives_way = []
    if crosses:
        gives_way = [Cue(f"\\override NoteColumn.horizontal-shift = #{GUEST_SHIFT + voice}")]
        cues[When(0)] = [Cue("\\override TupletNumber.knee-to-beam = ##t"), *gives_way]
    stems, command = ("",) * len(staff.bars[0].stems), _stem_command([""] * (voice + 1), voice)
    for index, bar in enumerate(staff.bars):
        if bar.stems != stems:
            stems = bar.stems
            if (new := _stem_command(stems, voice)) != command:
                command = new
                cues[When(index)] = [*cues.get(When(index), ()), Cue(command), *gives_way]
    return cues


def _stem_command(stems: Sequence[str], voice: int) -> str:
    """LilyPond finds a place for the rests of two voices. Those of further ones are put outside them."""
    rank = stems[:voice].count(stems[voice])  # among those whose stems point the same way
    number, position = 2 * rank, REST_DISTANCE * (rank + 1)
    if stems[voice] == "down":
        number, position = number + 1, -position
    if not stems[voice]:
        command = "\\oneVoice"
    elif number < len(VOICES):
        command = VOICES[number]
    else:
        command = f"#(context-spec-music (make-voice-props-set {number}) 'Voice)"
    if stems[voice] and rank:
        return f"{command} \\override Rest.staff-position = #{position}"
    if voice >= 2:
        return f"{command} \\revert Rest.staff-position"
    return command


class StaffChanges:
    """Follows a voice from staff to staff of its part."""

    def __init__(self, names: Sequence[str], home: int) -> None:
        self._names, self._home, self._now = names, home, home

    def __call__(self, symbol: Symbol | BarRest) -> str:
        staff = _staff_of(symbol, self._home)
        if staff == self._now or symbol.hidden:
            return ""
        self._now = staff
        return f'\\change Staff = "{self._names[staff]}" '


def with_knees(staff: Staff, voice: int, lines: Sequence[Line]) -> list[Line]:
    """Where stems are free, a beam over two staves runs between them. LilyPond would often miss that place."""
    done: list[Symbol] = []
    beamed: list[Symbol] = []
    for bar, line in zip(staff.bars, lines, strict=True):
        for symbol in symbols(line):
            beamed.append(symbol)
            if symbol.stem.right_beams or (len(beamed) > 1 and symbol.stem == BARE_STEM):
                continue
            done += beamed if bar.stems[voice] else _kneed(beamed, staff.index)
            beamed = []
    replacements = iter(done)
    return [with_symbols(line, replacements) for line in lines]


def _kneed(beamed: list[Symbol], home: int) -> list[Symbol]:
    staves = {_staff_of(symbol, home) for symbol in beamed if not symbol.rest}
    if len(staves) < 2 or any(symbol.payload.stem for symbol in beamed):
        return beamed
    stems = ["down" if _staff_of(symbol, home) == min(staves) else "up" for symbol in beamed]
    return [each._replace(payload=each.payload._replace(stem=stem)) for each, stem in zip(beamed, stems, strict=True)]


def _staff_of(symbol: Symbol | BarRest, home: int) -> int:
    return home if symbol.payload.staff is None else symbol.payload.staff
