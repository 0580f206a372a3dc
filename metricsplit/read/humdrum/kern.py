"""One note or rest of a `**kern` spine, such as `(8.cc#L'`. Its signs may stand in any order."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...errors import MetricsplitError
from ...music.marks import HIDDEN, KINDS, Mark
from ...music.payload import Grace, Payload, in_order
from ...music.pitch import Pitch
from ...text import limits

_MARKS = {
    "'": "staccato",
    "`": "staccatissimo",
    "s": "staccatissimo",
    "~": "tenuto",
    "^": "accent",
    "^^": "marcato",
    ";": "fermata",
    ",": "breath",
    ":": "arpeggio",
    "v": "upbow",
    "u": "downbow",
    "o": "harmonic",
    "H": "gliss",
    "t": "trill",
    "T": "trill",
    "m": "mordent",
    "M": "mordent",
    "w": "prall",
    "W": "prall",
    "S": "turn",
    "$": "reverseturn",
}
_NAMES = {"{": "phrase marks", "}": "phrase marks", "P": "appoggiatura signs", "p": "appoggiatura signs"}
_PASSED_OVER = "LJKk/\\xXyY?<>&hn"  # beams, stems, and how and where signs are printed
_READ_ELSEWHERE = "0123456789%.abcdefgABCDEFG#-rqQ[_]()z"
_DURATION = re.compile(r"([0-9]+)(?:%([0-9]+))?")
_SHORTEST_GRACE = 6  # a 64th


class KernNote(NamedTuple):
    duration: Fraction | None  # if it has none, that of its chord
    payload: Payload
    rest: bool
    grace: Grace | None
    slurs: tuple[str, ...]  # each end, such as "(" or "&)"
    lost: frozenset[str]


@lru_cache(maxsize=8192)
def kern_note(text: str) -> KernNote:
    limits.MARKS_ON_A_NOTE.check(len(text))
    rest, duration = "r" in text, _duration(text)
    marks = [Mark(_MARKS[sign]) for sign in re.findall(r"\^\^|.", text) if sign in _MARKS]
    if "z" in text:
        marks.append(Mark("dynamic", "sfz"))
    others = set(text).difference(_MARKS, _PASSED_OVER, _READ_ELSEWHERE)
    lost = {_NAMES.get(sign, f"the sign '{sign}' on notes" if sign.isascii() else "unknown signs") for sign in others}
    slurs = tuple(re.findall(r"&*[()]", text))
    if rest:
        if slurs or not all(KINDS[mark.kind].on_rests for mark in marks):
            lost.add("slurs and articulations on rests")
        marks = [mark for mark in marks if KINDS[mark.kind].on_rests]
        payload = Payload(marks=in_order(*marks, HIDDEN) if "yy" in text else in_order(*marks))
        return KernNote(duration, payload, rest, _grace(text, duration), (), frozenset(lost))
    if "yy" in text:
        lost.add("the hiding of notes")
    tied, held = "[" in text or "_" in text, "]" in text or "_" in text
    payload = Payload((_pitch(text),), in_order(*marks), tied=(0,) if tied else (), held=(0,) if held else ())
    return KernNote(duration, payload, rest, _grace(text, duration), slurs, frozenset(lost))


def _unreadable(text: str, reason: str) -> MetricsplitError:
    return MetricsplitError(
        f"'{text[:40]}' cannot be read: {reason}", remedy="Write a note like 4cc#, and a rest like 8r."
    )


def _duration(text: str) -> Fraction | None:
    numbers = _DURATION.findall(text)
    if len(numbers) > 1:
        raise _unreadable(text, "it has two durations")
    if not numbers:
        return None
    limits.HALVINGS.check(text.count("."))
    return reciprocal(*numbers[0]) * (2 - Fraction(1, 2 ** text.count(".")))


def reciprocal(parts: str, wholes: str = "") -> Fraction:
    """`4` is a quarter, `0` a breve, `00` a long, and `3%2` a third of two whole notes."""
    limits.DIGITS.check(max(len(parts), len(wholes)))
    limits.KERN_NUMBER.check(max(int(parts), int(wholes or 1)))
    if wholes and not (int(parts) and int(wholes)):
        raise MetricsplitError(f"{parts}%{wholes} is not a duration", remedy="Write it like 3%2.")
    if not int(parts):
        limits.BAR_LENGTH.check(2 ** len(parts))
        return Fraction(2 ** len(parts))
    return Fraction(int(wholes or 1), int(parts))


def _pitch(text: str) -> Pitch:
    """`c` is middle C, `cc` an octave higher and `C` one lower. No key signature applies."""
    letters = re.findall("[a-gA-G]", text)
    if len(set(letters)) != 1:
        raise _unreadable(text, "it has two pitches" if letters else "it has no pitch")
    octave = 3 + len(letters) if letters[0].islower() else 4 - len(letters)
    pitch = Pitch(letters[0].upper(), text.count("#") - text.count("-"), octave)
    if abs(pitch.alter) > 2 or not 0 <= pitch.midi <= 127:
        raise _unreadable(text, "its pitch is out of range, or has three sharps or flats")
    return pitch


def _grace(text: str, duration: Fraction | None) -> Grace | None:
    """`q` has a slash; `qq` and `Q` have none."""
    if "q" not in text.lower():
        return None
    logs = {Fraction(1, 2**log): log for log in range(2, _SHORTEST_GRACE + 1)}
    return Grace(log=logs.get(duration) if duration else None, slashed=text.count("q") == 1)
