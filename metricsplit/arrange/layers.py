"""The voices of a staff whose notes name none: one, and more only for as long as notes overlap."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from math import log2
from statistics import fmean

from ..music.marks import HIDDEN
from ..music.payload import Payload
from ..piece import ZERO
from ..text import limits
from ..timing.notes import TimedNote
from .beats import BeatMap
from .hands import height

UNLIKE_VALUE = 6  # a value twice as long sets two notes apart as much as these semitones do

Layer = list[TimedNote]


def layers_of(chords: Sequence[TimedNote], barring: BeatMap) -> list[Layer]:
    """The first is the upper voice and the second the lower. Any others lie between them."""
    passages = [_layered(passage) for passage in _passages(chords)]
    layers: list[Layer] = [[] for _ in range(max(map(len, passages), default=0))]
    runs = [list(run) for _, run in groupby(passages, key=lambda each: _lone_in_bar(each, barring))]
    for index, run in enumerate(runs):
        for passage in run:
            if len(passage) > 1:
                for layer, own in zip(layers, passage, strict=False):
                    layer += own
        if line := [passage[0][0] for passage in run if len(passage) == 1]:
            before = runs[index - 1][-1] if index else []
            after = runs[index + 1][0] if index + 1 < len(runs) else []
            layers[_continued_layer(line, before, after, barring)] += line
    return layers


def _passages(chords: Sequence[TimedNote]) -> Iterator[list[TimedNote]]:
    """Each ends where nothing is held over."""
    passage: list[TimedNote] = []
    end = ZERO
    for chord in chords:
        if passage and chord.start >= end:
            yield passage
            passage = []
        passage.append(chord)
        end = max(end, chord.end)
    if passage:
        yield passage


def _layered(passage: Sequence[TimedNote]) -> list[Layer]:
    """Each chord follows the most like it among those that have ended."""
    layers: list[Layer] = []
    for chord in passage:
        if free := [layer for layer in layers if layer[-1].end <= chord.start]:
            min(free, key=lambda layer: _difference(layer[-1], chord)).append(chord)
        else:
            layers.append([chord])
            limits.OVERLAP.check(len(layers), remedy="Shorten the notes, or share them out among parts.")
    if len(layers) == 1:
        return layers
    top, *inner, bottom = sorted(layers, key=lambda layer: -fmean(map(height, layer)))
    return [top, bottom, *inner]


def _difference(first: TimedNote, second: TimedNote) -> float:
    ratio = max(float(first.end - first.start), 1e-9) / max(float(second.end - second.start), 1e-9)
    return abs(height(first) - height(second)) + UNLIKE_VALUE * abs(log2(ratio))


def _lone_in_bar(passage: Sequence[Layer], barring: BeatMap) -> int | None:
    if len(passage) > 1:
        return None
    return barring.index(passage[0][0].start)


def _continued_layer(line: Layer, before: Sequence[Layer], after: Sequence[Layer], barring: BeatMap) -> int:
    """Where a bar has two voices for a while, its single line belongs to the one that it goes on from or leads into."""
    bar = barring.index(line[0].start)
    differences = []
    if len(before) > 1 and barring.starts[bar] < max(layer[-1].end for layer in before):
        differences += [(_difference(layer[-1], line[0]), index) for index, layer in enumerate(before[:2])]
    if len(after) > 1 and bar == barring.index(min(layer[0].start for layer in after)):
        differences += [(_difference(line[-1], layer[0]), index) for index, layer in enumerate(after[:2])]
    return min(differences, default=(0, 0))[1]


def with_hidden_rests(layers: Sequence[Layer], barring: BeatMap, end: Fraction) -> list[Layer]:
    """A voice that comes and goes draws no rests while the staff has other notes, unless its entry needs them.

    Over a held half, `r16 8.~ 4` shows its rest. A voice that enters together with another note shows none.
    """
    if len(layers) < 2:
        return list(layers)
    staff = _Sounding([chord for layer in layers for chord in layer], end)
    return [list(_with_rests(layer, staff, barring, is_first=index == 0)) for index, layer in enumerate(layers)]


class _Sounding:
    """When a staff has notes. It is silent from each even one of the `edges` to the next."""

    def __init__(self, chords: Sequence[TimedNote], end: Fraction) -> None:
        in_order = sorted(chords, key=lambda chord: chord.start)
        self.onsets = [chord.start for chord in in_order]
        self.edges = [ZERO]
        for passage in _passages(in_order):
            if len(self.edges) > 1 and self.edges[-1] == passage[0].start:
                self.edges.pop()
            else:
                self.edges.append(passage[0].start)
            self.edges.append(max(chord.end for chord in passage))
        self.end = max(end, self.edges[-1])

    def strikes_twice(self, time: Fraction) -> bool:
        return bisect_right(self.onsets, time) - bisect_left(self.onsets, time) > 1

    def within(self, start: Fraction, end: Fraction) -> Iterator[tuple[Fraction, Fraction]]:
        inner = self.edges[bisect_right(self.edges, start) : bisect_left(self.edges, end)]
        for earlier, later in pairwise([start, *inner, end]):
            if bisect_right(self.edges, earlier) % 2 == 0:
                yield earlier, later


def _with_rests(layer: Layer, staff: _Sounding, barring: BeatMap, is_first: bool) -> Iterator[TimedNote]:
    """The first voice shows the rests of the whole staff."""
    now, last_bar = ZERO, barring.bars[barring.index(staff.end)]
    for chord in [*layer, None]:
        if chord and chord.start == now:
            until = now
        elif chord is None:
            until = staff.end if staff.end == last_bar.start else last_bar.start + last_bar.length
        elif staff.strikes_twice(chord.start):
            until = chord.start
        else:
            until = barring.beat(chord.start)[0]
        if now < until:
            stretches = staff.within(now, until) if is_first else [(now, until)]
            yield from (TimedNote(start, end, Payload(marks=(HIDDEN,)), rest=True) for start, end in stretches)
        if chord:
            yield chord
            now = chord.end
