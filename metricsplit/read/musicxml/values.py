"""The numbers in a MusicXML document, and the length that a note's printed value stands for."""

from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from ...text import limits
from ...text.numbers import exact
from .document import Element

Number: TypeAlias = int | Fraction
Fields: TypeAlias = dict[str, Element]

_NAMES = ("maxima", "long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd")
_NAMES_OF_SHORT = tuple(f"{64 << halvings}th" for halvings in range(5))
VALUES = {name: Fraction(8, 2**halvings) for halvings, name in enumerate(_NAMES + _NAMES_OF_SHORT)}  # in whole notes
MOST_DOTS = 8


def text_in(element: Element | None) -> str:
    """Without the white space and the comments that may stand in it."""
    if element is None:
        return ""
    if len(element):
        return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()
    return (element.text or "").strip()


def number_in(element: Element) -> Number:
    """Exactly, and as an `int` if it is whole."""
    text = element.text or ""
    if text.isdecimal() and len(text) <= limits.DIGITS.most:
        return int(text)
    number = exact(text_in(element))
    if number.denominator == 1:
        return number.numerator
    return number


def written_length(note: Element, fields: Fields) -> Fraction:
    """In whole notes, by its type, dots and time modification; 0 if the note does not say."""
    return _length(text_in(fields.get("type")), dots_of(note, fields), *ratio_of(fields))


def dots_of(note: Element, fields: Fields) -> int:
    if "dot" not in fields:
        return 0
    return min(MOST_DOTS, sum(1 for _ in note.iterchildren("dot")))


def ratio_of(fields: Fields) -> tuple[int, int]:
    """Its actual and normal notes: (3, 2) in a triplet, and (1, 1) where the file gives nothing that makes sense."""
    actual: Number = 1
    normal: Number = 1
    for child in fields.get("time-modification", ()):
        if child.tag == "actual-notes":
            actual = number_in(child)
        elif child.tag == "normal-notes":
            normal = number_in(child)
    if isinstance(actual, int) and isinstance(normal, int) and actual > 0 and normal > 0:
        return actual, normal
    return 1, 1


@lru_cache(maxsize=1024)
def _length(name: str, dots: int, actual: int, normal: int) -> Fraction:
    return VALUES.get(name, Fraction(0)) * (2 - Fraction(1, 2**dots)) * normal / actual
