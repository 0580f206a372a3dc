"""Marks: everything on a page that is neither rhythm nor pitch. None of them changes how a rhythm is spelled.

A new kind takes one row in KINDS, and one in each reader and exporter.
"""

import re
from collections.abc import Iterable
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from ..errors import MetricsplitError, did_you_mean

LEVELS = ("ppppp", "pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff", "fffff")
SUDDEN = ("fp", "sf", "sfz", "rfz", "fz", "sfp", "sfpp", "sffz", "rf")
DYNAMICS = LEVELS + SUDDEN


class Goes(Enum):
    """Where a mark goes when its note is written as several tied ones."""

    FIRST = "first"
    LAST = "last"
    ALL = "all"
    IN_TIME = "in time"  # it has a time of its own, and stands on no note


class Kind(NamedTuple):
    family: str
    goes: Goes
    on_rests: bool = False
    closes: bool = False  # it ends what came before, so at a bar line it belongs to the earlier bar


def _in_time(family: str, closes: bool = False) -> Kind:
    return Kind(family, Goes.IN_TIME, on_rests=True, closes=closes)


KINDS = {
    "accent": Kind("articulation", Goes.FIRST),
    "marcato": Kind("articulation", Goes.FIRST),
    "tenuto": Kind("articulation", Goes.FIRST),
    "staccato": Kind("articulation", Goes.LAST),
    "staccatissimo": Kind("articulation", Goes.LAST),
    "fermata": Kind("articulation", Goes.LAST, on_rests=True),
    "breath": Kind("pause", Goes.LAST, on_rests=True),
    "caesura": Kind("pause", Goes.LAST, on_rests=True),
    # Its text is one of DYNAMICS. Inside a held note it stands in time instead.
    "dynamic": Kind("dynamic", Goes.FIRST, on_rests=True),
    # Slurs that overlap in one voice are told apart by their text: "", "2", "3".
    "slur": Kind("slur", Goes.FIRST),
    "slur_stop": Kind("slur", Goes.LAST, closes=True),
    "trill": Kind("ornament", Goes.FIRST),
    "mordent": Kind("ornament", Goes.FIRST),  # with the stroke
    "prall": Kind("ornament", Goes.FIRST),  # without it
    "turn": Kind("ornament", Goes.FIRST),
    "reverseturn": Kind("ornament", Goes.FIRST),
    "arpeggio": Kind("arpeggio", Goes.FIRST),
    "gliss": Kind("glissando", Goes.LAST),  # to the next note of its voice
    "roll": Kind("tremolo", Goes.ALL),  # its text is the number of strokes, if not that of a roll
    "upbow": Kind("technique", Goes.FIRST),
    "downbow": Kind("technique", Goes.FIRST),
    "harmonic": Kind("technique", Goes.FIRST),
    "open": Kind("technique", Goes.FIRST),
    "stopped": Kind("technique", Goes.FIRST),
    "finger": Kind("technique", Goes.FIRST),  # with a text
    "x": Kind("head", Goes.ALL),
    "diamond": Kind("head", Goes.ALL),
    "slash": Kind("head", Goes.ALL),
    "triangle": Kind("head", Goes.ALL),
    "circlex": Kind("head", Goes.ALL),
    "ghost": Kind("parentheses", Goes.ALL),
    "cue": Kind("size", Goes.ALL),  # a small note
    "hidden": Kind("hidden", Goes.ALL, on_rests=True),  # a rest that is not drawn
    "words": _in_time("words"),  # above the staff: pizz.
    "expression": _in_time("words"),  # below it: dolce
    "tempo": _in_time("tempo"),  # Allegro; with the metronome mark of the same time, if there is one
    "chord": _in_time("chord"),
    "crescendo": _in_time("hairpin"),
    "diminuendo": _in_time("hairpin"),
    "hairpin_stop": _in_time("hairpin", closes=True),
    "ped": _in_time("pedal"),
    "ped_stop": _in_time("pedal", closes=True),
    "8va": _in_time("octave"),
    "8vb": _in_time("octave"),
    "15ma": _in_time("octave"),
    "15mb": _in_time("octave"),
    "octave_stop": _in_time("octave", closes=True),
    "repeat": _in_time("repeat"),
    "repeat_stop": _in_time("repeat", closes=True),  # its text is how often the passage is played, if not twice
    "double_bar": _in_time("bar line", closes=True),
    "final_bar": _in_time("bar line", closes=True),
    "ending": _in_time("ending"),  # its text is "1", or "1, 2"
    "ending_stop": _in_time("ending", closes=True),
    "rehearsal": _in_time("rehearsal"),
    "segno": _in_time("landmark"),
    "coda": _in_time("landmark"),
}
LINE_STOPS = {"hairpin": "hairpin_stop", "pedal": "ped_stop", "octave": "octave_stop"}
BAR_SIGNS = ("repeat", "bar line", "ending")  # families that need a bar line, and get one inside a bar
OF_ONE_HEAD = ("head", "parentheses", "size")  # families that may concern one pitch of a chord
FORM = (*BAR_SIGNS, "rehearsal", "landmark")  # families that hold for all parts


