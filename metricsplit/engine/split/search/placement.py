"""What it costs to put a bracket where it stands: each rule names one way in which it can be badly placed."""

from ....music.ticks import QUARTER, is_power_of_two, odd_part
from ....style import Style
from . import cost
from .divisions import marked_units
from .frame import Frame
from .spans import BracketSpan


def placement(frame: Frame, span: BracketSpan, actual: int, style: Style) -> int:
    total = _against_the_meter(frame, span)
    if actual in (2, 4, 8):
        return total + _duplet(frame, span, actual)
    over_dotted_beats = 0 < frame.tree.dotted_beat < span.written
    if not frame.depth and (span.written >= 2 * QUARTER or over_dotted_beats):
        total += _idle_beats(frame, span, actual) + _finer_than_its_pulse(frame, span, actual)
    if actual == 3:
        total += _plain_halves(frame, span, style)
    return total


def _against_the_meter(frame: Frame, span: BracketSpan) -> int:
    """A bracket is best on one beat, and must earn any other place.

    `4 3:2{ 4 4 4 } 4` stands on no node of 4/4, and `r8 3:2{ 16 16 16 }` below the beat. One over several beats pays
    for each that is struck, since a bracket could start there. One that straddles a beat must save more than a tie:
    `8 3:2{ 8 8 8 } 8` in 2/4, but `4 8~ 3:2{ 16 8 } 4` in 6/8.
    """
    node = span.node
    if not node and not frame.depth and frame.tree.straddles_a_beat(span.start, span.end):
        return cost.OFF_NODE + cost.STRADDLED_BEAT
    if not node:
        return cost.OFF_NODE
    if not node.leaf:
        return cost.COVERED_BEAT * frame.struck(span.inside)
    if span.written > QUARTER and 2 in span.shares and not frame.depth:  # a long beat is also read in its halves
        return cost.COVERED_BEAT
    if node.parent and node.parent.leaf:
        return cost.BELOW_BEAT
    return 0


def _duplet(frame: Frame, span: BracketSpan, actual: int) -> int:
    """Dots and ties can write whatever a duplet or quadruplet can, so it must make a pulse visible that is heard."""
    long = span.written >= 2 * QUARTER and not (span.node and span.node.in_beat)
    total = 0
    if long or not span.node:
        total += cost.ACROSS_BEATS
    if not _has_own_pulse(frame, span, actual, long) or _is_only_tied_into(frame, span):
        total += cost.NEEDLESS
    return total


def _has_own_pulse(frame: Frame, span: BracketSpan, actual: int, long: bool) -> bool:
    """Notes within a beat have, and so have equal notes. Otherwise most of the bracket's units must start an event.

    `2:3{ r8 8 }` and `4:3{ r4 4 8 8 4 }`, but `8. r16 r8`, which strikes only the beat, and `r4 r8 8~ 4` in 3/4.
    Three notes across beats are no quadruplet: `8. 16~ 8 8~ 4` is still easy.
    """
    first_rests, *others_rest = frame.rests[span.inside.start - 1 : span.inside.stop]
    if all(others_rest):
        return False
    marked = marked_units(span.shares, actual)
    events = len(span.shares) + 1
    if first_rests or any(others_rest):
        return marked >= 3 or (marked == actual and not long)
    return not long or marked == actual == events or (marked >= 3 and events >= 4)


def _is_only_tied_into(frame: Frame, span: BracketSpan) -> bool:
    """One note after a tie makes no duplet, unless the bar has others: `4.~ 8. 8.`, but `2:3{ 8 8~ } 2:3{ 8 8 }`."""
    before = span.inside.start - 1
    if len(span.shares) > 1 or frame.rests[before] or frame.points[before] == span.start * frame.scale:
        return False
    start, length = span.start * frame.scale, (span.end - span.start) * frame.scale
    on_halves = [point for point in frame.points if 2 * ((point - start) % length) == length]
    return len(on_halves) <= 1


def _idle_beats(frame: Frame, span: BracketSpan, actual: int) -> int:
    """A quarter that needs no bracket stays outside it: `4~ 3:2{ 4 8 }`, not `3:2{ 2~ 8 8 }`."""
    total = 0
    for silent in frame.idle_quarters(span.start, span.end, span.inside):
        if not silent:
            total += cost.IDLE_BEAT
        elif actual != 3 or not _keeps_pulse_through_rests(frame, span):
            total += cost.IDLE_REST
    return total


def _keeps_pulse_through_rests(frame: Frame, span: BracketSpan) -> bool:
    """`3:2{ 4 r4 r4 }`, not `3:2{ 4 r8 } r4`, where the half is the beat or the bar moves in such triplets."""
    if not span.node:
        return False
    return span.node.in_beat or frame.moves_in_thirds_of(span.end - span.start)


def _finer_than_its_pulse(frame: Frame, span: BracketSpan, actual: int) -> int:
    """Notes that halve a long bracket's units would be the units of one on each beat, which is worth a tie.

    `5:4{ 16 16 16 16 16~ } 5:4{ 16 16 16 16 16 }`, not `5:4{ 16 16 16 16 8 16 16 16 16 }`.
    In 6/8, `4.~ 5:3{ 8 8 8 8 8 }`, not `5:3{ 2. 8 8 8 8 }`.
    """
    if not _halves_into_beats(frame, span):
        return 0
    between_units = [share for share in span.shares if share > actual and odd_part(share) == actual]
    total = cost.SUBDIVIDED_ACROSS_BEATS * len(between_units)
    if between_units and not is_power_of_two(span.written):  # a second 5:3 is no harder to read than a second 5:4
        total += cost.ODD_RATIO
    return total


def _halves_into_beats(frame: Frame, span: BracketSpan) -> bool:
    """A half of 4/4 does, and a bar of 6/8. A bar of 3/4 does not."""
    beat = frame.tree.dotted_beat
    if beat and span.written > beat and span.written % beat == 0:
        return is_power_of_two(span.written // beat)
    return is_power_of_two(span.written)


def _plain_halves(frame: Frame, span: BracketSpan, style: Style) -> int:
    """A rest that fills half a triplet stays outside it: `r8 3:2{ 16 8 }`. A note may stay in: `3:2{ 8. 16 8 }`."""
    first, last = (span.shares[0], span.inside.start - 1), (span.shares[-1], span.inside.stop - 1)
    total = 0
    for share, event in (first, last):
        if share == 2 and (frame.rests[event] or not style.dotted_triplets):
            total += cost.PLAIN_INSIDE
    return total
