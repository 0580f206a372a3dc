"""The `lyrics:` and `verse:` lines of one voice."""

from collections.abc import Iterator, Sequence

from ...music.payload import Syllable
from ...piece import Event
from .quoting import SYLLABLE, text


def lyric_lines(events: Sequence[Event]) -> Iterator[str]:
    notes = [event.payload.lyrics for event in events if not event.rest]
    verses = max(map(len, notes), default=0)
    for verse in range(verses):
        if verses > 1:
            yield "verse:"
        yield from _verse([lyrics[verse] if verse < len(lyrics) else None for lyrics in notes])


def _verse(syllables: Sequence[Syllable | None]) -> Iterator[str]:
    last = max((index for index, syllable in enumerate(syllables) if syllable), default=-1)
    words: list[str] = []
    before = None
    for syllable in syllables[: last + 1]:
        is_held = not syllable and before and before.melisma
        if before and before.ends_line and not is_held:
            yield _line(words)
            words, before = [], None
        if syllable:
            words.append(text(syllable.text, SYLLABLE) + ("-" if syllable.hyphen else ""))
            before = syllable
        else:
            words.append("_" if is_held else '""')
    if before:
        yield _line(words + _tail(before, notes=len(syllables) - last - 1))


def _tail(last: Syllable, notes: int) -> list[str]:
    """What the notes after the last syllable get. The end of the text ends its line, unless a `""` is between."""
    tail = ["_"] if last.melisma and notes else []
    return tail if last.ends_line else [*tail, '""']


def _line(words: list[str]) -> str:
    """A lone quoted syllable would be read as a quoted line, so it gets a `/`."""
    if len(words) == 1 and words[0].startswith('"'):
        return f"lyrics: {words[0]} /"
    return f"lyrics: {' '.join(words)}"
