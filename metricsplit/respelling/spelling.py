"""All that respelling asks of the engine: the values, the beams and the grouping of a bar."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import gcd

from ..engine.beam.genuine import Joint, joints
from ..engine.beam.pipeline import grouped, stem_ends
from ..engine.grouping import suitable_groupings
from ..engine.split.bar import Spelling, split
from ..engine.split.brackets import label
from ..engine.split.cover import chosen_tree
from ..engine.split.rhythm import Rhythm
from ..errors import MetricsplitError
from ..exporters.musicxml.notes import beam_kind
from ..meter.signature import Meter
from ..meter.tree import bracket_unit
from ..music.ticks import WHOLE, in_wholes
from ..score import Bracket, Item, StemEnd, Symbol, symbols
from ..style import Style
from .figures import PLAIN, BarFrame, Figure, Figures, Ratio, chains

SHORTEST = 10  # MusicXML has no name for a value below the 1024th

_split = lru_cache(maxsize=4096)(split)


def in_style(figures: Figures, frame: BarFrame, style: Style) -> list[Figure]:
    """The same chains as the style writes them, without beams.

    A tie that cannot be joined is first tried as one that can: the style may well have it anyway.
    """
    tied = {second.onset for first, second in pairwise(figures) if first.tied and not (second.joins or second.rest)}
    if tied:
        heads = {figure.onset: figure for figure in figures if figure.onset in tied}
        result = _spelled([each._replace(joins=each.joins or each.onset in tied) for each in figures], frame, style)
        if tied <= {figure.onset for figure in result}:
            return [_as_head(each, heads[each.onset]) if each.onset in tied else each for each in result]
    return _spelled(figures, frame, style)


def _as_head(figure: Figure, head: Figure) -> Figure:
    return figure._replace(joins=False, syllable=head.syllable, parts_beam=head.parts_beam, hidden=head.hidden)


def _spelled(figures: Figures, frame: BarFrame, style: Style) -> list[Figure]:
    spans = chains(figures)
    if len(spans) == 1 and figures[0].rest and frame.is_full:
        return [Figure(0, frame.end, rest=True, bar_rest=True, is_new=True)]
    spelling: Spelling = _split(frame.meter, _rhythm(figures, frame), style)
    if spelling.shift:
        raise MetricsplitError("the style would move notes")
    result: list[Figure] = []
    now, events = frame.start, [-1, *spelling.events, -1]
    for index, (symbol, ratio, opens, closes) in enumerate(_flat(spelling.items, PLAIN), 1):
        chain = spans[events[index]]
        first, last = figures[chain[0]], figures[chain[-1]]
        joins, goes_on = events[index - 1] == events[index], events[index + 1] == events[index]
        if symbol.log > SHORTEST:
            raise MetricsplitError("it needs a value shorter than a 1024th")
        written = frame.whole * ratio[1] * ((4 << symbol.dots) - 2)
        duration = written // (ratio[0] << (symbol.log + symbol.dots + 1))
        result.append(
            Figure(
                *(now, duration, symbol.rest, symbol.log, symbol.dots, ratio, opens, closes),
                tied=not symbol.rest and (goes_on or last.tied),
                joins=joins,
                syllable=first.syllable and not joins,
                parts_beam=first.parts_beam and not joins,
                hidden=first.hidden,
                is_new=True,
            )
        )
        now += duration
    if now != frame.end:
        raise MetricsplitError("its values are too fine")
    return result


def beams_in_style(figures: Figures, frame: BarFrame, style: Style, breaks: Collection[int]) -> list[tuple[str, ...]]:
    """The beams of each figure. Their brackets must be in order. No beam reaches the onsets in `breaks`."""
    if sum(1 for figure in figures if figure.flags) < 2:
        return [()] * len(figures)
    items = _items(figures)
    flat = list(symbols(items))
    tree = chosen_tree(frame.meter, _rhythm(figures, frame), style)
    genuine = joints(tree, items, Fraction(frame.start, frame.whole), style.additional_short_towards_complement)
    found = grouped(genuine, flat, style)
    for index, figure in enumerate(figures):
        if figure.onset in breaks:
            found[index] = Joint(found[index].level, 0)
    return [_beam_names(end) for end in stem_ends(flat, found, style)]


def groupings_that_suit(meter: Meter, voices: Iterable[tuple[Figures, BarFrame]]) -> list[tuple[int, ...]]:
    """The counts of those that cut the sounds of these voices the least, however they are spelled now."""
    rhythms = []
    for figures, frame in voices:
        later = [
            second._replace(joins=first.rest if second.rest else first.tied) for first, second in pairwise(figures)
        ]
        rhythms.append(_rhythm([figures[0], *later], frame))
    return [grouping.counts for grouping in suitable_groupings(meter, tuple(rhythms))]


def shows_ratio(ratio: Ratio, style: Style) -> bool:
    """Is it printed as "5:3", and not as "5"?"""
    return label(*ratio, style) == "ratio"


def _rhythm(figures: Figures, frame: BarFrame) -> Rhythm:
    heads = [figure for figure in figures if not figure.joins]
    points, rests = [*(head.onset for head in heads), frame.end], [head.rest for head in heads]
    length = frame.whole * frame.meter.length.numerator // frame.meter.length.denominator
    lead, trail = int(frame.start > 0), int(frame.end < length)
    if lead:
        points, rests = [0, *points], [True, *rests]
    if trail:
        points, rests = [*points, length], [*rests, True]
    common = gcd(frame.whole, *points)
    return Rhythm(tuple([point // common for point in points]), frame.whole // common, tuple(rests), lead, trail)


def _flat(items: Sequence[Item], ratio: Ratio) -> Iterator[tuple[Symbol, Ratio, tuple[Ratio, ...], int]]:
    """Each symbol with its ratio, the brackets that it opens, and the number that it closes."""
    for item in items:
        if isinstance(item, Symbol):
            yield item, ratio, (), 0
            continue
        inside = list(_flat(item.items, (ratio[0] * item.actual, ratio[1] * item.normal)))
        for index, (symbol, inner, opens, closes) in enumerate(inside):
            if index == 0:
                opens = ((item.actual, item.normal), *opens)
            if index == len(inside) - 1:
                closes += 1
            yield symbol, inner, opens, closes


def _items(figures: Figures) -> list[Item]:
    levels: list[tuple[Ratio, list[Item]]] = [(PLAIN, [])]
    for figure in figures:
        levels += [(ratio, []) for ratio in figure.opens]
        levels[-1][1].append(Symbol(figure.log or 0, figure.dots, figure.rest))
        for _ in range(figure.closes):
            (actual, normal), inside = levels.pop()
            written = int(sum(item.length for item in inside) * WHOLE)
            levels[-1][1].append(Bracket(actual, normal, in_wholes(bracket_unit(written, actual)), tuple(inside)))
    return levels[0][1]


@lru_cache(maxsize=1024)
def _beam_names(stem: StemEnd) -> tuple[str, ...]:
    return tuple(beam_kind(stem, level) for level in range(1, max(stem.left, stem.right) + 1))
