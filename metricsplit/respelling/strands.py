"""The voices of a measure as figures, each with the elements that it was read from."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..read.musicxml.values import text_in
from ..read.musicxml.walk import Timed
from .bars import DocumentBar
from .figures import BEAM_ARRIVES, BEAM_GOES_ON, KEPT_WITH_BEAMS, OVER_BAR_LINE, PLAIN, UNSEEN, Figure
from .marks import can_join, disputed_accidentals
from .printed import ROUNDED, Breaks, printed

_MAY_FALL_INSIDE_A_NOTE = ("direction", "harmony", "backup", "forward")


class Stack(NamedTuple):
    """The notes of a chord, or one note or rest, and what stands between it and the notes before it in the file."""

    heads: list[Timed]
    before: list[Timed]


class Strand:
    """One voice of one bar, from bar line to bar line. A gap has a figure too, and a stack with no heads."""

    def __init__(self, voice: str, start: int) -> None:
        self.voice = voice
        self.end = start
        self.figures: list[Figure] = []
        self.stacks: list[Stack] = []
        self.brackets = [PLAIN]  # the ratio within each bracket that is open
        self._chain_start: list[Timed] = []

    def add(self, figure: Figure, stack: Stack, follows: Stack | None) -> None:
        """`follows` is the stack before this one in the file, if this one may be joined to it."""
        self.fill_to(figure.onset)
        if self.stacks and self.stacks[-1] is follows and self._goes_on_in(figure, stack):
            figure = figure._replace(joins=True)
        else:
            self._chain_start = stack.heads
        self.figures.append(figure)
        self.stacks.append(stack)
        self.end = figure.onset + figure.duration

    def fill_to(self, time: int) -> None:
        if time > self.end:
            self.figures.append(Figure(self.end, time - self.end, rest=True, hidden=True, kept=UNSEEN))
            self.stacks.append(Stack([], []))
            self.end = time

    def _goes_on_in(self, figure: Figure, stack: Stack) -> bool:
        last = self.figures[-1]
        if not (last.tied or (last.rest and figure.rest)) or last.kept or figure.kept or figure.hidden:
            return False
        if not all(child.tag in _MAY_FALL_INSIDE_A_NOTE for child in stack.before):
            return False
        return can_join(self.stacks[-1].heads, stack.heads, self._chain_start)


def strands_by_bar(bars: Sequence[DocumentBar], breaks: Breaks) -> list[list[Strand]]:
    strands = [read_strands(bar, breaks) for bar in bars]
    for before, after in pairwise(strands):
        keep_crossings(before, after)
    return strands


def read_strands(bar: DocumentBar, breaks: Breaks) -> list[Strand]:
    """Where a voice goes back in time, as in files that number no voices, another strand begins."""
    frame = bar.frame
    if frame is None:
        return []
    strands: list[Strand] = []
    current: dict[str, Strand] = {}
    previous, scale = None, bar.ticks(1)
    disputed = disputed_accidentals(bar.timed.children)
    for stack, is_whole in _stacks(bar):
        head = stack.heads[0]
        voice, onset = text_in(head.fields.get("voice")) or "1", frame.start + head.onset * scale
        strand = current.get(voice)
        if strand is None or onset < strand.end:
            strand = current[voice] = Strand(voice, frame.start)
            strands.append(strand)
        figure = printed(stack.heads, onset, head.duration * scale, frame, strand.brackets, breaks)
        if not is_whole:
            figure = figure._replace(kept=figure.kept or "something stands between the notes of a chord")
        elif bar.timed.is_rounded and figure.ratio != PLAIN:
            figure = figure._replace(kept=figure.kept or ROUNDED)
        if disputed and any(each.element in disputed for each in stack.heads):
            previous = None
        strand.add(figure, stack, previous)
        previous = stack
    for strand in strands:
        strand.fill_to(frame.end)
    return strands


def _stacks(bar: DocumentBar) -> list[tuple[Stack, bool]]:
    """Each with whether its heads stand together in the file."""
    stacks: list[tuple[Stack, bool]] = []
    between: list[Timed] = []
    for child in bar.timed.children:
        if child.tag != "note" or not child.duration:
            between.append(child)
        elif child.in_chord and stacks:
            stack = stacks[-1][0]
            stack.heads.append(child)
            if between:
                stacks[-1], between = (stack, False), []
        else:
            stacks.append((Stack([child], between), True))
            between = []
    return stacks


def keep_crossings(before: list[Strand], after: list[Strand]) -> None:
    """A beam or a tuplet over a bar line is someone's choice, and half of it cannot be changed alone."""
    later = {strand.voice: strand for strand in after}
    for strand in before:
        if other := later.get(strand.voice):
            last, first = _outer_stem(strand.figures, -1), _outer_stem(other.figures, 0)
            if strand.figures[last].main_beam in BEAM_GOES_ON and other.figures[first].main_beam in BEAM_ARRIVES:
                _keep(strand, last)
                _keep(other, first)
            if len(strand.brackets) > 1 and (stop := _stray_stop(other.figures)) is not None:
                _keep(strand, -1)
                for index in range(stop + 1):
                    _keep(other, index)


def _outer_stem(figures: list[Figure], side: int) -> int:
    if not figures[side].rest:
        return side
    stems = [index for index, figure in enumerate(figures) if figure.beams or not figure.rest]
    return stems[side] if stems else side


def _stray_stop(figures: list[Figure]) -> int | None:
    for index, figure in enumerate(figures):
        if figure.opens:
            break
        if figure.closes:
            return index
    return None


def _keep(strand: Strand, index: int) -> None:
    figure = strand.figures[index]
    if figure.kept not in KEPT_WITH_BEAMS:
        strand.figures[index] = figure._replace(kept=OVER_BAR_LINE)
