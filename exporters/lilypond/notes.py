"""The symbols and brackets of one voice in one bar, with their grace notes and marks."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...music.payload import NO_PAYLOAD, Payload
from ...music.pitch import Chord
from ...score import BARE_STEM, BarRest, Bracket, Item, StemEnd, Symbol
from .words import duration, heads, value

ARTICULATIONS = {
    "accent": "->",
    "marcato": "-^",
    "tenuto": "--",
    "staccato": "-.",
    "staccatissimo": "-!",
    "fermata": "\\fermata",
}
FEATHERS = {"accel": "RIGHT", "rit": "LEFT"}


def music(items: Iterable[Item | BarRest], counts: Iterator[str], opens_bar: bool = True) -> str:
    """`counts` holds the beam command of each symbol.

    The grace notes of the bar's first symbol are left to the caller, who aligns them with the other staves.
    """
    words = []
    for item in items:
        if isinstance(item, Symbol):
            word = next(counts) + _symbol(item)
            if item.payload.graces and not opens_bar:
                word = graces(item.payload) + word
            words.append(word)
        elif isinstance(item, Bracket):
            words.append(f"{_tuplet(item)} {{ {music(item.items, counts, opens_bar)} }}")
        else:
            words.append(_bar_rest(item))
        opens_bar = False
    return " ".join(words)


def grace_sixteenths(payload: Payload) -> int:
    """How long the grace notes are written: `{D5}` as an eighth, `{D5 E5 F5}` as three sixteenths."""
    if len(payload.graces) == 1:
        return 2
    return len(payload.graces)


def graces(payload: Payload, sixteenths: int = 0) -> str:
    """One is a slashed eighth, several are beamed sixteenths. A skip makes them last at least `sixteenths`."""
    words = []
    if (missing := sixteenths - grace_sixteenths(payload)) > 0:
        words.append(f"s16*{missing}")
    chords = [_grace_heads(chord, payload) for chord in payload.graces]
    if len(chords) == 1:
        words.append(f"{chords[0]}8")
        return f"\\slashedGrace {{ {' '.join(words)} }} "
    if chords:
        first, *middle, last = (f"{chord}16" for chord in chords)
        words += [f"{first}[", *middle, f"{last}]"]
    if not words:
        return ""
    return f"\\grace {{ {' '.join(words)} }} "


def _grace_heads(chord: Chord, main: Payload) -> str:
    """A grace note with no pitch takes that of its main note: `{x} 1/4:C5`. On a one-line staff none has a pitch."""
    if not main.pitches:
        return heads(())
    return heads(chord or main.pitches)


def _tuplet(bracket: Bracket) -> str:
    if bracket.label == "number":
        return f"\\tuplet {bracket.actual}/{bracket.normal}"
    if bracket.label == "ratio":
        return f"\\ratio \\tuplet {bracket.actual}/{bracket.normal}"
    return f"\\scaleDurations {bracket.normal}/{bracket.actual}"


def _bar_rest(rest: BarRest) -> str:
    text = duration(rest.length) + _marks(rest.payload)
    if rest.hidden:
        return f"s{text}"
    return f"R{text}"


@lru_cache(maxsize=2**14)
def _symbol(symbol: Symbol) -> str:
    text = _overrides(symbol) + _head(symbol) + value(symbol.log, symbol.dots)
    if symbol.tie:
        text += "~"
    return text + _beam_ends(symbol.stem) + _marks(symbol.payload)


def _overrides(symbol: Symbol) -> str:
    """The commands that stand before a symbol, and hold for it alone."""
    text = ""
    if symbol.rest and symbol.stem != BARE_STEM:
        text += "\\stemlet "
    if symbol.feather:
        text += f"\\once \\override Beam.grow-direction = #{FEATHERS[symbol.feather]} "
    if symbol.payload.stem and not symbol.rest:
        text += f"\\once \\stem{symbol.payload.stem.title()} "
    return text


def _head(symbol: Symbol) -> str:
    if symbol.hidden:
        return "s"
    if symbol.rest:
        return "r"
    return heads(symbol.payload.pitches)


def _beam_ends(stem: StemEnd) -> str:
    """`c8[ c8 c8]`. A stem with nothing but beamlets is a group by itself: `c16[]`."""
    if not stem.left and not stem.right:
        return ""
    text = ""
    if not stem.left_beams:
        text += "["
    if not stem.right_beams:
        text += "]"
    return text


def _marks(payload: Payload) -> str:
    if payload is NO_PAYLOAD:
        return ""
    text = "".join(ARTICULATIONS[mark] for mark in payload.articulations)
    if payload.dynamic in ("sfpp", "sffz", "rf"):  # LilyPond has no command for these
        text += f'-#(make-dynamic-script "{payload.dynamic}")'
    elif payload.dynamic:
        text += f"\\{payload.dynamic}"
    if payload.slur_stop:
        text += ")"
    if payload.slur_start:
        text += "("
    return text
