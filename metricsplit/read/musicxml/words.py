"""The text and the small numbers in a MusicXML document."""

from ...errors import MetricsplitError
from ...text import limits
from ...text.damage import AGAIN
from .document import Element
from .values import number_in, text_in


def one_line(element: Element | None) -> str:
    return " ".join(text_in(element).split())


def integer_in(element: Element | None, default: int = 0) -> int:
    if element is None or not text_in(element):
        return default
    number = number_in(element)
    if not isinstance(number, int):
        raise MetricsplitError(f"<{element.tag}> must be a whole number", remedy=AGAIN)
    return number


def staff_index(text: str | None) -> int:
    """From 0, for a staff's number. With none, it is the first."""
    text = (text or "").strip() or "1"
    if not text.isdecimal() or len(text) > limits.DIGITS.most:
        raise MetricsplitError(f"'{text[:20]}' is not the number of a staff", remedy=AGAIN)
    limits.PARTS.check(int(text))
    return max(0, int(text) - 1)


def is_printed(element: Element) -> bool:
    return element.get("print-object") != "no"
