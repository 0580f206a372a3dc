"""What holds for all staves: bar lines, endings, rehearsal marks and tempos."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...music.marks import Mark
from ...piece import Tempo
from ...score import Score, Staff
from .cues import Cue, Cues, When, by_time, cues_of, directions, when
from .signs import tempo_command
from .words import quoted

# The stronger sign first. A repeat that starts a line leaves the sign after the dash at the end of the line before.
CLOSING = {"repeat_stop": ":|.", "final_bar": "|.", "double_bar": "||"}
OPENING = {":|.": ":..:", "|.": ".|:-|.", "||": ".|:-||", "": ".|:-|"}
LANDMARKS = {"segno": "\\segnoMark 1", "coda": "\\codaMark 1"}


def bar_signs(staff: Staff) -> dict[int, str]:
    """By the index of the bar that they stand before."""
    end = len(staff.bars)
    signs = {end: "|."}
    for time, marks in by_time(directions(staff, *CLOSING, "repeat")).items():
        kinds = {mark.kind for mark in marks}
        sign = next((sign for kind, sign in CLOSING.items() if kind in kinds), "")
        if "repeat" in kinds and time.bar < end:
            sign = OPENING[sign]
        if sign:
            signs[time.bar] = sign
    return {index: f'\\bar "{sign}"' for index, sign in signs.items()}


def landmarks(staff: Staff, *, is_top: bool) -> Cues:
    """Endings and rehearsal marks. Every part has them, so that it can be printed alone.

    LilyPond makes one of equal marks. Those that it would print twice are left to the top staff.
    """
    marks = directions(staff, "ending", "ending_stop", "rehearsal", "repeat_stop", *LANDMARKS)
    if not is_top:
        marks = (each for each in marks if _is_merged(*each, staff))
    return cues_of(staff, marks, _landmarks)


def _is_merged(time: When, mark: Mark, staff: Staff) -> bool:
    """Inside a bar, grace notes may put the same time at two places."""
    if mark.kind == "ending_stop":
        return True
    return mark.kind != "repeat_stop" and not time.at and time.bar < len(staff.bars)


def _landmarks(marks: list[Mark]) -> Iterator[Cue]:
    texts = defaultdict(list)
    for mark in marks:
        texts[mark.kind].append(mark.text)
    if "ending" in texts:
        closes = "##t" if "ending_stop" in texts else "##f"
        yield Cue(f"\\msEnding {closes} {quoted(texts['ending'][0].replace(',', '.,') + '.')}")
    elif "ending_stop" in texts:
        yield Cue("\\set Score.repeatCommands = #'((volta #f))")
    for times in filter(None, texts["repeat_stop"]):
        yield Cue(f'\\textEndMark "{times}\u00d7"')
    if texts["rehearsal"]:
        yield Cue(f"\\mark \\markup \\box \\bold {quoted(' '.join(texts['rehearsal']))}")
    yield from (Cue(command) for kind, command in LANDMARKS.items() if kind in texts)


class TempoMark:
    """All that the staves say of the tempo at one time. The first to say anything prints it."""

    def __init__(self, staff: int, time: When) -> None:
        self.staff, self.time = staff, time
        self.words: dict[str, None] = {}
        self.metronome: Tempo | None = None


def tempos(score: Score, onsets: Sequence[Sequence[Fraction]]) -> dict[int, Cues]:
    """By the index of the staff that prints them. `onsets` are those of each staff's bars."""
    marks: dict[Fraction, TempoMark] = {}
    for number, staff in enumerate(score.staves):
        for index, at, said in _said_of_tempo(staff):
            common = onsets[number][index] + at * staff.bars[index].scale
            mark = marks.setdefault(common, TempoMark(number, when(staff.bars, index, at)))
            if isinstance(said, Tempo):
                mark.metronome = mark.metronome or said
            else:
                mark.words[said] = None
    cues: dict[int, Cues] = defaultdict(dict)
    for mark in marks.values():
        words = " ".join(mark.words)
        if mark.time.bar < len(score.staves[mark.staff].bars):
            cues[mark.staff][mark.time] = [Cue(tempo_command(words, mark.metronome))]
        else:
            cues[mark.staff][mark.time] = [Cue(f"\\textEndMark \\markup \\bold {quoted(words)}")]
    return cues


def _said_of_tempo(staff: Staff) -> Iterator[tuple[int, Fraction, Tempo | str]]:
    for index, bar in enumerate(staff.bars):
        for change in bar.changes:
            if isinstance(change.sign, Tempo) and change.sign.shown:
                yield index, change.at, change.sign
        for direction in bar.directions:
            if direction.mark.kind == "tempo":
                yield index, direction.at, direction.mark.text
