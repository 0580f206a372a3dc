"""One voice in one bar: its notes in order, the tuplets that start and stop on them, and the signs between them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...music.payload import NO_PAYLOAD
from ...music.ticks import WHOLE, base_log, dots
from ...notation.musicxml_names import TYPES
from ...score import BarRest, Bracket, Line, Symbol
from .elements import backup, forward
from .links import Links
from .lyrics import StaffLyrics
from .notes import Context, bar_rest, grace_note, note

UNSEEN = ' bracket="no" show-number="none"'
STOP_LOOKS = {"none": UNSEEN}  # or MuseScore numbers a tuplet of one note

Notes = list[tuple[str, int]]  # the elements of each symbol, and its duration


class VoiceWriter:
    """`index` counts the voice on its staff, from 0."""

    def __init__(self, index: int, links: Links, lyrics: StaffLyrics) -> None:
        self._index, self._links, self._lyrics = index, links, lyrics

    def line(self, line: Line, context: Context) -> Notes:
        if isinstance(line[0], BarRest):
            return [(bar_rest(line[0], context), int(line[0].length * context.whole))]
        notes, sliding = [], self._links.sliding
        for symbol, inner, tuplets in _placed(line, context):
            payload = symbol.payload
            if sliding or (payload is not NO_PAYLOAD and (payload.marks or payload.lyrics or symbol.graces)):
                notes.append(self._linked(symbol, inner, tuplets))
            else:
                notes.append(note(symbol, inner, tuplets, ""))
        return notes

    def _linked(self, symbol: Symbol, context: Context, tuplets: str) -> tuple[str, int]:
        """A note that depends on those before it."""
        voice, graces, lyrics = context.seat.voice, "", ""
        for grace in symbol.graces:
            graces += grace_note(grace, symbol.payload, context, self._links.on(grace, voice))
        if symbol.payload.lyrics:
            lyrics = self._lyrics.next_in(self._index)
        xml, duration = note(symbol, context, tuplets + self._links.on(symbol, voice), lyrics)
        return graces + xml, duration


def with_signs(notes: Notes, signs: Sequence[tuple[int, str]]) -> Iterator[str]:
    """Each sign at its time. For one inside a held note, the file steps forward to it, and back to the note."""
    waiting, now = list(reversed(signs)), 0
    for xml, duration in notes:
        position = now
        while waiting and waiting[-1][0] < now + duration:
            time, sign = waiting.pop()
            if time > position:
                yield forward(time - position)
                position = time
            yield sign
        if position > now:
            yield backup(position - now)
        yield xml
        now += duration
    yield from (sign for _, sign in reversed(waiting))


def _placed(
    items: Line, context: Context, depth: int = 1, opening: str = "", closing: str = ""
) -> Iterator[tuple[Symbol, Context, str]]:
    """Each symbol with its context and the tuplets that start and stop on it.

    In `3:2{ 3:2{ 8 8 8 } 4 4 }` the first eighth starts both. `opening` and `closing` are those of outer brackets.
    """
    last, stops = len(items) - 1, ""
    for index, item in enumerate(items):
        if index == last:
            stops = closing
        if isinstance(item, Symbol):
            yield item, context, opening + stops
        elif isinstance(item, Bracket):
            start = _tuplet_start(item.actual, item.normal, item.unit.as_integer_ratio(), _looks(item), depth)
            stop = f'<tuplet type="stop" number="{depth}"{STOP_LOOKS.get(item.label, "")}/>'
            yield from _placed(item.items, context.inside(item), depth + 1, opening + start, stop + stops)
        opening = ""


def _looks(bracket: Bracket) -> str:
    """`[8 8 8]` needs only its number, since the beam shows how far it goes."""
    if bracket.label == "none":
        return UNSEEN
    looks = ' bracket="yes"'
    if _has_a_beam_of_its_own(bracket):
        looks = ' bracket="no"'
    if bracket.label == "ratio":
        looks += ' show-number="both"'
    return looks


def _has_a_beam_of_its_own(bracket: Bracket) -> bool:
    first, last = bracket.items[0], bracket.items[-1]
    if not isinstance(first, Symbol) or not isinstance(last, Symbol) or first.rest or last.rest:
        return False
    if first.stem.left_beams or last.stem.right_beams or not last.stem.left_beams:
        return False
    return all(isinstance(item, Symbol) and (item.rest or item.stem.right_beams) for item in bracket.items[:-1])


@lru_cache(maxsize=1024)
def _tuplet_start(actual: int, normal: int, unit: tuple[int, int], looks: str, depth: int) -> str:
    """The unit is a pair of integers, which the cache hashes faster than a Fraction."""
    numerator, denominator = unit
    ticks = max(1, numerator * WHOLE // denominator)
    count, name = dots(ticks), TYPES.get(base_log(ticks))
    value = ""
    if name and count is not None:
        value = f"<tuplet-type>{name}</tuplet-type>{'<tuplet-dot/>' * count}"
    return (
        f'<tuplet type="start" number="{depth}"{looks}>'
        f"<tuplet-actual><tuplet-number>{actual}</tuplet-number>{value}</tuplet-actual>"
        f"<tuplet-normal><tuplet-number>{normal}</tuplet-number>{value}</tuplet-normal></tuplet>"
    )
