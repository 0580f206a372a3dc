"""A Score within what MuseScore's own format can hold.

There, all staves share their measures, a measure has a plain length, every bracket is complete, and a staff has four
voices. Nested brackets stay as they are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil
from typing import NamedTuple

from ..meter.signature import Meter
from ..meter.tree import normal_for
from ..music.marks import BAR_SIGNS, LINE_STOPS
from ..music.pitch import Clef, Key
from ..music.ticks import WHOLE, is_power_of_two, odd_part
from ..notation.values import section
from ..piece import ONE, ZERO
from ..score import Bar, BarRest, Bracket, Item, Line, Score, ScorePart, Staff, Symbol, timed
from .complete_tuplets import completed
from .flat_tuplets import flatten
from .for_editors import for_editors
from .shared_measures import SharedMeasure, measures_of, plain_rests

MOST_VOICES = 4


class PlainMeasure(NamedTuple):
    """One measure of one staff. In polymeter it may hold several of that staff's bars, or a piece of one."""

    bar: Bar  # all that it holds, timed from its start
    bar_starts: tuple[tuple[Fraction, Meter], ...]
    ends_bar: bool
    stretch: Fraction  # how much longer it is written than it lasts
    anchors: tuple[Symbol, ...]  # a further voice of hidden rests, or none


def for_musescore(score: Score) -> tuple[Score, list[list[PlainMeasure]]]:
    """The score with any further staves that it needs, and the measures of each staff."""
    score = for_editors(
        replace(score, staves=tuple(staff for part in score.parts for staff in _four_voices_each(part)))
    )
    rows = measures_of(score)
    if not all(_is_plain(sum((bar.length for bar in measure.bars), ZERO)) for measure in rows[0]):
        rows = measures_of(replace(score, layout=score.layout._replace(musicxml_polymeter="cycle")))
    return score, [[_plain_measure(measure, is_last=measure is row[-1]) for measure in row] for row in rows]


def _four_voices_each(part: ScorePart) -> Iterator[Staff]:
    """A fifth voice goes to a further staff at the bottom of its part."""
    for staff in part.staves:
        yield _some_voices(staff, 0)
    further = (
        _some_voices(staff, first)
        for staff in part.staves
        for first in range(MOST_VOICES, len(staff.bars[0].voices), MOST_VOICES)
    )
    for index, staff in enumerate(further, len(part.staves)):
        yield replace(staff, index=index, bars=tuple(map(_with_clefs_and_keys_only, staff.bars)))


def _some_voices(staff: Staff, first: int) -> Staff:
    if len(staff.bars[0].voices) <= MOST_VOICES:
        return staff
    some = slice(first, first + MOST_VOICES)
    bars = tuple(replace(bar, voices=bar.voices[some], stems=bar.stems[some]) for bar in staff.bars)
    return replace(staff, bars=bars, places=staff.places[some])


def _with_clefs_and_keys_only(bar: Bar) -> Bar:
    changes = tuple(change for change in bar.changes if isinstance(change.sign, Clef | Key))
    return replace(
        bar, changes=changes, directions=tuple(each for each in bar.directions if each.mark.family in BAR_SIGNS)
    )


def _is_plain(length: Fraction) -> bool:
    return is_power_of_two(length.denominator)


def _plain_measure(measure: SharedMeasure, is_last: bool) -> PlainMeasure:
    starts = list(accumulate((bar.length for bar in measure.bars), initial=ZERO))
    bar, stretch = _as_one_bar(measure.bars, starts), ONE
    if not _is_plain(bar.length):
        if is_last and _is_plain(bar.meter.length):
            bar = _filled_up(bar)
        else:
            odd = odd_part(bar.length.denominator)
            stretch = Fraction(odd, normal_for(odd, nearest=False))
            bar = _stretched(bar, stretch)
    bar = replace(bar, voices=tuple(map(_with_complete_brackets, bar.voices)))
    bar_starts = [(start * stretch, each.meter) for start, each in zip(starts, measure.bars, strict=False)]
    return PlainMeasure(
        bar, tuple(bar_starts if measure.starts_bar else bar_starts[1:]), measure.ends_bar, stretch, _anchors(bar)
    )


def line_ends_inside_notes(bar: Bar) -> set[Fraction]:
    """The times at which a hairpin, pedal mark or octave line starts or stops, but no note or rest does."""
    times = {each.at for each in bar.directions if each.mark.family in LINE_STOPS}
    for line in bar.voices if times else ():
        if line is bar.voices[0] or not all(symbol.hidden for symbol, _ in timed(line)):
            times -= set(accumulate((length for _, length in timed(line)), initial=ZERO))
    return times


def _anchors(bar: Bar) -> tuple[Symbol, ...]:
    """A line holds on to notes and rests. For the turn of `1!<!>`, two hidden half rests give it one."""
    times = set(filter(_is_plain, line_ends_inside_notes(bar)))
    if not times or len(bar.voices) == MOST_VOICES:
        return ()
    lengths = (end - start for start, end in pairwise([ZERO, *sorted(times), bar.length]))
    return tuple(rest._replace(hidden=True) for length in lengths for rest in section(int(length * WHOLE), 1, True))


def _as_one_bar(bars: Sequence[Bar], starts: Sequence[Fraction]) -> Bar:
    if len(bars) == 1:
        return bars[0]
    timed = list(zip(starts, bars, strict=False))
    return replace(
        bars[0],
        length=starts[-1],
        voices=tuple(sum(lines, ()) for lines in zip(*(bar.voices for bar in bars), strict=True)),
        stems=tuple(map(max, zip(*(bar.stems for bar in bars), strict=True))),
        changes=tuple(replace(each, at=start + each.at) for start, bar in timed for each in bar.changes),
        directions=tuple(replace(each, at=start + each.at) for start, bar in timed for each in bar.directions),
    )


def _filled_up(bar: Bar) -> Bar:
    """A piece that stops inside a tuplet gets hidden rests up to the end of the beat."""
    unit = bar.meter.terms[0].unit
    length = Fraction(ceil(bar.length * unit), unit)
    silence = plain_rests((BarRest(length - bar.length, hidden=True),))
    directions = tuple(replace(each, at=length) if each.at == bar.length else each for each in bar.directions)
    return replace(
        bar, length=length, voices=tuple((*plain_rests(line), *silence) for line in bar.voices), directions=directions
    )


def _stretched(bar: Bar, stretch: Fraction) -> Bar:
    """`3:2{ 8 8 8 8 8 }` in 5/12 becomes five plain eighths, which have to be played half as fast again."""
    slower = (Bracket(stretch.denominator, stretch.numerator, ONE, plain_rests(line), "none") for line in bar.voices)
    return replace(
        bar,
        length=bar.length * stretch,
        voices=tuple(completed(flatten([bracket])).items for bracket in slower),
        changes=tuple(replace(each, at=each.at * stretch) for each in bar.changes),
        directions=tuple(replace(each, at=each.at * stretch) for each in bar.directions),
    )


def _with_complete_brackets(line: Line) -> Line:
    if all(isinstance(item, BarRest) or is_whole(item) for item in line):
        return line
    return completed(plain_rests(line)).items


def is_whole(item: Item) -> bool:
    """A bracket is, if it and all those inside it take a plain length."""
    if not isinstance(item, Bracket):
        return True
    return _is_plain(item.length / item.normal) and all(map(is_whole, item.items))
