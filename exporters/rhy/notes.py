"""The words for notes, grace notes and marks."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...music.marks import SPELLINGS, Mark
from ...music.payload import Grace
from ...music.pitch import Chord
from .quoting import ONE_WORD, quoted, text
from .slurs import SlurSigns

SIGNS = {kind: sign for sign, kind in SPELLINGS.items()}
SLASHES = {None: "", True: "!slashed", False: "!unslashed"}


def chord_text(chord: Iterable[object]) -> str:
    return "+".join(map(str, chord))


def mark_text(mark: Mark, chord: Chord = ()) -> str:
    """`!p`, `!<`, `!"pizz."`, `!chord=Dm7`, or `!ghost=sn` for one head of this chord."""
    if mark.head is not None:
        return f"!{mark.kind}={chord[mark.head]}"
    match mark.kind:
        case "dynamic":
            return f"!{mark.text}"
        case "words":
            return f"!{quoted(mark.text)}"
        case "expression":
            return f"!_{quoted(mark.text)}"
    if mark.text:
        return f"!{mark.kind}={text(mark.text, ONE_WORD)}"
    return f"!{SIGNS.get(mark.kind, mark.kind)}"


def marks_text(marks: Iterable[Mark], chord: Chord) -> str:
    """All but the slurs."""
    return "".join(mark_text(mark, chord) for mark in marks if mark.family != "slur")


def bar_sign_text(mark: Mark) -> str:
    if mark.text:
        return f":|x{mark.text}"
    return SIGNS.get(mark.kind, f"@!{mark.kind}")


def graces_text(graces: Sequence[Grace], slurs: Sequence[SlurSigns]) -> str:
    words = (signs.before + _grace(grace) + signs.after for grace, signs in zip(graces, slurs, strict=True))
    return f"{{{' '.join(words)}}}"


def _grace(grace: Grace) -> str:
    word = chord_text(grace.pitches) or "x"
    if grace.log is not None:
        word = f"{Fraction(2) ** -grace.log}:{word}"
    word += marks_text(grace.marks, grace.pitches) + SLASHES[grace.slashed]
    if grace.staff is not None:
        word += f"!staff={grace.staff + 1}"
    return word
