"""Decimals that may be measurements, which only the quantizer can turn into a rhythm."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from ..errors import MetricsplitError, Place, warn
from ..music.ticks import odd_part
from ..text.numbers import PRECISE_DIGITS, Decimals, exact, intended

TO_QUANTIZE = "Use `metricsplit quantize`, which moves notes to a rhythm that can be written."
LARGEST_TUPLET, LARGEST_DENOMINATOR = 9, 48  # of an everyday fraction
TELLING_PLACES = 3  # nearly every decimal with fewer is within its last digit of an everyday fraction


def warn_of_gaps() -> None:
    remedy = "`metricsplit quantize` joins them."
    warn("most notes end just before the next, which is written as rests", remedy=remedy)


def _is_everyday(text: str) -> bool:
    """0.375 and 0.333 are everyday fractions. 0.13 is not an eighth, and 0.2371 is near none."""
    with suppress(MetricsplitError):
        value = intended(text)
        rounded = value.denominator <= LARGEST_DENOMINATOR and _places(text) >= TELLING_PLACES
        return odd_part(value.denominator) <= LARGEST_TUPLET and (value == exact(text) or rounded)
    return False


def _places(text: str) -> int:
    return -int(Decimal(text).as_tuple().exponent)


class MeasuredDecimals(Decimals):
    """From the first decimal that is no everyday fraction, all are measurements, and are taken at face value.

    So a reader that finds `measured` set, and has `rounded` others before, reads the text again.
    """

    measured = False
    rounded = False

    def read(self, text: str, place: Place | None = None) -> Fraction:
        if "/" in text:
            return exact(text)
        if not _is_everyday(text):
            self.measured = True
            return exact(text)
        if _places(text) >= PRECISE_DIGITS:  # a third as a float
            return super().read(text, place)
        if self.measured:
            return exact(text)
        value = super().read(text, place)
        self.rounded = self.rounded or value != exact(text)
        return value

    def report(self) -> None:
        if not self.measured:
            super().report()