class Mark(NamedTuple):
    kind: str  # a key of KINDS
    text: str = ""
    head: int | None = None  # the index of the one pitch of a chord that it concerns

    @property
    def family(self) -> str:
        return KINDS[self.kind].family

    @property
    def goes(self) -> Goes:
        return KINDS[self.kind].goes

    @property
    def closes(self) -> bool:
        return KINDS[self.kind].closes


SLUR, SLUR_STOP = Mark("slur"), Mark("slur_stop")
HIDDEN = Mark("hidden")

# What follows "!" in a rhythm file, and stands in a Note's `marks`, where that is not the name of the kind.
SPELLINGS = {
    "(": "slur",
    ")": "slur_stop",
    "<": "crescendo",
    ">": "diminuendo",
    "!": "hairpin_stop",
    "/ped": "ped_stop",
    "/8": "octave_stop",
    "|:": "repeat",
    ":|": "repeat_stop",
    "||": "double_bar",
    "|.": "final_bar",
}
NEED_TEXT = ("words", "expression", "tempo", "chord", "finger", "rehearsal", "ending")
_TIMES = re.compile(r":\|[x*]([0-9]+)")
_NUMBERED = {"roll": range(1, 9), "slur": range(2, 7), "slur_stop": range(2, 7), "repeat_stop": range(2, 100)}


def parse_mark(word: str) -> Mark:
    """`p`, `trill`, `<`, `chord=Dm7/A`, or words in quotes: `"pizz."` above the staff and `_"dolce"` below."""
    for opening, kind in (('"', "words"), ('_"', "expression")):
        if word.startswith(opening) and word[len(opening) :].endswith('"'):
            return checked_mark(Mark(kind, word[len(opening) : -1]))
    name, _, text = word.partition("=")
    name = name.lower()
    if name in DYNAMICS and not text:
        return Mark("dynamic", name)
    if name not in KINDS and name not in SPELLINGS:
        named = (kind for kind in KINDS if kind not in (*SPELLINGS.values(), "dynamic"))
        remedy = f'{did_you_mean(name, [*DYNAMICS, *named])} Words go in quotes, as in !"pizz.".'
        raise MetricsplitError(f"unknown mark '!{name[:40]}'", remedy=remedy)
    return checked_mark(Mark(SPELLINGS.get(name, name), text))


def bar_sign_marks(sign: str) -> list[Mark]:
    """`:|:` is two of them, and `:|x3` has the passage played three times."""
    if times := _TIMES.fullmatch(sign):
        return [checked_mark(Mark("repeat_stop", "" if times[1] == "2" else times[1]))]
    halves = {":|:": (":|", "|:"), ":||:": (":|", "|:"), "||:": ("||", "|:")}
    return [parse_mark(half) for half in halves.get(sign, (sign,))]


def checked_mark(mark: Mark) -> Mark:
    """The mark, if its text suits its kind."""
    kind, text = mark.kind, mark.text
    if kind not in KINDS:
        raise MetricsplitError(f"unknown mark '{kind[:40]}'", remedy=did_you_mean(kind, KINDS))
    if kind == "dynamic":
        if text not in DYNAMICS:
            raise MetricsplitError(f"'{text[:40]}' is not a dynamic", remedy=did_you_mean(text, DYNAMICS))
    elif kind in NEED_TEXT:
        if not text.strip():
            raise MetricsplitError(f"the mark '{kind}' needs a text", remedy='Write it like chord=Dm7 or "pizz.".')
        if kind == "ending":
            return mark._replace(text=", ".join(map(str, ending_numbers(text))))
    elif text and kind not in _NUMBERED:
        raise MetricsplitError(f"the mark '{kind}' takes no text", remedy=f"Remove '={text[:40]}'.")
    elif text and text not in map(str, _NUMBERED[kind]):
        remedy = f"Give a number from {_NUMBERED[kind][0]} to {_NUMBERED[kind][-1]}."
        raise MetricsplitError(f"the mark '{kind}' cannot have '{text[:40]}'", remedy=remedy)
    return mark


def ending_numbers(text: str) -> tuple[int, ...]:
    """The passes on which an ending is played: `1`, `1, 2` or `1. 2.`"""
    words = text.replace(",", " ").replace(".", " ").split()
    if not words or not all(word in map(str, range(1, 100)) for word in words):
        raise MetricsplitError(f"'{text[:40]}' does not number an ending", remedy="Write it like 1, or 1, 2.")
    return tuple(sorted(set(map(int, words))))


def share_before(mark: Mark, earlier: Iterable[Mark]) -> Fraction:
    """How much of its note has passed when a mark takes effect. For most, that is nothing.

    An octave line or a repeat includes the note on which it ends. So does a line that starts on the same note,
    as in `1!<!!`; and of two hairpins on one note, `1!<!>`, the second starts in the middle.
    """
    opened_here = any(each.family == mark.family and not each.closes for each in earlier)
    if mark.closes and (opened_here or mark.family in ("octave", *BAR_SIGNS)):
        return Fraction(1)
    if opened_here and mark.family == "hairpin":
        return Fraction(1, 2)
    return Fraction(0)
