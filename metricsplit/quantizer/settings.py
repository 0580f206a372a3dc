"""What a user may tell the quantizer, checked."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite

from ..errors import MetricsplitError
from ..text.numbers import exact, intended

CHORD_WINDOW = 0.04  # seconds
LARGEST_TUPLET = 15


@dataclass(frozen=True)
class Settings:
    """None leaves `shortest` and `tuplets` open. `swing` is the share of a beat that its first half takes."""

    shortest: Fraction | None = None
    tuplets: tuple[int, ...] | None = None
    swing: float = 0.5
    tolerance: float = 1.0
    chord_window: float = CHORD_WINDOW
    beats: tuple[Fraction, ...] = ()

    @property
    def restricts(self) -> bool:
        return self.shortest is not None or self.tuplets is not None or self.swing != 0.5


def checked_settings(
    shortest: object, tuplets: str | Iterable[int] | None, swing: object, tolerance: float, chord_window: float
) -> Settings:
    value = None if shortest is None else intended(str(shortest))
    if value is not None and not Fraction(1, 1024) <= value <= 1:
        raise MetricsplitError(f"the shortest value cannot be {shortest}", remedy="Give 1/1024 to 1, such as 1/16.")
    if not 0.1 <= tolerance <= 10:
        raise MetricsplitError(f"the tolerance cannot be {tolerance}", remedy="Give 0.1 to 10; 1 suits a pianist.")
    if not 0 <= chord_window <= 1:
        raise MetricsplitError(
            f"the chord window cannot be {chord_window}", remedy="Give 0 to 1 seconds, such as 0.04."
        )
    return Settings(value, None if tuplets is None else _tuplets(tuplets), _swing(swing), tolerance, chord_window)


def _tuplets(given: str | Iterable[int]) -> tuple[int, ...]:
    words = re.findall(r"[^\s,]+", given.lower()) if isinstance(given, str) else list(map(str, given))
    if wrong := [word for word in words if word not in ("none", *map(str, range(2, LARGEST_TUPLET + 1)))]:
        remedy = f"Give numbers from 2 to {LARGEST_TUPLET}, such as 3,5, or 'none'."
        raise MetricsplitError(f"'{wrong[0][:40]}' is not a tuplet", remedy=remedy)
    return tuple(int(word) for word in words if word != "none")


def _swing(given: object) -> float:
    """A ratio of long to short (2:1, or 2), or the share of the long note (2/3, 0.6, 60%)."""
    if given is None:
        return 0.5
    long, _, short = str(given).strip().partition(":")
    value = exact(long.removesuffix("%")) / (100 if long.endswith("%") else exact(short or "1") or -1)
    share = value / (value + 1) if value > 0 and (short or value >= 1) else value
    if not 0.5 <= share <= 0.8:
        raise MetricsplitError(f"the swing cannot be {given}", remedy="Give 1:1 to 4:1, or 50% to 80%.")
    return float(share)


def seconds(value: object) -> Fraction:
    if isinstance(value, float) and isfinite(value):
        return exact(f"{value:.9f}")
    return exact(str(value))
