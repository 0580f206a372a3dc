"""One voice in one bar: its notes, and its cues on them or beside them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from ...piece import ZERO
from ...score import BarRest, Line, Symbol, symbols, timed
from .cues import Cue
from .notes import bar_rest, grace_notes, in_brackets, symbol_text
from .words import duration

BarCues = Mapping[Fraction, Sequence[Cue]]  # by their time in the bar
Move = Callable[[Symbol | BarRest], str]  # the command, if any, that takes the voice to this symbol's staff


def plain(line: Line, counts: Iterator[str]) -> str:
    """The grace notes of the first symbol stand before the bar, where they are aligned with the other staves."""
    words: list[str] = []
    for symbol in symbols(line):
        word = next(counts) + symbol_text(symbol)
        if symbol.graces and words:
            word = grace_notes(symbol.graces) + word
        words.append(word)
    return in_brackets(line, iter(words))


def with_cues(line: Line, counts: Iterator[str], cues: BarCues, bars: int, move: Move | None) -> str:
    """A cue inside a held note runs beside the notes, on skips: `<< { c1 } { s2 s2\\< } >>`."""
    first = line[0]
    if isinstance(first, BarRest) and first.hidden and not first.payload.marks and bars == 1:
        return _on_skips(cues, first.length)
    waiting, words = dict(cues), []
    now = ZERO
    for symbol, length in timed(line):
        own = waiting.pop(now, ())
        if _note(own):
            word = _note(own) + duration(length * bars)
        elif isinstance(symbol, BarRest):
            word = bar_rest(symbol, bars, _suffixes(own))
        else:
            word = next(counts) + symbol_text(symbol, _suffixes(own))
            if now:
                word = commands(own) + lead_in(symbol, move) + word
        words.append(word)
        now += length
    text = in_brackets(line, iter(words))
    if waiting:
        return f"<< {{ {text} }} {{ {_on_skips(waiting, now)} }} >>"
    return text


def lead_in(symbol: Symbol | BarRest, move: Move | None, at_least: Fraction = ZERO) -> str:
    """What stands before a symbol: its grace notes, which last `at_least` so long, and the changes of staff."""
    graces = () if isinstance(symbol, BarRest) else symbol.graces
    if not move:
        return grace_notes(graces, at_least)
    if graces:
        symbol = symbol._replace(hidden=False)  # a hidden rest would leave the voice where it is
    before = move(symbol)
    moves = [move(symbol if grace.payload.staff is None else grace) for grace in graces]
    return before + grace_notes(graces, at_least, moves) + move(symbol)


def _on_skips(cues: BarCues, length: Fraction) -> str:
    """The commands of the bar's start are not among them."""
    times = sorted({ZERO, *cues})
    words = []
    for start, end in zip(times, [*times[1:], length], strict=True):
        own = cues.get(start, ())
        note = _note(own) or "s"
        words.append((commands(own) if start else "") + note + duration(end - start) + _suffixes(own))
    return " ".join(words)


def commands(cues: Sequence[Cue]) -> str:
    return "".join([f"{cue.command} " for cue in cues if cue.command])


def _note(cues: Sequence[Cue]) -> str:
    return "".join([cue.note for cue in cues])


def _suffixes(cues: Sequence[Cue]) -> str:
    return "".join([cue.suffix for cue in cues])


def closing(cues: Sequence[Cue]) -> str:
    if suffixes := _suffixes(cues):
        return f"{commands(cues)}<>{suffixes}"
    return commands(cues).rstrip()
