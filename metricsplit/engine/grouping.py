"""How each bar of an irregular meter is grouped, where the file does not say.

It takes the bars of all parts, and gives them back with `Meter.groups` chosen: those that cut the fewest notes of all
voices. In 7/8, `3/8 1/4 1/4` is `4. 4 4` as 3+2+2, and would be `4~ 8 8~ 8 4` as 2+2+3. A bar that suits several
groupings takes the one that most bars under its `time:` ask for, and else the usual one.

The choice shows in values and beams. The Score keeps the signature as it was given, unless it would
then be spelled otherwise when it is read back.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter

from ..meter.groupings import Grouping, groupings
from ..meter.signature import Meter
from ..music.ticks import odd_part
from ..piece import Beaming, MeterChange, PiecePart
from ..style import Style
from ..timing.bars import BarSpan
from .slices import Slice, rhythms_of
from .split.rhythm import Rhythm


@dataclass(eq=False)
class _SharedBar:
    """One bar, in all the parts that have it with the same meter at the same time."""

    meter: Meter
    passage: Hashable  # the same for all bars of this meter under one `time:`
    run: Hashable  # the same for neighbours of this meter, whatever `time:` they are under
    rhythms: list[Rhythm] = field(default_factory=list)


def with_groupings(parts: Sequence[PiecePart], spans: Sequence[list[BarSpan]], style: Style) -> list[list[BarSpan]]:
    """The spans of each part, with the chosen groups in their `meter` and the given one as their `signature`."""
    result = [list(own) for own in spans]
    if not style.group_by_rhythm:
        return result
    places = _shared_bars(parts, spans)
    bars = list(dict.fromkeys(places.values()))
    chosen = _choices(bars, attrgetter("passage"))
    # A Score does not know where a `time:` was repeated or was a cycle. Where that matters it must keep the groups.
    read_back = _choices(bars, attrgetter("run"))
    must_say = {bar.run for bar in bars if chosen[bar] != read_back[bar]}
    for (part, index), bar in places.items():
        span = _grouped(spans[part][index], chosen[bar])
        if bar.run in must_say:
            span = span._replace(signature=None)
        result[part][index] = span
    return result


def streamed(cuts: Iterable[Slice], style: Style) -> Iterator[Slice]:
    """The same for a stream, in which only the bars so far can make a grouping prevail."""
    votes: defaultdict[Meter, Counter[Grouping]] = defaultdict(Counter)
    for cut in cuts:
        meter = cut.span.meter
        if style.group_by_rhythm and groupings(meter):
            suitable = suitable_groupings(meter, (cut.rhythm,))
            votes[meter].update(suitable)
            cut = cut._replace(span=_grouped(cut.span, _nearest(suitable, _prevailing(meter, votes[meter]))))
        yield cut


def _grouped(span: BarSpan, grouping: Grouping) -> BarSpan:
    return span._replace(meter=span.meter._replace(groups=grouping.counts), signature=span.meter)


def _shared_bars(parts: Sequence[PiecePart], spans: Sequence[list[BarSpan]]) -> dict[tuple[int, int], _SharedBar]:
    """The bars that have a choice, by the index of their part and their index in it."""
    by_time: dict[tuple[Fraction, Fraction, Meter], _SharedBar] = {}
    places = {}
    for number, (part, own) in enumerate(zip(parts, spans, strict=True)):
        if not _has_a_choice(part):
            continue
        shared = {}
        for index, bar in _bars_of(number, part, own):
            span = own[index]
            bar_line = span.onset - span.lead * span.scale  # the same on both sides of a repeat sign
            shared[index] = places[number, index] = by_time.setdefault((bar_line, span.scale, span.meter), bar)
        for voice in part.voices:
            for index, rhythm in rhythms_of(voice.events, own, shared).items():
                shared[index].rhythms.append(rhythm)
    return places


def _bars_of(number: int, part: PiecePart, spans: list[BarSpan]) -> Iterator[tuple[int, _SharedBar]]:
    """One part's bars that have a choice, each with its index, and still without rhythms."""
    starts = _passage_starts(part.meters)
    run, before = 0, None
    for index, span in enumerate(spans):
        printed = span.signature or span.meter
        if printed != before:
            run, before = run + 1, printed
        if groupings(span.meter) and not span.signature:
            passage = bisect_right(starts, span.start)
            yield index, _SharedBar(span.meter, passage=(number, passage, span.meter), run=(number, run))


