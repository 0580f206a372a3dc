"""A <harmony> as the text of a chord symbol."""

from collections.abc import Iterator

from ...music.harmony import QUALITIES
from ...music.pitch import SEMITONES
from ..transcript.model import Lost
from .document import Element
from .words import is_printed, one_line

_SIGNS = {"-2": "bb", "-1": "b", "1": "#", "2": "##"}
_OTHER_KINDS = {"Neapolitan": "N6", "Italian": "It+6", "French": "Fr+6", "German": "Ger+6", "pedal": "ped"}
_DEGREE_WORDS = {"add": "add", "subtract": "no"}


def symbol_of(harmony: Element, lost: Lost) -> str:
    """As written, or "" if it has no text that we can give."""
    kind = harmony.find("kind")
    if harmony.find("frame") is not None:
        lost.add("chord diagrams")
    if len(harmony.findall("kind")) > 1:
        lost.add("all but the first of stacked chord symbols")
    if kind is not None and one_line(kind) == "none":
        return " ".join(kind.get("text", "").split()) or "N.C."
    root, bass = _note(harmony, "root"), _note(harmony, "bass")
    if not root or kind is None:
        lost.add("Roman numerals and chord functions")
        return ""
    suffix = _suffix(kind)
    suffix += "".join(degree for degree in _degrees(harmony) if degree not in suffix)
    return f"{root}{suffix}/{bass}" if bass else root + suffix


def _note(harmony: Element, role: str) -> str:
    step = one_line(harmony.find(f"{role}/{role}-step"))
    return step + _sign(harmony.find(f"{role}/{role}-alter")) if step in SEMITONES else ""


def _sign(alter: Element | None) -> str:
    return _SIGNS.get(one_line(alter).removeprefix("+").removesuffix(".0"), "")


def _suffix(kind: Element) -> str:
    name = one_line(kind)
    if text := " ".join(kind.get("text", "").split()):
        return text
    if name in QUALITIES:
        return QUALITIES[name][0]
    return _OTHER_KINDS.get(name, "" if name == "other" else name)


def _degrees(harmony: Element) -> Iterator[str]:
    """`add9`, `no3`; and with no word, an altered one: `b9`."""
    for degree in filter(is_printed, harmony.findall("degree")[:12]):
        sign, kind = _sign(degree.find("degree-alter")), one_line(degree.find("degree-type"))
        word = "" if sign and kind == "add" else _DEGREE_WORDS.get(kind, "")
        yield word + sign + one_line(degree.find("degree-value"))
