"""Whatever has a time of its own, as cues that `bar` puts on the notes or beside them.

What the Score closes at the end of a bar, LilyPond closes at the start of the next.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from ...music.marks import LINE_STOPS, Mark
from ...piece import ZERO
from ...score import Bar, Staff, timed
from .marks import dynamic
from .signs import sign_command
from .words import quoted

INSTANT = Fraction(1, 64)
HAIRPINS = {"crescendo": "\\<", "diminuendo": "\\>"}
OCTAVES = {"8va": 1, "8vb": -1, "15ma": 2, "15mb": -2, "octave_stop": 0}


class Cue(NamedTuple):
    """A `command` stands before the note at its time, and a `suffix` on it. A `note` stands in place of a skip."""

    command: str = ""
    suffix: str = ""
    note: str = ""


class When(NamedTuple):
    bar: int  # its index; one more than the last for the end of the piece
    at: Fraction = ZERO


Cues = dict[When, list[Cue]]


def when(bars: Sequence[Bar], index: int, at: Fraction) -> When:
    if at == bars[index].length:
        return When(index + 1)
    return When(index, at)


def merged(*several: Cues) -> Cues:
    cues: Cues = defaultdict(list)
    for each in several:
        for time, own in each.items():
            cues[time] += own
    return dict(cues)


def all_among(some: Cues, others: Cues) -> bool:
    return all(cue in others.get(time, ()) for time, own in some.items() for cue in own)


def directions(staff: Staff, *kinds: str) -> Iterator[tuple[When, Mark]]:
    for index, bar in enumerate(staff.bars):
        for each in bar.directions:
            if each.mark.kind in kinds:
                yield when(staff.bars, index, each.at), each.mark


def by_time(marks: Iterable[tuple[When, Mark]]) -> dict[When, list[Mark]]:
    """In order of time, and each once."""
    found: dict[When, dict[Mark, None]] = defaultdict(dict)
    for time, mark in marks:
        found[time][mark] = None
    return {time: list(found[time]) for time in sorted(found)}


def cues_of(
    staff: Staff,
    marks: Iterable[tuple[When, Mark]],
    usual: Callable[[list[Mark]], Iterable[Cue]],
) -> Cues:
    """`usual` gives the cues for the marks of one time. At the very end there is no note to stand on, or to follow."""
    cues = {}
    for time, own in by_time(marks).items():
        if time.bar < len(staff.bars):
            cues[time] = list(usual(own))
        else:
            cues[time] = [*usual([mark for mark in own if mark.closes]), *_closing_words(own)]
    return cues


def _closing_words(marks: Iterable[Mark]) -> Iterator[Cue]:
    """Such as `D.C. al Fine`, which ends at the last bar line."""
    for mark in marks:
        if mark.kind == "expression":
            yield Cue(f"\\tweak direction #DOWN \\textEndMark \\markup \\italic {quoted(mark.text)}")
        elif mark.text and not mark.closes:
            yield Cue(f"\\textEndMark {quoted(mark.text)}")


def signs(staff: Staff) -> Cues:
    """Clefs, keys, octave lines, and words above the staff."""
    cues = defaultdict(list)
    for index, bar in enumerate(staff.bars):
        for change in bar.changes:
            if command := sign_command(change.sign):
                cues[When(index, change.at)].append(Cue(command))
    return merged(cues, cues_of(staff, directions(staff, *OCTAVES, "words"), _octaves_and_words))


def _octaves_and_words(marks: list[Mark]) -> Iterator[Cue]:
    if octaves := [OCTAVES[mark.kind] for mark in marks if mark.kind in OCTAVES]:
        yield Cue(f"\\ottava #{max(octaves, key=abs)}")
    yield from (Cue(suffix=f"^{quoted(mark.text)}") for mark in marks if mark.kind == "words")


def dynamics(staff: Staff, on_notes: bool) -> Cues:
    """Those of all voices, with hairpins and words of expression. `on_notes` says that some note has a dynamic."""
    marks = directions(staff, "dynamic", *HAIRPINS, "hairpin_stop", "expression")
    if on_notes:
        marks = chain(_dynamics_on_notes(staff), marks)
    listed = list(marks)
    if any(time.bar == len(staff.bars) and mark.kind == "dynamic" for time, mark in listed):
        listed = _before_the_end(staff, listed)
    cues = cues_of(staff, listed, _dynamics)
    if any(directions(staff, *HAIRPINS)):
        return merged({When(0): [Cue("\\msHairpins")]}, cues)
    return cues


def _before_the_end(staff: Staff, marks: list[tuple[When, Mark]]) -> list[tuple[When, Mark]]:
    """LilyPond draws nothing at the time when the piece ends, so what stands there comes an instant earlier.

    A line that would start there has no length, and is dropped.
    """
    last, length = len(staff.bars) - 1, staff.bars[-1].length
    latest = max((time.at for time, _ in marks if time.bar == last), default=ZERO)
    instant = When(last, max(length - INSTANT, (latest + length) / 2))
    kept = [(time, mark) for time, mark in marks if time.bar <= last or mark.closes or mark.family not in LINE_STOPS]
    return [(min(time, instant), mark) for time, mark in kept]


def _dynamics_on_notes(staff: Staff) -> Iterator[tuple[When, Mark]]:
    for index, bar in enumerate(staff.bars):
        for line in bar.voices:
            now = ZERO
            for symbol, length in timed(line):
                if symbol.payload.dynamic:
                    yield When(index, now), Mark("dynamic", symbol.payload.dynamic)
                now += length


def _dynamics(marks: list[Mark]) -> Iterator[Cue]:
    """The line holds one dynamic at a time. Where voices differ, that of the upper one goes above the staff."""
    levels = [mark.text for mark in marks if mark.kind == "dynamic"]
    yield from (Cue(suffix=f"^\\markup \\dynamic {quoted(text)} ") for text in levels[:-1])
    hairpins = [HAIRPINS[mark.kind] for mark in marks if mark.kind in HAIRPINS]
    if levels:
        yield Cue(suffix=dynamic(levels[-1]))
    elif Mark("hairpin_stop") in marks and not hairpins:
        yield Cue(suffix="\\!")
    yield from (Cue(suffix=hairpin) for hairpin in hairpins)
    yield from (Cue(suffix=f"_\\markup \\italic {quoted(mark.text)} ") for mark in marks if mark.kind == "expression")


def pedal(staves: Sequence[Staff]) -> Cues:
    """An instrument has one pedal, whichever of its staves has the marks."""
    cues: Cues = {}
    is_down = False
    found = [each for staff in staves for each in directions(staff, "ped", "ped_stop")]
    for time, marks in by_time(_before_the_end(staves[0], found)).items():
        cues[time] = []
        if is_down:
            cues[time].append(Cue(suffix="\\sustainOff"))
        is_down = Mark("ped") in marks
        if is_down:
            cues[time].append(Cue(suffix="\\sustainOn"))
    return cues
