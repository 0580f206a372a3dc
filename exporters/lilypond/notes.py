"""Symbols, their grace notes, and the brackets around them."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from ...music.drums import Drum
from ...music.payload import Payload
from ...piece import ZERO
from ...score import BARE_STEM, BarRest, Bracket, Item, StemEnd, Symbol
from . import marks
from .beams import beam_counts
from .words import duration, pitch_name, value

FEATHERS = {"accel": "RIGHT", "rit": "LEFT"}


def in_brackets(items: Iterable[Item | BarRest], words: Iterator[str]) -> str:
    """`words` holds the text of each symbol."""
    return " ".join(
        [
            f"{_tuplet(item)} {{ {in_brackets(item.items, words)} }}" if isinstance(item, Bracket) else next(words)
            for item in items
        ]
    )


def _tuplet(bracket: Bracket) -> str:
    if bracket.label == "number":
        return f"\\tuplet {bracket.actual}/{bracket.normal}"
    if bracket.label == "ratio":
        return f"\\msRatio \\tuplet {bracket.actual}/{bracket.normal}"
    return f"\\scaleDurations {bracket.normal}/{bracket.actual}"


def grace_length(graces: Sequence[Symbol]) -> Fraction:
    return sum((grace.length for grace in graces), ZERO)


def grace_notes(graces: tuple[Symbol, ...], at_least: Fraction = ZERO, moves: Sequence[str] = ()) -> str:
    """A skip makes them last `at_least` so long. `moves`, if there are any, take the voice to the staff of each."""
    command, words = "\\grace", []
    if (missing := at_least - grace_length(graces)) > 0:
        words.append(f"s{duration(missing)}")
    is_acciaccatura = len(graces) == 1 and graces[0].slashed and graces[0].stem.flags
    if is_acciaccatura:
        command = "\\slashedGrace"
    for grace, count, move in zip(graces, beam_counts([graces]), moves or [""] * len(graces), strict=True):
        word = count + symbol_text(grace, marks.dynamic(grace.payload.dynamic) if grace.payload.dynamic else "")
        if grace.slashed and not is_acciaccatura:
            word = _slash(grace.stem) + word
        words.append(move + word)
    if not words:
        return ""
    return f"{command} {{ {' '.join(words)} }} "


def _slash(stem: StemEnd) -> str:
    """One slash, on its first stem, serves a whole beam."""
    if stem.flags:
        return '\\once \\override Flag.stroke-style = "grace" '
    if stem.left_beams:
        return ""
    return "\\msSlash "


def bar_rest(rest: BarRest, bars: int, suffix: str) -> str:
    """LilyPond would centre words over it, so what belongs to its start goes on an empty chord."""
    length = duration(rest.length)
    if bars > 1:
        length += f"*{bars}"
    own = marks.suffixes(rest.payload)
    if rest.hidden:
        return f"s{length}{suffix}{own}{marks.pauses(rest.payload)}"
    text = f"R{length}{own}{marks.pauses(rest.payload)}"
    if suffix:
        return f"<>{suffix} {text}"
    return text


@lru_cache(maxsize=2**14)
def symbol_text(symbol: Symbol, suffix: str = "") -> str:
    payload = symbol.payload
    text = _overrides(symbol) + _heads(symbol) + value(symbol.log, symbol.dots) + marks.tremolo(payload, symbol.log)
    if symbol.tie or (payload.tied and len(payload.pitches) == 1):
        text += "~"
    return text + _beam_ends(symbol.stem) + suffix + marks.suffixes(payload) + marks.pauses(payload)


def _overrides(symbol: Symbol) -> str:
    """The commands that stand before a symbol, and hold for it alone."""
    text = ""
    if symbol.rest and symbol.stem != BARE_STEM:
        text += "\\msStemlet "
    if symbol.feather:
        text += f"\\once \\override Beam.grow-direction = #{FEATHERS[symbol.feather]} "
    if symbol.payload.stem and not symbol.rest:
        text += f"\\once \\stem{symbol.payload.stem.title()} "
    return text


def _heads(symbol: Symbol) -> str:
    """A note with no pitch is a `c`, which a one-line staff puts on its line."""
    payload = symbol.payload
    if symbol.hidden:
        return "s"
    if symbol.rest:
        return "r"
    if not payload.pitches:
        return marks.head_style(payload, 0, "") + "c"
    heads = [_head(payload, index) for index in range(len(payload.pitches))]
    if len(heads) == 1:
        return heads[0]
    for index in () if symbol.tie else payload.tied:
        heads[index] += "~"
    return f"<{' '.join(heads)}>"


def _head(payload: Payload, index: int) -> str:
    pitch = payload.pitches[index]
    return marks.head_style(payload, index, pitch.head if isinstance(pitch, Drum) else "") + pitch_name(pitch)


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
