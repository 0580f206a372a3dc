"""A Score for each player. Every staff has the form already; tempos and jumps are copied in from the other parts."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ..music.marks import Mark
from ..piece import ONE, Change, Direction, Tempo
from ..score import Bar, Score, ScorePart, Staff
from ..timing.tempos import tempo_changes
from ..timing.timeline import bar_lines

_JUMP = r"(?i)\s*(d\. ?[cs]\b|da capo|dal segno|(to|al) coda|(coda|fine)\W*$)"

Tempos = dict[Fraction, Tempo]  # by common time, in order
Words = list[tuple[Fraction, Mark]]


def is_at_concert_pitch(score: Score) -> bool:
    """Is a transposing instrument written as it sounds?"""
    return any(staff.pitched and staff.transposition != staff.instrument.transposition for staff in score.staves)


def part_scores(score: Score) -> list[Score]:
    """With multi-bar rests, and with no bracket and no name on later systems."""
    tempos = {time: tempo for time, (_, tempo) in tempo_changes(score).items()}
    words = list(dict.fromkeys(each for staff in score.staves for each in _words_for_all(staff)))
    layout = score.layout._replace(multi_bar_rests=True)
    settings = (*(each for each in score.settings if each[0] not in ("concert_pitch", "multi_bar_rests")),)
    settings += (("multi_bar_rests", "true"),)
    return [
        replace(score, staves=_alone(part, tempos, words), layout=layout, settings=settings) for part in score.parts
    ]


def _is_for_all(mark: Mark) -> bool:
    """`Allegro` and `D.C. al Fine` are, and `pizz.` is not."""
    return mark.kind == "tempo" or (mark.family == "words" and bool(re.match(_JUMP, mark.text)))


def _words_for_all(staff: Staff) -> Iterator[tuple[Fraction, Mark]]:
    for onset, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
        yield from ((onset + each.at * bar.scale, each.mark) for each in bar.directions if _is_for_all(each.mark))


def _alone(part: ScorePart, tempos: Tempos, words: Words) -> tuple[Staff, ...]:
    rows = [list(map(_without_what_is_for_all, staff.bars)) for staff in part.staves]
    is_scaled = any(bar.scale != 1 for bar in rows[0])
    # With no opening tempo, only the scale can say how fast the part goes.
    counts_its_own = is_scaled and 0 in tempos
    if counts_its_own:
        tempos = _in_own_values(tempos, rows[0])
    rows[0] = _with_what_is_for_all(rows[0], tempos, words)
    if counts_its_own:
        rows = [[replace(bar, scale=ONE) for bar in bars] for bars in rows]
    return tuple(
        replace(staff, bars=tuple(bars), short="", group=None) for staff, bars in zip(part.staves, rows, strict=True)
    )


def _without_what_is_for_all(bar: Bar) -> Bar:
    if not bar.changes and not bar.directions:
        return bar
    changes = tuple(each for each in bar.changes if not isinstance(each.sign, Tempo))
    return replace(
        bar, changes=changes, directions=tuple(each for each in bar.directions if not _is_for_all(each.mark))
    )


def _in_own_values(tempos: Tempos, bars: Sequence[Bar]) -> Tempos:
    """At `1/4 = 60`, a player with `scale: 2/3` reads `1/4 = 90`. A new scale is a new tempo."""
    scales: dict[Fraction, Fraction] = {}
    before = None
    for onset, bar in zip(bar_lines(bars), bars, strict=False):
        if bar.scale != before:
            scales[onset] = before = bar.scale
    own, tempo, scale = {}, tempos[Fraction(0)], ONE
    for time in sorted({*tempos, *scales}):
        tempo, scale = tempos.get(time, tempo), scales.get(time, scale)
        is_new_scale = time > 0 and time in scales
        own[time] = Tempo(tempo.beat, tempo.per_minute / scale).shown_if(tempo.shown or is_new_scale)
    return own


def _with_what_is_for_all(bars: Sequence[Bar], tempos: Tempos, words: Words) -> list[Bar]:
    bars, starts = list(bars), bar_lines(bars)[:-1]

    def place(time: Fraction) -> tuple[int, Fraction]:
        index = bisect_right(starts, time) - 1
        return index, (time - starts[index]) / bars[index].scale

    for time, tempo in tempos.items():
        index, at = place(time)
        changes = sorted([*bars[index].changes, Change(at, tempo)], key=lambda each: each.at)
        bars[index] = replace(bars[index], changes=tuple(changes))
    for time, mark in words:
        index, at = place(time)
        directions = sorted([*bars[index].directions, Direction(at, mark)], key=lambda each: each.at)
        bars[index] = replace(bars[index], directions=tuple(directions))
    return bars
