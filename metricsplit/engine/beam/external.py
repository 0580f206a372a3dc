"""Beams broken or joined by something other than the meter: marks, words, slurs and stems (3.1, 3.2)."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ...errors import MetricsplitError, Place
from ...music.payload import NO_PAYLOAD, STEMS, Payload, Syllable
from ...piece import Event
from ...score import Symbol
from ...style import Style
from .genuine import Joint
from .pipeline import beam_groups

KNEE_SEMITONES = 21  # the least leap that leaves room for a beam between two notes


def with_breaks(events: Iterable[Event], style: Style) -> Iterator[Event]:
    """The events with a break mark wherever the style derives one. The user's own marks win."""
    always = style.break_beams_at_lyrics != "never" or style.break_beams_at_slurs
    held: Event | None = None  # only while a mark might still be needed, so that a stream is not delayed
    syllable: Syllable | None = None
    stemmed = NO_PAYLOAD
    for event in events:
        payload = event.payload
        if held:
            at_slur = style.break_beams_at_slurs and (held.payload.slur_stop or payload.slur_start)
            if at_slur or _text_breaks(syllable, payload, style) or _stems_break(stemmed, payload, style):
                held = held._replace(payload=held.payload._replace(beam="break"))
            yield held
        syllable = payload.syllable or syllable
        if payload.stem:
            stemmed = payload
        if (always or stemmed.stem) and not payload.beam:
            held = event
        else:
            held = None
            yield event
    if held:
        yield held


def _text_breaks(before: Syllable | None, after: Payload, style: Style) -> bool:
    """A new syllable breaks the beam if the one before it ended the style's unit of text."""
    ends = {"syllable": True, "word": not (before and before.hyphen), "line": not before or before.ends_line}
    return after.syllable is not None and ends.get(style.break_beams_at_lyrics, False)


def _stems_break(before: Payload, after: Payload, style: Style) -> bool:
    """Stems that turn break the beam, unless the leap leaves room for a knee."""
    if {before.stem, after.stem} != set(STEMS) or style.stem_changes == "split":
        return False
    up, down = (before, after) if before.stem == "up" else (after, before)
    leaps = [high.midi - low.midi for low in up.pitches for high in down.pitches]
    return style.stem_changes == "break" or min(leaps, default=0) < KNEE_SEMITONES


def with_marks(joints: Sequence[Joint], symbols: Sequence[Symbol], place: Callable[[int], Place | None]) -> list[Joint]:
    """The joints as the marks want them. `place` finds the event of a symbol."""
    result = list(joints)
    for index, symbol in enumerate(symbols):
        if symbol.payload.beam == "break":
            result[index + 1] = Joint(joints[index + 1].level, 0)
        elif symbol.payload.beam == "join":
            # An event of several symbols that is joined on both sides is also joined inside.
            first = _event_start(symbols, index)
            if not result[first].forced:
                first = index
            for at in range(first + 1, index + 2):
                _check_joinable(symbols, at, place)
                result[at] = joints[at]._replace(beams=max(1, joints[at].beams), full=True, forced=True)
    return result


def _event_start(symbols: Sequence[Symbol], index: int) -> int:
    while index and (symbols[index].continued or (symbols[index].rest and symbols[index - 1].rest)):
        index -= 1
    return index


def _check_joinable(symbols: Sequence[Symbol], joint: int, place: Callable[[int], Place | None]) -> None:
    if joint == len(symbols):
        raise MetricsplitError("no note follows for the beam to join", place(joint - 1), "Remove the mark.")
    for index in (joint - 1, joint):
        if symbols[index].log <= 2:
            problem = "a beam cannot be joined here: this is written as a quarter or longer"
            raise MetricsplitError(
                problem, place(index), "Remove the mark; only eighths and shorter values take beams."
            )


def with_stems(symbols: Sequence[Symbol]) -> list[Symbol]:
    """Under a beam with a stem direction, the free stems follow it. Left alone, they could force a knee."""
    result = list(symbols)
    for group in beam_groups([symbol.stem for symbol in symbols]):
        stem = next((symbols[index].payload.stem for index in group if symbols[index].payload.stem), "")
        for index in (each for each in group if stem and not symbols[each].rest):
            stem = symbols[index].payload.stem or stem
            result[index] = symbols[index]._replace(payload=symbols[index].payload._replace(stem=stem))
    return result


def check_slurs_stay_in_voice(events: Sequence[Event], place: Callable[[int], Place | None]) -> None:
    """For a voice that is about to be split by stem direction."""
    opened_down = False
    for index, event in enumerate(events):
        down = event.payload.stem == "down"
        if event.payload.slur_stop and down != opened_down:
            remedy = "Remove the slur, or set stem_changes=break."
            raise MetricsplitError("this slur would lead from one voice into the other", place(index), remedy)
        if event.payload.slur_start:
            opened_down = down
