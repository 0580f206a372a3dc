"""The meters, scales and pickup of one part of a rhythm file, and its bar checks."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from .. import limits
from ..arithmetic import odd_primes
from ..barring import written_bars
from ..errors import MetricsplitError, Place, Source
from ..meter.mts import derived_meter, parse_mts, warn_of_traps
from ..meter.signature import Meter, Term
from ..parsing import check_digits
from ..piece import ONE, ZERO, AutoScale, MeterChange
from .syntax import Directive


def read_signatures(directive: Directive) -> tuple[Meter, ...]:
    meters = []
    for signature in directive.signatures:
        try:
            terms = tuple([tuple(map(str, term)) for term in signature.terms])
            meters.append(_meter(terms, tuple(map(str, signature.groups))))
        except MetricsplitError as error:
            raise error.located(directive.place_of(signature.terms[0][0])) from None
    return tuple(meters)


@lru_cache(maxsize=1024)
def _meter(terms: tuple[tuple[str, ...], ...], groups: tuple[str, ...]) -> Meter:
    numbers = [number for each in (*terms, groups) for number in each]
    check_digits(" ".join(numbers))
    if not all(map(int, numbers)):
        raise MetricsplitError("a signature cannot have a 0", remedy="Write it like 3/4.")
    counted = tuple(Term(tuple(map(int, counts)), int(unit)) for *counts, unit in terms)
    return checked_meter(Meter(counted, tuple(map(int, groups))))


def checked_meter(meter: Meter) -> Meter:
    count = sum(sum(term.counts) for term in meter.terms)
    if meter.groups and (len(meter.terms) > 1 or sum(meter.groups) != count):
        problem = f"the groups {'+'.join(map(str, meter.groups))} do not make up {meter.signature}"
        raise MetricsplitError(problem, remedy="Write it like 7/8 as 3+2+2.")
    limits.TREE_NODES.check(2 * count)
    limits.BAR_LENGTH.check(meter.length)
    for term in meter.terms:
        odd_primes(term.unit)
        limits.HALVINGS.check((term.unit & -term.unit).bit_length() - 1)
    return meter


def read_mts(directive: Directive, signature: Sequence[Meter]) -> Meter:
    """The tree under the signature that stands straight before it, if there is one."""
    place = directive.value_place
    shape = parse_mts(place.source, place.offset, place.offset + len(directive.value))
    warn_of_traps(shape, place)
    if not signature:
        return derived_meter(shape, directive.value)
    if len(signature) > 1 or signature[0].length != shape.length:
        problem = f"the tree lasts {shape.length}, but the signature is {' '.join(map(str, signature))}"
        raise MetricsplitError(problem, place, "Make them equally long, or leave out the time: line.")
    return Meter(signature[0].terms, mts=directive.value)


class MeterReader:
    def __init__(self) -> None:
        self.cycles: dict[Fraction, MeterChange] = {ZERO: MeterChange()}
        self.scales: dict[Fraction, tuple[Fraction | AutoScale, Place]] = {}
        self.pickup: tuple[Fraction, Place | None] = ZERO, None

    def finish(self) -> tuple[tuple[MeterChange, ...], Fraction]:
        changes: list[MeterChange] = []
        pickup, place = self.pickup
        bar = self.cycles[ZERO].cycle[0].length
        if pickup > bar:
            raise MetricsplitError(f"a pickup of {pickup} is longer than a bar of {bar}", place, "Shorten it.")
        pickup = ZERO if pickup == bar else pickup
        scale: Fraction | AutoScale = ONE
        for at in sorted(self.cycles.keys() | self.scales.keys()):
            change = self.cycles.get(at) or MeterChange(at, _cycle_at(changes[-1], at, pickup))
            scale, place = self.scales.get(at, (scale, change.place))
            changes.append(change if scale is ONE and change.place else replace(change, scale=scale, place=place))
        return tuple(changes), pickup


def _cycle_at(change: MeterChange, at: Fraction, pickup: Fraction) -> tuple[Meter, ...]:
    """The cycle of signatures as it goes on from a later bar line."""
    missing = change.cycle[0].length - pickup if pickup and not change.at else ZERO
    into = (at - change.at + missing) % sum(meter.length for meter in change.cycle)
    index = bisect_right(list(accumulate(meter.length for meter in change.cycle)), into)
    return change.cycle[index:] + change.cycle[:index]


def check_bars(
    meters: Sequence[MeterChange], pickup: Fraction, checks: Iterable[tuple[Fraction, int]], source: Source
) -> None:
    """`checks` are the times at which bar lines are claimed, in order, each with its offset in the source."""
    bars = written_bars(meters, pickup)
    end = ZERO
    for time, offset in checks:
        previous = end
        while time > end:
            span, _ = next(bars)
            end += span.length
        if time != end:
            over, under = time - span.start, end - time
            # After more than a bar without a check, the nearer bar line is the one that was meant.
            overfull = span.start > previous and (over < under or span.start - previous <= span.length)
            problem = (
                f"bar {span.number - 1} is over by {over}" if overfull else f"bar {span.number} is under by {under}"
            )
            remedy = f"It falls {over} into bar {span.number} ({span.meter}). Correct the durations, or move the '|'."
            raise MetricsplitError(f"bar check failed: {problem}", Place(source, offset), remedy)
