"""What a Python program passes: its types are checked, and its numbers become text that is read exactly.

NumPy's scalars and arrays are recognized by what they can do, so NumPy is never imported.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, SupportsFloat, TypeGuard, TypeVar

from ..errors import MetricsplitError
from . import limits
from .numbers import FLOAT_NOISE, exact, intended

Number = str | int | float | Fraction | Decimal | SupportsFloat
SHORT_FLOAT_BYTES = 4
SHORT_FLOAT_NOISE = 2**-22  # of its value
SHORT_FLOAT_DENOMINATOR = 1_000

T = TypeVar("T")


class WrongType(MetricsplitError, TypeError):
    """A TypeError. It is our own error too, for programs that catch all bad input by that."""


def wrong_type(what: str, wanted: str, value: object) -> WrongType:
    return WrongType(f"{what} must be {wanted}, not {type(value).__name__}")


def checked(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise wrong_type(what, f"a {kind.__name__}", value)
    return value


def is_collection(value: object) -> TypeGuard[Iterable[Any]]:
    """A list, a tuple, an array or a generator; but not a text, a dict or an array of no dimensions."""
    is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def whole_number(value: object, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise wrong_type(what, "a whole number", value)
    return int(value)


def number_text(value: Any, what: str) -> str:
    """A float that is a fraction but for its rounding, such as `1 / 12`, is that fraction."""
    if isinstance(value, str):
        return value
    if getattr(value, "ndim", None) == 0 and not isinstance(value, Real):
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise wrong_type(what, "a number or a text", value)
    if isinstance(value, Rational):
        if max(abs(int(value.numerator)), int(value.denominator)) >= 10**limits.DIGITS.most:
            raise limits.DIGITS.error()
        return str(value)
    return _without_noise(value)


def _without_noise(value: Any) -> str:
    text = str(value)
    with suppress(MetricsplitError):  # whoever reads the text says what is wrong with it, and where
        written = exact(text)
        if getattr(value, "itemsize", 8) <= SHORT_FLOAT_BYTES:
            simple = written.limit_denominator(SHORT_FLOAT_DENOMINATOR)
            if simple != written and abs(simple - written) <= abs(written) * SHORT_FLOAT_NOISE:
                return str(simple)
        if 0 < abs(intended(text) - written) <= FLOAT_NOISE:
            return str(intended(text))
    return text


def optional_text(value: object, what: str) -> str:
    return "" if value is None else number_text(value, what)


def signature_text(time: object) -> str:
    """From `"3/4"`, `(3, 4)`, `((3, 2, 2), 8)`, or a list of such, which is a cycle."""
    if isinstance(time, str):
        return time
    if not is_collection(time):
        raise wrong_type("time", "a text like '3/4', a pair like (3, 4), or a list of them", time)
    items = list(time)
    if len(items) != 2 or not isinstance(items[1], Integral):
        return " ".join(map(signature_text, items))
    counts = items[0] if is_collection(items[0]) else [items[0]]
    numbers = [number_text(whole_number(each, "a signature's number"), "time") for each in (*counts, items[1])]
    return f"{'+'.join(numbers[:-1])}/{numbers[-1]}"
