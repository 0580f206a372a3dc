"""Decimals that may be measurements, which only the quantizer can turn into a rhythm."""

from contextlib import suppress
from fractions import Fraction

from ..errors import MetricsplitError, Place
from ..music.ticks import odd_part
from ..text.numbers import Decimals, exact, intended

TO_QUANTIZE = "Use `metricsplit quantize`, which moves notes to a rhythm that can be written."


def _is_everyday(value: Fraction, written: Fraction) -> bool:
    return odd_part(value.denominator) <= 9 and (value == written or value.denominator <= 48)


class MeasuredDecimals(Decimals):
    """Takes a decimal that is near no everyday fraction at face value, and remembers that there was one."""

    measured = False

    def read(self, text: str, place: Place | None = None) -> Fraction:
        with suppress(MetricsplitError):
            if "/" in text or _is_everyday(intended(text), exact(text)):
                return super().read(text, place)
        self.measured = True
        return exact(text)
