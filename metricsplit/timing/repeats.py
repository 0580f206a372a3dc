"""The order in which the bars are played, with repeats and endings taken."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ..music.marks import Mark, ending_numbers
from ..piece import ZERO
from ..score import Bar, Score, Symbol, symbols
from ..text import limits
from .timeline import bar_lines

T = TypeVar("T")


class Passage(NamedTuple):
    """A stretch of the common time line that is played without a jump, `delay` later than it is written."""

    start: Fraction
    end: Fraction
    delay: Fraction


def bars_as_played(bars: Sequence[Bar]) -> Iterator[int]:
    """Their indices: `|: A` `ending: 1` `B :|` `ending: 2` `C ||` is A B A C."""
    endings = list(_endings(bars))
    index, start, turn = 0, 0, 1
    while index < len(bars):
        if index > start and not endings[index] and (endings[index - 1] or _sign(bars[index], "repeat")):
            start, turn = index, 1
        if endings[index] and turn not in endings[index]:
            index += 1
            continue
        yield index
        stop = _sign(bars[index], "repeat_stop")
        if stop and (endings[index] or turn < int(stop.text or 2)):
            index, turn = start, turn + 1
        elif stop:
            index, start, turn = index + 1, index + 1, 1
        else:
            index += 1


def _sign(bar: Bar, kind: str) -> Mark | None:
    return next((each.mark for each in bar.directions if each.mark.kind == kind), None)


def _endings(bars: Sequence[Bar]) -> Iterator[tuple[int, ...]]:
    """For each bar under an ending, the turns on which it is played."""
    turns: tuple[int, ...] = ()
    for bar in bars:
        if ending := _sign(bar, "ending"):
            turns = ending_numbers(ending.text)
        yield turns
        if _sign(bar, "ending_stop"):
            turns = ()


def passages(score: Score) -> list[Passage]:
    _check_size(score)
    bars = score.staves[0].bars
    lines = bar_lines(bars)
    found: list[Passage] = []
    now = ZERO
    for index in bars_as_played(bars):
        start, end = lines[index], lines[index + 1]
        if found and found[-1].end == start:
            found[-1] = found[-1]._replace(end=end)
        else:
            found.append(Passage(start, end, now - start))
        now += end - start
    return found


def _check_size(score: Score) -> None:
    """What repeats add is limited, since a few signs could multiply a long piece by a hundred."""
    added = 0
    for staff in score.staves:
        played: set[int] = set()
        for index in bars_as_played(staff.bars):
            if index in played:
                added += sum(max(1, _notes_in(symbols(line))) for line in staff.bars[index].voices)
                limits.REPEATED_NOTES.check(added, remedy="Repeats are played out. Take them fewer times.")
            played.add(index)


def _notes_in(written: Iterable[Symbol]) -> int:
    """`{D4} 1/4:C4+E4 r1/4` counts as four: the grace note, each note of the chord, and the rest."""
    return sum(max(1, len(symbol.payload.pitches)) + _notes_in(symbol.graces) for symbol in written)


def played_changes(timed: Sequence[tuple[Fraction, T]], order: Sequence[Passage]) -> Iterator[tuple[Fraction, T]]:
    """Values that each hold until the next, such as tempos. After a jump, the one that holds there is restated."""
    current = None
    for start, end, delay in order:
        first = max(0, bisect_right(timed, start, key=itemgetter(0)) - 1)
        for time, value in timed[first : bisect_left(timed, end, key=itemgetter(0))]:
            if time >= start or value != current:
                yield max(time, start) + delay, value
            current = value
