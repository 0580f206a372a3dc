"""How long each measure is. Measure n starts at the same time in every part, whatever its notes add up to."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple

from ...arrange.bars import WrittenBar
from ...errors import warn
from ...meter.signature import COMMON_TIME, Meter, fitting_meter
from ...music.marks import BAR_SIGNS
from ...piece import ZERO
from ...text import limits
from .model import Measure, TranscribedPart
from .notes import common_denominator

NAMED_BARS = 8
Column = Sequence[Measure]  # the measures of one number, in the parts that have it


class Barring(NamedTuple):
    """Where the measures of one part start, with the end of the last; and the bars that they make."""

    starts: list[Fraction]
    bars: list[WrittenBar]


def barrings(parts: Sequence[TranscribedPart]) -> list[Barring]:
    """One for each part. A warning names the bars that do not add up."""
    limits.BARS.check(len(parts) * max(len(part.measures) for part in parts))
    found: dict[int, Barring] = {}
    faulty: dict[int, str] = {}
    for members in _sharing_bar_lines(parts):
        columns = _columns([parts[index] for index in members])
        lengths = [_length(column) for column in columns]
        common_denominator({length.denominator for length in lengths})
        starts = list(accumulate(lengths, initial=ZERO))
        signs = _bar_signs(columns, starts)
        faulty |= {index: column[0].label for index, column in enumerate(columns) if _disagree(column, lengths[index])}
        for member in members:
            measures = _in_every_column(parts[member].measures, columns)
            bars = list(_bars(measures, starts, signs))
            faulty |= {bar.first: measures[bar.first].label for bar in bars if not bar.is_explained}
            found[member] = Barring(starts, [bar.written for bar in bars])
    _report([faulty[index] for index in sorted(faulty)])
    return [found[index] for index in range(len(parts))]


def _columns(parts: Sequence[TranscribedPart]) -> list[Column]:
    return [list(filter(None, column)) for column in zip_longest(*(part.measures for part in parts))]


def _sharing_bar_lines(parts: Sequence[TranscribedPart]) -> list[list[int]]:
    """All parts do, unless it is the rule that they fill bars of different lengths, as with 3/4 against 2/4."""
    unlike = [column for column in _columns(parts) if len({each.meter.length for each in column if each.meter}) > 1]
    full = sum(all(each.meter and each.length == each.meter.length for each in column) for column in unlike)
    if not full or 2 * full < len(unlike):
        return [list(range(len(parts)))]
    groups: dict[tuple[Fraction | None, ...], list[int]] = {}
    for index, part in enumerate(parts):
        groups.setdefault(tuple(each.meter and each.meter.length for each in part.measures), []).append(index)
    return list(groups.values())


def _length(column: Column) -> Fraction:
    """That of the longest part, so that no note is cut. Rests may be, if another part fills the bar exactly."""
    nominal = next((each.meter for each in column if each.meter), COMMON_TIME).length
    lengths = _stated_lengths(column)
    if not lengths:
        return max(each.length for each in column) or nominal
    longest = max(lengths)
    if longest > nominal and nominal in lengths and all(_sounds_until(each) <= nominal for each in column):
        return nominal
    return longest


def _stated_lengths(column: Column) -> list[Fraction]:
    return [each.length for each in column if each.length and not each.only_rests]


def _sounds_until(measure: Measure) -> Fraction:
    return max((entry.onset + entry.duration for entry in measure.entries if not entry.rest), default=ZERO)


def _disagree(column: Column, length: Fraction) -> bool:
    return any(each != length for each in _stated_lengths(column))


class _BarSigns(NamedTuple):
    sections: set[Fraction]  # the times of repeat signs, double bars and the ends of endings
    endings: set[Fraction]  # where those start


def _bar_signs(columns: Sequence[Column], starts: Sequence[Fraction]) -> _BarSigns:
    signs = _BarSigns(set(), set())
    for column, start, end in zip(columns, starts, starts[1:], strict=False):
        for measure in column:
            for each in measure.directions:
                if each.mark.family in BAR_SIGNS:
                    at = end if each.at and each.at >= measure.length else start + each.at
                    (signs.endings if each.mark.kind == "ending" else signs.sections).add(at)
    return signs


def _in_every_column(measures: Sequence[Measure], columns: Sequence[Column]) -> list[Measure]:
    """A part that stops early goes on in the meters of the others, and one with no signature takes theirs."""
    complete = []
    for index, column in enumerate(columns):
        measure = measures[index] if index < len(measures) else column[0]
        if not measure.meter:
            measure = measure._replace(meter=next((each.meter for each in column if each.meter), None))
        complete.append(measure)
    return complete


class _Bar(NamedTuple):
    first: int  # the index of its first measure
    written: WrittenBar
    is_explained: bool  # it is full, or has a reason not to be


def _bars(measures: Sequence[Measure], starts: Sequence[Fraction], signs: _BarSigns) -> Iterator[_Bar]:
    firsts = list(_first_measures(measures, starts))
    lines = [*(starts[index] for index in firsts), starts[-1]]
    lengths = [end - start for start, end in pairwise(lines)]
    meters = _meters([measures[index] for index in firsts], lengths)
    lacking = ZERO  # in the bar before
    for number, (index, length, meter) in enumerate(zip(firsts, lengths, meters, strict=True)):
        if length == meter.length:
            lacking = ZERO
            yield _Bar(index, WrittenBar(meter, length), is_explained=True)
            continue
        start, end, uncounted = lines[number], lines[number + 1], measures[index].uncounted
        is_short, is_last = length < meter.length, number == len(firsts) - 1
        closes = is_last or end in signs.sections or end in signs.endings
        opens = not number or start in signs.sections or meter != meters[number - 1]
        completes = length == lacking and start not in signs.endings
        upbeat = is_short and (completes or (opens and not closes) or (uncounted and (not number or not closes)))
        is_completed = not is_last and length + lengths[number + 1] == meter.length
        lacking = ZERO if upbeat else meter.length - length
        is_explained = uncounted or (is_short and (upbeat or closes or is_completed))
        yield _Bar(index, WrittenBar(meter, length, upbeat), is_explained)


def _first_measures(measures: Sequence[Measure], starts: Sequence[Fraction]) -> Iterator[int]:
    """Measures with no bar line between them are one bar, as long as its signature has room for them."""
    first = 0
    for index, measure in enumerate(measures):
        runs_on = index and measures[index - 1].runs_on and measure.meter == measures[first].meter
        if not (runs_on and measure.meter and starts[index + 1] - starts[first] <= measure.meter.length):
            first = index
            yield index


def _meters(measures: Sequence[Measure], lengths: Sequence[Fraction]) -> list[Meter]:
    """Where there is no signature, each bar gets one that fits. The first and the last may be short."""
    if all(measure.meter for measure in measures):
        return [measure.meter for measure in measures if measure.meter]
    inner = Counter(lengths[1:-1] or [max(*lengths, COMMON_TIME.length)])
    usual = inner.most_common(1)[0][0]
    full = list(lengths)
    full[0], full[-1] = max(full[0], usual), max(full[-1], usual)
    return [each.meter or fitting_meter(length, COMMON_TIME) for each, length in zip(measures, full, strict=True)]


def _report(labels: Sequence[str]) -> None:
    if not labels:
        return
    named = ", ".join(labels[:NAMED_BARS])
    if len(labels) > NAMED_BARS:
        named += f" and {len(labels) - NAMED_BARS} more"
    problem = f"bar {named} does not add up" if len(labels) == 1 else f"bars {named} do not add up"
    warn(problem, remedy="Every note keeps its place in its bar, and the parts stay together.")
