"""`feather:` lines: a tempo curve, sampled at the onset of each event under it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ...errors import MetricsplitError
from ...piece import ZERO, Event
from ...text.numbers import exact
from .syntax import Directive

Curve = list[tuple[Fraction, Fraction]]  # time in the voice, and tempo
_REMEDY = "Give times from here and tempos, in order: 'feather: 0=60 1/2=120'."


def read_curve(directive: Directive, now: Fraction) -> Curve:
    pairs = [word.partition("=") for word in re.sub(r"\s*=\s*", "=", directive.value).replace(",", " ").split()]
    if len(pairs) < 2 or not all(tempo for _, _, tempo in pairs):
        raise MetricsplitError("a tempo curve needs two or more points", remedy=_REMEDY)
    curve = [(now + exact(time), exact(tempo)) for time, _, tempo in pairs]
    if curve[0][0] < now or any(a[0] > b[0] for a, b in pairwise(curve)) or any(tempo <= 0 for _, tempo in curve):
        raise MetricsplitError(
            "the times of a tempo curve must rise from 0, and its tempos be positive", remedy=_REMEDY
        )
    return curve


def with_paces(events: Sequence[Event], curves: Sequence[Curve]) -> list[Event]:
    """A curve covers the onsets from its first point up to, but not including, its last."""
    result = list(events)
    onsets = list(accumulate((event.duration for event in events), initial=ZERO))[:-1]
    for curve in curves:
        for index in range(bisect_left(onsets, curve[0][0]), bisect_left(onsets, curve[-1][0])):
            after = bisect_right(curve, onsets[index], key=lambda point: point[0])
            (start, first), (end, last) = curve[after - 1], curve[after]
            pace = first + (last - first) * (onsets[index] - start) / (end - start)
            result[index] = result[index]._replace(payload=result[index].payload._replace(pace=pace))
    return result