def _has_a_choice(part: PiecePart) -> bool:
    """Whoever shifts the beams of the printed meter counts on its usual groups."""
    signs = (change.sign for change in part.changes)
    shifts_beams = any(isinstance(sign, Beaming) and sign.shift and not sign.meter for sign in signs)
    return not shifts_beams and any(groupings(meter) for change in part.meters for meter in change.cycle)


def _passage_starts(changes: Sequence[MeterChange]) -> list[Fraction]:
    """The times of the later `time:` lines. A new scale, or a bar of an odd length, is none."""
    return [
        change.at
        for before, change in pairwise(changes)
        if set(change.cycle) != set(before.cycle) or (change.scale == before.scale and not change.length)
    ]


def _choices(bars: Iterable[_SharedBar], section: Callable[[_SharedBar], Hashable]) -> dict[_SharedBar, Grouping]:
    sections = defaultdict(list)
    for bar in bars:
        sections[section(bar)].append(bar)
    chosen: dict[_SharedBar, Grouping] = {}
    for own in sections.values():
        meter = own[0].meter
        suitable = [suitable_groupings(meter, tuple(bar.rhythms)) for bar in own]
        prevailing = _prevailing(meter, Counter(grouping for each in suitable for grouping in each))
        chosen |= {bar: _nearest(each, prevailing) for bar, each in zip(own, suitable, strict=True)}
    return chosen


def _prevailing(meter: Meter, votes: Counter[Grouping]) -> Grouping:
    """The one that suits the most bars. The usual one wins a tie."""
    return max(groupings(meter), key=votes.__getitem__)


def _nearest(suitable: Sequence[Grouping], prevailing: Grouping) -> Grouping:
    return max(suitable, key=lambda grouping: len(grouping.groups & prevailing.groups))


@lru_cache(maxsize=4096)
def suitable_groupings(meter: Meter, rhythms: tuple[Rhythm, ...]) -> list[Grouping]:
    """The groupings that cut these voices of one bar the least."""
    candidates, unit = groupings(meter), meter.terms[0].unit
    groups = frozenset().union(*(each.groups for each in candidates))
    cuts = {group: sum([_cuts(rhythm, *group, unit) for rhythm in rhythms]) for group in groups}
    totals = [sum([cuts[group] for group in each.groups]) for each in candidates]
    least = min(totals)
    return [each for each, total in zip(candidates, totals, strict=True) if total == least]


def _cuts(rhythm: Rhythm, start: int, end: int, unit: int) -> int:
    """How many events reach part of the way into this group from outside, and are the worse for it.

    One that covers the group does not count: `2 4.` suits 2+2+3.
    """
    points = rhythm.points
    start_point, end_point = start * rhythm.resolution, end * rhythm.resolution  # over `unit`
    first = bisect_right(points, start_point // unit) - 1
    last = bisect_right(points, (end_point - 1) // unit) - 1
    if first == last:
        return 0
    total = 0
    if points[first] * unit < start_point and _minds_a_cut(rhythm, first):
        total += 1
    if points[last + 1] * unit > end_point and _minds_a_cut(rhythm, last):
        total += 1
    return total


def _minds_a_cut(rhythm: Rhythm, event: int) -> bool:
    """A note needs a tie. A rest falls in with any grouping, unless it is inside a tuplet, like `3:2{ 8 r8 8 }`."""
    if not rhythm.rests[event]:
        return True
    odd = odd_part(rhythm.resolution)
    return rhythm.points[event] % odd != 0 and rhythm.points[event + 1] % odd != 0
