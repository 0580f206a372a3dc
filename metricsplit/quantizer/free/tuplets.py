"""Written music without the tuplets and values that the user forbids. Only the notes in such a bracket or beat move."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ...piece import ZERO, PiecePart
from ...timing.bars import BarSpan
from ..anchors import with_signs_moved
from ..scale import Scale
from ..settings import Settings
from .edges import Edge, NoPlaceError, Window, edges_of_events
from .restraints import in_refused_brackets
from .retiming import retimed
from .voice import Means, lightest

LONGEST_MOVE = Fraction(1, 16)


def without_forbidden(part: PiecePart, bars: Sequence[BarSpan], settings: Settings, means: Means) -> PiecePart:
    """Without quintuplets, `5:4{ 16 16 16 16 16 } 2` is `16 32 32 16 16 2`: the half stays on its beat.

    Raises NoPlaceError if the notes are too many for the shortest value, so that others would have to give way.
    """
    positions = []
    written: dict[Fraction, Fraction] = {}  # what is struck together in two voices stays together
    for voice in part.voices:
        edges = edges_of_events(voice.events)
        loose: set[int] = set()
        if settings.tuplets is not None:
            refused = set(in_refused_brackets(voice, bars, means))
            loose.update(index for index, edge in enumerate(edges) if edge.time in refused)
        crowded: dict[int, Window] = {}
        if settings.shortest:
            scale = Scale(part, settings)
            loose.update(index for index, edge in enumerate(edges) if edge.time and not scale.allows([edge.time]))
            crowded = _in_crowded_beats(edges, scale, settings.shortest)
        moving = {index: _leeway(edges, index) for index in loose} | crowded
        windows = [Window(edge.time, edge.time, edge.time) for edge in edges]
        for index, window in moving.items():
            windows[index] = window._replace(wish=written.get(edges[index].time))
        positions.append(lightest(edges, windows, part, means))
        written |= {edges[index].time: positions[-1][index] for index in moving}
    if not written:
        return part
    return with_signs_moved(*retimed(part, positions))


def _in_crowded_beats(edges: Sequence[Edge], scale: Scale, shortest: Fraction) -> dict[int, Window]:
    """The notes of a beat make room for one that is too short: with nothing below `16`, `32 32 16 8` is four of them.

    Raises NoPlaceError if the short one is all of its beat.
    """
    beats = [scale.grid.beat(scale.ticks(edge.time)) for edge in edges]
    too_short = [index for index, (edge, later) in enumerate(pairwise(edges)) if later.time - edge.time < shortest]
    crowded = Counter(beats[index] for index in too_short)
    windows = {}
    for index, (edge, beat) in enumerate(zip(edges, beats, strict=True)):
        start, end = max(scale.time(beat.start), ZERO), scale.time(beat.start + beat.length)
        if beat in crowded and edge.time > start:
            reach = crowded[beat] * shortest
            windows[index] = Window(edge.time, max(start, edge.time - reach), min(end, edge.time + reach))
    if stuck := [index for index in too_short if index not in windows and index + 1 not in windows]:
        raise NoPlaceError(stuck[0])
    return windows


def _leeway(edges: Sequence[Edge], index: int) -> Window:
    """Half of the shorter value beside it, so that the figure keeps its shape, but no more than LONGEST_MOVE."""
    time = edges[index].time
    gaps = [abs(edge.time - time) for edge in edges[max(0, index - 1) : index + 2] if edge.time != time]
    reach = min(min(gaps) / 2, LONGEST_MOVE)
    return Window(time, time - reach, time + reach)
