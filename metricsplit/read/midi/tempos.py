"""A file's tempos: the seconds that they make of ticks, and which of them are worth printing."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...music.marks import Mark
from ...piece import ZERO, Change, Direction, Tempo

QUARTER, SIXTEENTH = Fraction(1, 4), Fraction(1, 16)
DEFAULT_MICROSECONDS = 500_000
SMALL_STEP, LEAP = 1.12, 1.25  # ratios of two tempos
FEWEST_STEPS = 3  # of a gradual change
BRIEF, LASTING = Fraction(1, 2), 2  # whole notes for which a tempo holds


class TempoMap:
    def __init__(self, tempos: Mapping[int, int], quarter: int) -> None:
        """`tempos` has the microseconds of a quarter, by tick."""
        self.ticks, self._paces = zip(*sorted({0: DEFAULT_MICROSECONDS, **tempos}.items()), strict=True)
        spans = ((end - start) * pace for (start, end), pace in zip(pairwise(self.ticks), self._paces, strict=False))
        self._passed, self.quarter = list(accumulate(spans, initial=0)), quarter

    def seconds(self, tick: int) -> Fraction:
        index = bisect_right(self.ticks, tick) - 1
        microseconds = self._passed[index] + (tick - self.ticks[index]) * self._paces[index]
        return Fraction(microseconds, 1_000_000 * self.quarter)


class TempoStep(NamedTuple):
    at: Fraction
    until: Fraction
    per_minute: Fraction


class TempoMarks(NamedTuple):
    changes: list[Change]
    words: list[Direction]


def tempo_marks(tempos: Mapping[Fraction, int], downbeat: Fraction, end: Fraction) -> TempoMarks:
    """The steps of a gradual change are played, but shown as `rit.` or `accel.` and the tempo that they reach."""
    marks, before = TempoMarks([], []), None
    for run in _runs(_steps(tempos, downbeat, end)):
        shown = _worth_printing(run, before)
        marks.changes.extend(Change(step.at, Tempo(QUARTER, step.per_minute).shown_if(step in shown)) for step in run)
        if hidden := [step for step in run if step not in shown]:
            marks.words.extend(Direction(hidden[0].at, Mark("words", word)) for word in _trend(run, before))
        before = run[-1]
    return marks


def _steps(tempos: Mapping[Fraction, int], downbeat: Fraction, end: Fraction) -> list[TempoStep]:
    """Each on a place that can be counted, where the last to arrive holds."""
    paces = {_countable(at, downbeat): pace for at, pace in sorted(tempos.items())}
    changes: list[tuple[Fraction, Fraction]] = []
    for at, pace in sorted(paces.items()):
        per_minute = max(round(Fraction(60_000_000, pace), 1), Fraction(1, 10))
        if at < end and (not changes or changes[-1][1] != per_minute):
            changes.append((at, per_minute))
    ends = [*(at for at, _ in changes[1:]), end]
    return [TempoStep(at, until, per_minute) for (at, per_minute), until in zip(changes, ends, strict=False)]


def _countable(at: Fraction, downbeat: Fraction) -> Fraction:
    """A sixteenth or a triplet eighth: a tempo that is a tick late moves to its beat."""
    if not at or ((at - downbeat) * 12).denominator == 1:
        return at
    return max(ZERO, downbeat + round((at - downbeat) / SIXTEENTH) * SIXTEENTH)


def _ratio(first: TempoStep, second: TempoStep) -> Fraction:
    return max(first.per_minute / second.per_minute, second.per_minute / first.per_minute)


def _runs(steps: Sequence[TempoStep]) -> list[list[TempoStep]]:
    """Steps belong together if they follow within half a bar of 4/4, or within a bar and by a little."""
    runs = [[step] for step in steps[:1]]
    for before, step in pairwise(steps):
        held = step.at - before.at
        if held <= BRIEF or (held <= 2 * BRIEF and _ratio(before, step) < SMALL_STEP):
            runs[-1].append(step)
        else:
            runs.append([step])
    return runs


def _worth_printing(run: Sequence[TempoStep], before: TempoStep | None) -> set[TempoStep]:
    first, last = run[0], run[-1]
    sets_a_tempo = before is None or _ratio(before, first) > LEAP
    if len(run) < FEWEST_STEPS or (sets_a_tempo and len(run) == FEWEST_STEPS):
        return set(run)
    shown = set()
    if sets_a_tempo:
        shown.add(first)
    resumes = _ratio(run[-2], last) > SMALL_STEP and last.per_minute > run[-2].per_minute
    if resumes or last.until - last.at >= LASTING:
        shown.add(last)
    return shown


def _trend(run: Sequence[TempoStep], before: TempoStep | None) -> Iterator[str]:
    """The word for steps that all go one way. The last may be the return to the tempo."""
    paces = [step.per_minute for step in run[:-1]]
    if _ratio(before or run[0], run[-1]) < SMALL_STEP and _ratio(before or run[0], run[-2]) < SMALL_STEP:
        return
    if paces == sorted(paces, reverse=True):
        yield "rit."
    elif paces == sorted(paces):
        yield "accel."
