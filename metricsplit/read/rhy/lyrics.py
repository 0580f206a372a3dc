"""`lyrics:` lines, and the notes that their syllables land on."""

import re
from collections.abc import Iterator, Sequence

from ...errors import MetricsplitError, Place
from ...music.payload import Syllable
from ...piece import Event
from .quoting import QUOTED, unquoted
from .syntax import Directive

_PIECE = re.compile(rf"{QUOTED.pattern}(?![^\s-])|-+|[^\s-]+")
HOLD, LINE_END, NO_TEXT = "_", "/", '""'


def with_lyrics(events: Sequence[Event], lines: Sequence[Directive], verse: int) -> list[Event]:
    """The events must have the verses before this one, which counts from 0."""
    notes = [index for index, event in enumerate(events) if not event.rest]
    sung: list[tuple[int, Syllable]] = []
    used = 0
    for line in lines:
        for word, place in [*_words(line, len(notes)), (LINE_END, line.place)]:
            takes_note = word != LINE_END and set(word) != {"-"}
            if word == NO_TEXT and used == len(notes):  # it only keeps the last syllable from ending its line
                sung.append((len(events), Syllable("")))
                continue
            if takes_note and used == len(notes):
                problem = f"there are more syllables than the {len(notes)} notes of this voice"
                raise MetricsplitError(problem, place, "Remove the rest of the text, or add notes.")
            if takes_note and word != HOLD:
                sung.append((notes[used], Syllable(unquoted(word))))
            elif sung:
                sung[-1] = sung[-1][0], _followed_by(sung[-1][1], word)
            used += takes_note
    result = list(events)
    for index, syllable in sung:
        if syllable.text:
            payload = events[index].payload
            unsung = (None,) * (verse - len(payload.lyrics))
            result[index] = events[index]._replace(
                payload=payload._replace(lyrics=(*payload.lyrics, *unsung, syllable))
            )
    return result


def _followed_by(syllable: Syllable, word: str) -> Syllable:
    if word == HOLD:
        return syllable._replace(melisma=True)
    return syllable._replace(ends_line=True) if word == LINE_END else syllable._replace(hyphen=True)


def _words(line: Directive, notes: int) -> Iterator[tuple[str, Place]]:
    text, start = str(line.tokens[0]) if line.tokens else "", line.value_place.offset
    # A line in quotes is text like any other, not one long syllable.
    if notes > 1 and " " in line.value and QUOTED.fullmatch(line.value):
        text, start = unquoted(line.value), start + text.index('"') + 1
    for match in _PIECE.finditer(text):
        yield match[0], Place(line.place.source, start + match.start())
