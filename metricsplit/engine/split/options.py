"""The brackets that the search considers in one frame: what each span may be divided by, and at what cost."""

from collections.abc import Iterator
from functools import lru_cache
from math import gcd, lcm
from operator import itemgetter
from typing import NamedTuple

from ...music.ticks import QUARTER, is_power_of_two, odd_part, odd_primes
from ...style import Style
from ...text import limits
from . import cost
from .cost import LARGEST_READABLE, Cost
from .frame import Frame, Option
from .spans import BracketSpan, node_span, nodes_with_foreign, odd_nodes, runs


class Division(NamedTuple):
    """A number to divide a span by, and what that leaves to be done inside."""

    actual: int
    subdivision: int  # the cost of the onsets between its units
    inner_brackets: int  # at the least


class Options:
    """Lists the options of frames, and counts the steps that takes against the style's budget."""

    def __init__(self, style: Style, obey: bool, whole_bar: bool) -> None:
        self._style = style
        self._obey = obey  # an explicit tree is divided only below its leaves
        self._convenience = style.convenience_brackets and whole_bar  # a pickup could cut such a bracket in two
        self._steps_left = style.search_budget

    def of(self, frame: Frame) -> list[Option]:
        found = [] if frame.depth else list(self._for_plain_onsets(frame))
        if not frame.foreign:
            return sorted(found) if found else found
        free = self._steps_left > 0 and (frame.depth > 0 or not self._obey)
        taken = set()
        for span in nodes_with_foreign(frame, leaves_only=not free):
            taken.add(span[:2])
            found += self._over(frame, span)
        if free and self._style.brackets_over_runs and not frame.tree.has_brackets:
            for span in runs(frame):
                if self._steps_left <= 0:
                    break
                if span[:2] not in taken:
                    found += self._over(frame, span)
        return sorted(found, key=itemgetter(0))

    def _over(self, frame: Frame, span: BracketSpan) -> list[Option]:
        self._steps_left -= len(span.shares)
        leaf = span.node is not None and span.node.leaf
        # Only leaves nest inside a bracket, so that the search has a bottom and always finds a spelling.
        nesting = leaf or (not frame.depth and self._steps_left > 0)
        shares = tuple(sorted(span.shares))
        found = divisions(shares, odd_part(span.written), leaf, nesting, self._convenience, span.written < 2 * QUARTER)
        return [self._option(frame, span, each) for each in (found if self._steps_left > 0 else found[:1])]

    def _option(self, frame: Frame, span: BracketSpan, division: Division) -> Option:
        start, end, written, node, _, shares = span
        actual, normal = division.actual, odd_part(written)
        while 2 * normal <= actual:
            normal *= 2
        if written % normal:
            raise limits.HALVINGS.error()
        brackets = cost.number_cost(actual) + (0 if is_power_of_two(normal) else cost.ODD_RATIO)
        nesting = cost.NESTED if self._style.nested_tuplets else cost.UNWANTED_NESTING
        placement = self._placement(frame, span, actual)
        price = Cost(0, brackets, placement, division.subdivision, nesting if frame.depth else 0)
        least = cost.SYMBOL * (len(shares) + 1) + (cost.BRACKET + nesting) * division.inner_brackets
        return Option(start, end, actual, normal, written // normal, node.brackets if node else (), price, least)

    def _placement(self, frame: Frame, span: BracketSpan, actual: int) -> int:
        _, _, written, node, inside, shares = span
        if not node:
            placement = cost.OFF_NODE
        elif not node.leaf:
            placement = cost.COVERED_BEAT * frame.struck(inside)
        elif written > QUARTER and 2 in shares and not frame.depth:  # a long beat is also read in its halves
            placement = cost.COVERED_BEAT
        else:
            placement = cost.BELOW_BEAT if node.parent and node.parent.leaf else 0
        if actual in (2, 4):
            long = written >= 2 * QUARTER and not (node and node.in_beat)
            uneven = any(frame.rests[inside.start - 1 : inside.stop]) or (long and len(shares) != actual - 1)
            placement += cost.ACROSS_BEATS * (long or not node) + cost.UNEVEN * uneven
        elif written >= 2 * QUARTER and not frame.depth:
            idle = frame.idle_quarters(span.start, span.end, inside)
            placement += sum([cost.IDLE_REST if rest else cost.IDLE_BEAT for rest in idle])
        if actual == 3:
            for share, event in ((shares[0], inside.start - 1), (shares[-1], inside.stop - 1)):
                if share == 2 and (frame.rests[event] or not self._style.dotted_triplets):
                    placement += cost.PLAIN_INSIDE
        return placement

    def _for_plain_onsets(self, frame: Frame) -> Iterator[Option]:
        """Duplets and quadruplets in a node of three or five."""
        for node in odd_nodes(frame.tree) if self._convenience and not self._obey else ():
            span = node_span(frame, node)
            if lcm(*span.shares) in (2, 4, 8):
                for actual in _duplets(odd_part(node.written)):
                    yield self._option(frame, span, _division(actual, tuple(span.shares)))


def _duplets(units: int) -> tuple[int, ...]:
    return (2, 4) if units == 3 else (4,)


@lru_cache(maxsize=2**14)
def divisions(
    shares: tuple[int, ...], units: int, leaf: bool, nesting: bool, convenience: bool, short: bool
) -> list[Division]:
    """The ways to divide a span of `units` (odd), given the denominators of its onsets. A leaf always has one.

    Only a `short` span takes a sextuplet. In a longer one its middle is a beat, and each half is a triplet.
    """
    factors = {odd_part(share) for share in shares} - {1}
    if leaf and not factors:  # halving would reach these onsets, but the ticks have run out
        raise limits.HALVINGS.error()
    everything = lcm(*factors)
    if not leaf and gcd(everything, units) > 1:  # such a bracket would need another to undo it
        return []
    numbers = (
        [everything]
        if everything <= max(LARGEST_READABLE, 2 * len(shares) + 2) or everything in _primes(factors)
        else []
    )
    if short and everything == 3 and 6 in shares and 2 in shares:
        numbers.append(6)
    if nesting and len(odd_primes(everything)) > 1:
        numbers += _outer_numbers(factors)
        if units > 1 and convenience and not leaf and 2 in shares:
            numbers += _duplets(units)[:1]
    if leaf:
        numbers = numbers or [odd_primes(gcd(*factors) if gcd(*factors) > 1 else everything)[0]]
    else:
        numbers = [number for number in numbers if number > 1]
    return [_division(2 * each if 2 * each < units < LARGEST_READABLE else each, shares) for each in numbers]


def _primes(factors: set[int]) -> set[int]:
    return {prime for factor in factors for prime in odd_primes(factor)}


def _outer_numbers(factors: set[int]) -> list[int]:
    """Numbers that hold some onsets by themselves, or all in common, and leave the others to one readable bracket."""
    common = gcd(*factors)
    return [
        number
        for number in range(3, LARGEST_READABLE, 2)
        if (number in factors or common % number == 0)
        and any(factor % number == 0 and factor > number for factor in factors)
        and all(factor // gcd(factor, number) <= LARGEST_READABLE for factor in factors)
    ]


def _division(actual: int, shares: tuple[int, ...]) -> Division:
    left = [share // gcd(share, actual) for share in shares]
    halvings = sum([share.bit_length() - 1 for share in left if is_power_of_two(share)])
    sixths = 0
    if actual == 3:
        halvings -= shares.count(2) + shares.count(6)
        sixths = sum([share > 3 and odd_part(share) == 3 for share in shares])
    subdivision = (cost.SUBDIVIDED_SEXTUPLET if actual == 6 else cost.SUBDIVIDED) * halvings + cost.SIXTH * sixths
    # Threes and fives can share a bracket.
    return Division(actual, subdivision, len({max(prime, 5) for prime in _primes(set(left))}))
