"""One Note or Rest as an event."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ...errors import MetricsplitError
from ...music.payload import NO_PAYLOAD, Grace, Payload, Syllable, with_word
from ...music.pitch import Chord, Key, parse_chord
from ...notes import Note, Pitches, Rest
from ...piece import Event
from ...text.arguments import Number, is_collection, number_text
from ...text.numbers import Decimals

_QUOTED_TEXT = re.compile(r'(\w+)="(.*)"', re.DOTALL)


def as_note(item: Note | Rest | Number) -> Note | Rest:
    """A bare duration is a note; or a rest, if it is negative or starts with `r`."""
    if isinstance(item, Note | Rest):
        return item
    text = number_text(item, "a duration").strip()
    return Rest(text[1:]) if text.startswith(("r", "R", "-")) else Note(text)


def time_of(value: Number, decimals: Decimals) -> Fraction:
    return decimals.dotted(number_text(value, "a duration").strip())


def chord_of(pitches: Pitches | None, key: Key) -> Chord:
    if _is_empty(pitches):
        raise MetricsplitError("this chord has no pitches", remedy="For a silence use Rest.")
    text = "" if pitches is None else chord_text(pitches)
    return parse_chord(text, key) if text else ()


def _is_empty(pitches: Pitches | None) -> bool:
    return isinstance(pitches, tuple) and not pitches


def has_only_numbers(note: Note) -> bool:
    """Are its pitches, and those of its graces, all given as MIDI numbers?"""
    return note.pitch is not None and not any(map(str.isalpha, "".join(map(chord_text, (note.pitch, *note.graces)))))


def chord_text(pitches: object) -> str:
    """As a rhythm file has it: `[60, 64.5, "G4"]` is `60+64.5+G4`."""
    return "+".join(map(_pitch_text, pitches if is_collection(pitches) else [pitches]))


def _pitch_text(pitch: object) -> str:
    text = number_text(pitch, "a pitch").strip()
    if isinstance(pitch, str) or "/" not in text:
        return text
    return f"{float(Fraction(text)):.9f}"


def event_of(note: Note | Rest, words: Iterable[str], unit: Fraction, key: Key, decimals: Decimals) -> Event:
    """`words` are those of its marks that ride on it."""
    duration = time_of(note.duration, decimals) * unit
    if duration <= 0:
        raise MetricsplitError(
            "a duration must be more than zero", remedy="For a silence use Rest, and graces= for grace notes."
        )
    payload = NO_PAYLOAD
    if isinstance(note, Note):
        graces = tuple(Grace(() if _is_empty(each) else chord_of(each, key)) for each in note.graces)
        payload = Payload(chord_of(note.pitch, key), lyrics=_lyrics(note.lyric), grace_notes=graces)
    for word in words:
        payload = with_word(payload, _bare(word), isinstance(note, Rest), key)
    return Event(duration, isinstance(note, Rest), payload)


def _bare(word: str) -> str:
    """Without what only a rhythm file needs: the `!` of `!p`, and the quotes of `chord="C7 alt"`."""
    word = word.removeprefix("!") or word
    if match := _QUOTED_TEXT.fullmatch(word):
        return f"{match[1]}={match[2]}"
    return word


def _lyrics(lyric: str | Iterable[str]) -> tuple[Syllable | None, ...]:
    verses = list(map(_syllable, [lyric] if isinstance(lyric, str) else lyric))
    while verses and verses[-1] is None:
        verses.pop()
    return tuple(verses)


def _syllable(text: str) -> Syllable | None:
    """`Hal-` goes on in the next syllable, and `jah_` is held over the notes that follow."""
    melisma = text.endswith("_")
    text = text.removesuffix("_")
    hyphen = text.endswith("-")
    text = text.removesuffix("-")
    return Syllable(text, hyphen, melisma) if text else None
