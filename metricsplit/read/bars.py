"""The meters of a part, from files that give bars or signatures rather than directives."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import lcm

from ..barring import written_bars
from ..meter.signature import Meter, simple_meter
from ..meter.tree import Node, tree_of
from ..piece import ZERO, Change, MeterChange, Part, Piece, Tempo
from .meters import checked_meter
from .options import ReadOptions
from .rhy import opening


@lru_cache(maxsize=256)
def beat_lengths(meter: Meter) -> tuple[Fraction, ...]:
    tree = tree_of(meter)

    def beats(node: Node) -> tuple[Fraction, ...]:
        if node.in_beat or node.leaf:
            return (Fraction(node.end - node.start, tree.resolution),)
        return tuple(length for child in node.children for length in beats(child))

    return beats(tree.root)


def bar_end(part: Part, time: Fraction) -> Fraction:
    """The first bar line after this time."""
    ends = (span.start + span.length for span, _ in written_bars(part.meters, part.pickup))
    return next(end for end in ends if end > time)


def barred(signatures: Sequence[tuple[Fraction, Meter]], pickup: bool = True) -> Part:
    """An empty part in which each signature starts a bar. A bar that is cut short gets a signature that fits it,
    but a short first bar may be a `pickup`. The signatures are in order of time, the first at 0."""
    starts: dict[Fraction, Meter] = {}
    for (at, meter), (until, _) in zip(signatures, [*signatures[1:], signatures[-1]], strict=True):
        starts[at] = meter
        if rest := (until - at) % meter.length:
            starts[until - rest] = fitting_meter(rest, meter)
    (_, first), *later = starts.items()
    pickup = pickup and bool(later) and later[0][0] == first.length < later[0][1].length
    changes: list[MeterChange] = []
    for at, meter in later if pickup else starts.items():
        if not changes or changes[-1].cycle != (meter,):
            changes.append(MeterChange(at if changes else ZERO, (meter,)))
    return Part((), meters=tuple(changes), pickup=first.length if pickup else ZERO)


def fitting_meter(length: Fraction, like: Meter) -> Meter:
    unit = lcm(length.denominator, like.terms[-1].unit)
    return checked_meter(simple_meter(int(length * unit), unit))


def with_options(piece: Piece, options: ReadOptions) -> Piece:
    """The meter, pickup and tempo that the user gives take the place of the file's."""
    if not (options.time or options.mts or options.pickup or options.tempo):
        return piece
    parts = []
    for index, part in enumerate(piece.parts):
        own = "" if options.time or options.mts else str(part.meters[0].cycle[0])
        given = opening(replace(options, time=options.time or own))
        if not own or options.pickup:
            kept = not options.pickup and part.pickup < given.meters[0].cycle[0].length
            part = replace(part, meters=given.meters, pickup=part.pickup if kept else given.pickup)
        if options.tempo:
            others: list[Change] = [change for change in part.changes if not isinstance(change.sign, Tempo)]
            part = replace(part, changes=(*given.changes * (index == 0), *others))
        parts.append(part)
    return replace(piece, parts=tuple(parts))
