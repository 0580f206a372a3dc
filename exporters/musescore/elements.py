"""Small elements in MuseScore's syntax."""

from fractions import Fraction

from ...music.pitch import FIFTHS

INVISIBLE = "<visible>0</visible>"
NATURAL_F = 13  # on MuseScore's line of fifths


def element(tag: str, content: object) -> str:
    return f"<{tag}>{content}</{tag}>"


def optional(tag: str, content: object) -> str:
    """MuseScore takes a missing element for 0, or for no text."""
    if not content:
        return ""
    return element(tag, content)


def fraction(time: Fraction) -> str:
    return f"{time.numerator}/{time.denominator}"


def move(by: Fraction) -> str:
    """Moves the time at which the next element of the voice stands."""
    if not by:
        return ""
    return element("location", element("fractions", fraction(by)))


def on_fifths(step: str, alter: int) -> int:
    return NATURAL_F + FIFTHS.index(step) + 7 * alter
