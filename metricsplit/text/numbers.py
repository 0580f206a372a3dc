"""Numbers in text, and the fractions that decimals such as 0.333 stand for."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from ..errors import MetricsplitError, Place, warn
from . import limits
from .parsing import check_digits

LARGEST_DENOMINATOR = 10_000
FLOAT_NOISE = Fraction(1, 10**12)
PRECISE_DIGITS = 12  # from here on, a decimal may stand for a fraction with any odd factor
_USUAL = sorted(odd << n for odd in range(1, 16, 2) for n in range(14) if odd << n <= LARGEST_DENOMINATOR)
_SHOWN = 4


def exact(text: str) -> Fraction:
    """A fraction, integer or decimal at its face value."""
    check_digits(text)
    _, _, exponent = text.lower().partition("e")
    try:
        limits.DIGITS.check(abs(int(exponent or 0)))
        return Fraction(text)
    except ZeroDivisionError:
        raise MetricsplitError(f"{text} divides by zero", remedy="Write a fraction such as 1/4.") from None
    except ValueError:
        raise MetricsplitError(f"'{text[:40]}' is not a number", remedy="Write it like 3/8, 2 or 0.375.") from None


def _is_round(value: Fraction) -> bool:
    """Is its denominator a power of two, or five times one, as in 0.375 and 0.3?"""
    return (5 * value).denominator.bit_count() == 1


@lru_cache(maxsize=4096)
def intended(text: str) -> Fraction:
    """The value of a number; for a decimal that looks rounded, the simplest fraction that rounds to it."""
    value = exact(text)
    if "/" in text or _is_round(value):
        return value
    places = -int(Decimal(text).as_tuple().exponent)
    slack = max(Fraction(1, 10**places), FLOAT_NOISE)
    if abs(value) <= FLOAT_NOISE:
        return Fraction(0)
    if places >= PRECISE_DIGITS:
        # Two such fractions are never this close, so the nearest is also the simplest.
        candidates = [value.limit_denominator(LARGEST_DENOMINATOR)]
    else:
        candidates = [Fraction(rounded(value * each), each) for each in _USUAL for rounded in (round, floor, ceil)]
    for candidate in candidates:
        if candidate and abs(candidate - value) <= slack:
            return candidate
    remedy = "Write it as a fraction, or use `metricsplit quantize` for measured times."
    raise MetricsplitError(f"{text} is not close to any simple fraction", remedy=remedy)


class Decimals:
    """Reads numbers, and remembers the decimals that were not taken at face value."""

    def __init__(self) -> None:
        self._readings: dict[str, Fraction] = {}
        self._first: Place | None = None

    def read(self, text: str, place: Place | None = None) -> Fraction:
        value = intended(text)
        if "/" not in text and len(self._readings) <= _SHOWN and value != exact(text):
            self._readings[text] = value
            self._first = self._first or place
        return value

    def dotted(self, text: str, place: Place | None = None) -> Fraction:
        """Each dot after a fraction adds half of what the one before did: `1/4..` is 7/16."""
        number = text.rstrip(".") if "/" in text else text
        value = self.read(number, place)
        if dots := len(text) - len(number):
            limits.HALVINGS.check(dots)
            return value * (2 - Fraction(1, 2**dots))
        return value

    def __bool__(self) -> bool:
        return bool(self._readings)

    def report(self) -> None:
        if self._readings:
            shown = ", ".join(f"{text} as {value}" for text, value in list(self._readings.items())[:_SHOWN])
            warn(f"read {shown}{', and so on' * (len(self._readings) > _SHOWN)}", self._first)
