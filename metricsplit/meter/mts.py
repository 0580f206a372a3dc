"""From the text of a metric tree specification to a Shape in which every node has its length (Ph-Mt, 2.4)."""

from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Token, Transformer

from ..errors import MetricsplitError, Place, Source, warn
from ..music.ticks import is_power_of_two, odd_primes
from ..text import limits
from ..text.parsing import Parser, check_digits, check_nesting, position
from .shape import Shape
from .signature import Meter, Term, simple_meter


class Spec(NamedTuple):
    """A node as written. `known` is the length that follows from the node, its children or its alternatives."""

    offset: int
    given: Fraction | None = None
    known: Fraction | None = None
    children: "tuple[Spec, ...]" = ()
    alternatives: "tuple[Spec, ...]" = ()
    size: int = 1


class _Fault(Exception):
    """A problem at an offset in the specification."""

    def __init__(self, offset: int, error: MetricsplitError) -> None:
        self.offset, self.error = offset, error


def _fault(offset: int, problem: str, remedy: str) -> _Fault:
    return _Fault(offset, MetricsplitError(problem, remedy=remedy))


def _parent(offset: int, children: list[Spec], repeat: int = 1) -> Spec:
    size = 1 + repeat * sum(child.size for child in children)
    limits.TREE_NODES.check(size)
    lengths = [child.known for child in children if child.known]
    known = None
    if len(lengths) == len(children):
        known = repeat * sum(lengths, Fraction(0))
    return Spec(offset, known=known, children=tuple(children) * repeat, size=size)


class _Specs(Transformer[Token, Spec]):
    def division(self, parts: list[Token]) -> Spec:
        offset, count = position(parts[0]), int(parts[0])
        if count == 0:
            raise _fault(offset, "a node cannot have 0 children", "Use 1 for an undivided node.")
        if count == 1:
            return Spec(offset)
        return _parent(offset, [Spec(offset)], count)

    def repeat(self, parts: tuple[Token, Spec]) -> Spec:
        count, child = parts
        if int(count) < 2:
            raise _fault(position(count), f"a node cannot be repeated {count} times", "Use 2 or more.")
        return _parent(position(count), [child], int(count))

    def sum(self, children: list[Spec]) -> Spec:
        return _parent(children[0].offset, children)

    def choice(self, specs: list[Spec]) -> Spec:
        first, *others = [each for spec in specs for each in (spec._replace(alternatives=()), *spec.alternatives)]
        size = sum(spec.size for spec in specs)
        limits.TREE_NODES.check(size)
        known = next((spec.known for spec in specs if spec.known), None)
        return first._replace(known=known, alternatives=tuple(others), size=size)

    def timed(self, parts: tuple[Token] | tuple[Token, Spec]) -> Spec:
        offset = position(parts[0])
        numerator, denominator = map(int, parts[0].split("/"))
        if not numerator or not denominator:
            raise _fault(offset, f"{parts[0]} is not a duration", "Both numbers must be at least 1.")
        inner = parts[1] if len(parts) == 2 else Spec(offset)
        if inner.given:
            raise _fault(inner.offset, "this node is given two durations", "Remove one of them.")
        length = Fraction(numerator, denominator)
        return inner._replace(offset=offset, given=length, known=length)


@cache
def _parser() -> Parser:
    hints = {"INTEGER": "A number, a fraction or '(' belongs here.", "": "Write it like 3*1/4(2|3) or 3/8(3)+1/4."}
    return Parser("mts", _Specs(), hints)


def _resolve(spec: Spec, length: Fraction) -> Shape:
    if spec.given and spec.given != length:
        raise _fault(spec.offset, f"this node lasts {spec.given}, but its place takes {length}", "Make them equal.")
    odd_primes(length.denominator)
    children = tuple(map(_resolve, spec.children, _child_lengths(spec, length)))
    return Shape(length, children, tuple(_resolve(other, length) for other in spec.alternatives), bool(spec.given))


def _child_lengths(spec: Spec, length: Fraction) -> list[Fraction]:
    unknown = [child for child in spec.children if not child.known]
    if len(unknown) == len(spec.children):
        return [length / len(unknown) for _ in unknown]
    taken = sum((child.known for child in spec.children if child.known), Fraction(0))
    if len(unknown) > 1:
        problem = f"{len(unknown)} children have no duration, while their siblings have one"
        raise _fault(unknown[0].offset, problem, "Give durations to all children, to all but one, or to none.")
    if unknown and taken >= length:
        raise _fault(unknown[0].offset, f"its siblings take {taken} of {length}, leaving nothing", "Shorten them.")
    if not unknown and taken != length:
        raise _fault(spec.offset, f"the children add up to {taken}, not to {length}", "Make them equal.")
    return [child.known or length - taken for child in spec.children]


def parse_mts(source: Source, start: int = 0, end: int | None = None) -> Shape:
    end = len(source.text) if end is None else end
    try:
        check_nesting(source, start, end)
        check_digits(source.text[start:end])
        spec = _parser().parse(source, start, end)
        if not spec.known:
            raise _fault(spec.offset, "the tree has no duration", "Give it one, as in 3/4(3), or to its leaves: 3*1/4.")
        limits.BAR_LENGTH.check(spec.known)
        return _resolve(spec, spec.known)
    except _Fault as fault:
        raise fault.error.located(Place(source, start + fault.offset)) from None
    except MetricsplitError as error:
        raise error.located(Place(source, start)) from None


@lru_cache(maxsize=256)
def mts_shape(text: str) -> Shape:
    return parse_mts(Source("<mts>", text))


def warn_of_traps(shape: Shape, place: Place) -> None:
    """Two specifications are valid but look like time signatures that mean something else."""
    counts = [len(child.children) for child in shape.children]
    count, unit = shape.length.as_integer_ratio()
    if not shape.children and not shape.alternatives and count > 1:
        warn(f"as a tree, {shape.length} is one node that halves", place, f"For beats, write 'time: {shape.length}'.")
    elif len(set(counts)) > 1 and sum(counts) == count and len({child.length for child in shape.children}) == 1:
        signature = f"{'+'.join(map(str, counts))}/{unit}"
        warn(f"these {len(counts)} children are equally long", place, f"For unequal groups, write 'time: {signature}'.")


def derived_meter(shape: Shape, text: str) -> Meter:
    """The signature counts the units that the tree is built of: 3*1/4 gives 3/4, and 2*3*1/8 gives 6/8."""
    lengths = [child.length for child in shape.children]
    if not is_power_of_two(shape.length.denominator) and len(set(lengths)) > 1:
        return Meter(tuple(Term((length.numerator,), length.denominator) for length in lengths), mts=text)
    node = shape
    while node.children and not node.given and len({child.length for child in node.children}) == 1:
        node = node.children[0]
    units = [length.denominator for length in (shape.length, node.length, *lengths)]
    units = [unit for unit in units if (shape.length * unit).denominator == 1]
    unit = max([unit for unit in units if is_power_of_two(unit)] or units)
    return simple_meter(int(shape.length * unit), unit)._replace(mts=text)
