"""What it costs to put a bracket where it stands: each rule names one way in which it can be badly placed."""

from ...music.ticks import QUARTER
from ...style import Style
from . import cost
from .frame import Frame
from .spans import BracketSpan


def placement(frame: Frame, span: BracketSpan, actual: int, style: Style) -> int:
    total = _against_the_meter(frame, span)
    if actual in (2, 4):
        return total + _needless_duplet(frame, span, actual)
    if span.written >= 2 * QUARTER and not frame.depth:
        total += _idle_beats(frame, span)
    if actual == 3:
        total += _plain_halves(frame, span, style)
    return total


def _against_the_meter(frame: Frame, span: BracketSpan) -> int:
    """A bracket is best on one beat, and must earn any other place.

    `4 3:2{ 4 4 4 } 4` stands on no node of 4/4, and `r8 3:2{ 16 16 16 }` below the beat. One over several beats pays
    for each that is struck, since a bracket could start there.
    """
    node = span.node
    if not node:
        return cost.OFF_NODE
    if not node.leaf:
        return cost.COVERED_BEAT * frame.struck(span.inside)
    if span.written > QUARTER and 2 in span.shares and not frame.depth:  # a long beat is also read in its halves
        return cost.COVERED_BEAT
    if node.parent and node.parent.leaf:
        return cost.BELOW_BEAT
    return 0


def _needless_duplet(frame: Frame, span: BracketSpan, actual: int) -> int:
    """Dots and ties can write whatever a duplet can, so it is for even notes: `2:3{ 8 8 }`, but `r8 r16 16~ 8`."""
    node, inside = span.node, span.inside
    long = span.written >= 2 * QUARTER and not (node and node.in_beat)
    has_rest = any(frame.rests[inside.start - 1 : inside.stop])
    total = 0
    if long or not node:
        total += cost.ACROSS_BEATS
    if has_rest or (long and len(span.shares) != actual - 1):
        total += cost.UNEVEN
    return total


def _idle_beats(frame: Frame, span: BracketSpan) -> int:
    """A quarter that needs no bracket stays outside it: `4~ 3:2{ 4 8 }`, not `3:2{ 2~ 8 8 }`."""
    total = 0
    for silent in frame.idle_quarters(span.start, span.end, span.inside):
        total += cost.IDLE_REST if silent else cost.IDLE_BEAT
    return total


def _plain_halves(frame: Frame, span: BracketSpan, style: Style) -> int:
    """A rest that fills half a triplet stays outside it: `r8 3:2{ 16 8 }`. A note may stay in: `3:2{ 8. 16 8 }`."""
    first, last = (span.shares[0], span.inside.start - 1), (span.shares[-1], span.inside.stop - 1)
    total = 0
    for share, event in (first, last):
        if share == 2 and (frame.rests[event] or not style.dotted_triplets):
            total += cost.PLAIN_INSIDE
    return total
