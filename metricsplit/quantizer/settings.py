"""What a user may tell the quantizer, checked."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import isfinite
from typing import NamedTuple

from ..errors import MetricsplitError
from ..text.numbers import exact, intended

CHORD_WINDOW = 0.04  # seconds
LARGEST_TUPLET = 15
LARGEST_ERROR = 10  # seconds
SECONDS_IN = {"s": Fraction(1), "ms": Fraction(1, 1000)}
FINEST_VALUE = Fraction(1, 1024)
STRAIGHT, HARDEST_SWING = 0.5, 0.8  # the share of a beat that its first half takes


class Bound(NamedTuple):
    """How far a note may move: in seconds, or else in whole notes."""

    amount: Fraction
    in_seconds: bool

    def __str__(self) -> str:
        if self.in_seconds:
            return f"{float(1000 * self.amount):g} ms"
        return str(self.amount)


@dataclass(frozen=True)
class Settings:
    """None leaves `shortest` and `tuplets` open. `swing` is the share of a beat that its first half takes."""

    shortest: Fraction | None = None
    tuplets: tuple[int, ...] | None = None
    swing: float = STRAIGHT
    tolerance: float = 1.0
    chord_window: float = CHORD_WINDOW
    beats: tuple[Fraction, ...] = ()
    max_error: Bound | None = None

    @property
    def swings(self) -> bool:
        return self.swing != STRAIGHT

    @property
    def restricts(self) -> bool:
        return self.shortest is not None or self.tuplets is not None or self.swings


def checked_settings(
    shortest: object,
    tuplets: str | Iterable[int] | None,
    swing: object,
    tolerance: float,
    chord_window: float,
    max_error: object = None,
) -> Settings:
    value = _shortest(shortest)
    if not 0.1 <= tolerance <= 10:
        raise MetricsplitError(f"the tolerance cannot be {tolerance}", remedy="Give 0.1 to 10; 1 suits a pianist.")
    if not 0 <= chord_window <= 1:
        raise MetricsplitError(
            f"the chord window cannot be {chord_window}", remedy="Give 0 to 1 seconds, such as 0.04."
        )
    settings = Settings(value, _tuplets(tuplets), _swing(swing), tolerance, chord_window, max_error=_bound(max_error))
    if settings.max_error and (settings.swings or tolerance != 1):
        problem = "a largest error holds notes to the clock, while swing and tolerance allow for a player"
        raise MetricsplitError(problem, remedy="Give --max-error without --swing and --tolerance.")
    return settings


def _bound(given: object) -> Bound | None:
    """`25ms`, `0.025s` or `1/64`. A bare 0.025 could be seconds or a note value, so it is refused."""
    if given is None:
        return None
    text = str(given).strip().lower()
    remedy = "Give a time up to 10 s, such as 25ms or 0.025s, or a note value up to a whole, such as 1/64."
    if timed := re.fullmatch(r"([\d.e-]+)\s*(ms|s)", text):
        bound, largest = Bound(exact(timed[1]) * SECONDS_IN[timed[2]], in_seconds=True), LARGEST_ERROR
    elif "/" in text:
        bound, largest = Bound(exact(text), in_seconds=False), 1
    else:
        raise MetricsplitError(f"the largest error '{text[:40]}' has no unit that is known", remedy=remedy)
    if not 0 < bound.amount <= largest:
        raise MetricsplitError(f"the largest error cannot be {given}", remedy=remedy)
    return bound


def _shortest(given: object) -> Fraction | None:
    if given is None:
        return None
    value = intended(str(given))
    if not FINEST_VALUE <= value <= 1:
        raise MetricsplitError(f"the shortest value cannot be {given}", remedy="Give 1/1024 to 1, such as 1/16.")
    return value


def _tuplets(given: str | Iterable[int] | None) -> tuple[int, ...] | None:
    if given is None:
        return None
    if not isinstance(given, str):
        given = " ".join(map(str, given))
    words = re.findall(r"[^\s,]+", given.lower())
    if wrong := [word for word in words if word not in ("none", *map(str, range(2, LARGEST_TUPLET + 1)))]:
        remedy = f"Give numbers from 2 to {LARGEST_TUPLET}, such as 3,5, or 'none'."
        raise MetricsplitError(f"'{wrong[0][:40]}' is not a tuplet", remedy=remedy)
    return tuple(int(word) for word in words if word != "none")


def _swing(given: object) -> float:
    if given is None:
        return STRAIGHT
    share = _long_share(str(given).strip())
    if share is None or not STRAIGHT <= share <= HARDEST_SWING:
        raise MetricsplitError(f"the swing cannot be {given}", remedy="Give 1:1 to 4:1, or 50% to 80%.")
    return float(share)


def _long_share(text: str) -> Fraction | None:
    """From a ratio of long to short (2:1, or 2), or from the share of the long note (2/3, 0.6, 60%)."""
    if text.endswith("%"):
        return exact(text.removesuffix("%")) / 100
    first, _, second = text.partition(":")
    long, short = exact(first), exact(second or "1")
    if long <= 0 or short <= 0:
        return None
    if not second and long < 1:
        return long
    return long / (long + short)


def seconds(value: object) -> Fraction:
    if isinstance(value, float) and isfinite(value):
        return exact(f"{value:.9f}")
    return exact(str(value))
