"""What follows a `!`, and the bar signs."""

import re
from functools import lru_cache

from ...errors import MetricsplitError
from ...music.marks import DYNAMICS, KINDS, SPELLINGS, Goes, Mark, parse_mark
from ...music.payload import Payload, with_word
from ...music.pitch import Key
from .quoting import unquoted

_WORDS = {'"': "words", "_": "expression"}


@lru_cache(maxsize=1024)
def word_of(token: str) -> str:
    """`chord=C7` for `!Chord="C7"`, and `words=pizz.` for `!"pizz."`."""
    word = token.removeprefix("@")[1:]
    if word[0] in _WORDS:
        return f"{_WORDS[word[0]]}={unquoted(word.removeprefix('_'))}"
    name, equals, text = word.partition("=")
    return name.lower() + equals + unquoted(text)


def kind_of(word: str) -> str:
    """A key of KINDS, if the word is a mark."""
    name = word.partition("=")[0]
    return "dynamic" if name in DYNAMICS else SPELLINGS.get(name, name)


@lru_cache(maxsize=1024)
def has_a_time(word: str) -> bool:
    """Can it stand inside a held note?"""
    kind = kind_of(word)
    return kind == "dynamic" or (kind in KINDS and KINDS[kind].goes is Goes.IN_TIME)


@lru_cache(maxsize=1024)
def is_slur(word: str) -> bool:
    return kind_of(word) in ("slur", "slur_stop")


def marked_indices(word: str, repetition: range) -> range:
    """In `4*1/8!p!8va!accent!/8`, what starts takes the first note, what ends the last, and the accent all."""
    if not has_a_time(word) and not is_slur(word):
        return repetition
    return repetition[-1:] if KINDS[kind_of(word)].closes else repetition[:1]


def free_mark(word: str) -> Mark:
    """The mark of `@!word`."""
    if not has_a_time(word):
        parse_mark(word)
        raise MetricsplitError(f"'!{word[:40]}' needs a note", remedy="Put it behind one, without the '@'.")
    return parse_mark(word)


@lru_cache(maxsize=1024)
def marked(payload: Payload, word: str, rest: bool, key: Key) -> Payload:
    """Beside the marks proper, `!staff=2` says where its note is drawn."""
    name, _, text = word.partition("=")
    if name == "staff":
        if not re.fullmatch("[1-9][0-9]?", text):
            raise MetricsplitError("a staff needs its number", remedy="Count from the top, as in !staff=2.")
        return payload._replace(staff=int(text) - 1)
    return with_word(payload, word, rest, key)
