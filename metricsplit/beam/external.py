"""Beams broken or joined by something other than the meter: marks, words, slurs and stems (3.1, 3.2)."""

from collections.abc import Callable, Sequence

from ..errors import MetricsplitError, Place
from ..payload import Payload, Syllable
from ..piece import Event
from ..score import Symbol
from ..style import Style
from .genuine import Joint


def with_breaks(events: Sequence[Event], style: Style) -> Sequence[Event]:
    """The events with a break mark wherever the style derives one. The user's own marks win."""
    if style.break_beams_at_lyrics == "never" and not style.break_beams_at_slurs and style.stem_changes != "break":
        return events
    marked = list(events)
    syllable: Syllable | None = None
    stem = ""
    for index, event in enumerate(events):
        if index and not events[index - 1].payload.beam:
            before = events[index - 1].payload
            if _breaks(before, event.payload, syllable, "" if event.rest else stem, style):
                marked[index - 1] = events[index - 1]._replace(payload=before._replace(beam="break"))
        syllable = event.payload.syllable or syllable
        stem = event.payload.stem or stem
    return marked


def _breaks(before: Payload, after: Payload, syllable: Syllable | None, stem: str, style: Style) -> bool:
    if after.syllable:
        word_ends, line_ends = not (syllable and syllable.hyphen), not syllable or syllable.ends_line
        if {"syllable": True, "word": word_ends, "line": line_ends}.get(style.break_beams_at_lyrics):
            return True
    if style.break_beams_at_slurs and (before.slur_stop or after.slur_start):
        return True
    return style.stem_changes == "break" and bool(stem and after.stem) and stem != after.stem


def with_marks(joints: Sequence[Joint], symbols: Sequence[Symbol], place: Callable[[int], Place | None]) -> list[Joint]:
    """The joints as the marks want them. `place` finds the event of a symbol."""
    result = list(joints)
    for index, symbol in enumerate(symbols):
        if symbol.payload.beam == "break":
            result[index + 1] = Joint(joints[index + 1].level, 0)
        elif symbol.payload.beam == "join":
            # An event of several symbols that is joined on both sides is also joined inside.
            first = index
            while first and (symbols[first].continued or (symbols[first].rest and symbols[first - 1].rest)):
                first -= 1
            for at in range(first + 1 if result[first].forced else index + 1, index + 2):
                _check_joinable(symbols, at, place)
                result[at] = joints[at]._replace(beams=max(1, joints[at].beams), full=True, forced=True)
    return result


def _check_joinable(symbols: Sequence[Symbol], joint: int, place: Callable[[int], Place | None]) -> None:
    if joint == len(symbols):
        raise MetricsplitError("no note follows for the beam to join", place(joint - 1), "Remove the mark.")
    for index in (joint - 1, joint):
        if symbols[index].log <= 2:
            problem = "a beam cannot be joined here: this is written as a quarter or longer"
            raise MetricsplitError(
                problem, place(index), "Remove the mark; only eighths and shorter values take beams."
            )
