"""What stands beside the notes: syllables, dynamics, texts in comments, bar lines and the labels of sections."""

import html
import re
from collections.abc import Iterator

from ...music.marks import DYNAMICS, Mark
from ...music.payload import Syllable

_HAIRPINS = {"<": "crescendo", ">": "diminuendo", "[": "hairpin_stop", "]": "hairpin_stop"}
_UMLAUT = re.compile(r"\\([aouAOU])3")


def readable(text: str) -> str:
    """`&uuml;` and the older `\\u3` are both ü."""
    entities = _UMLAUT.sub(r"&\1uml;", text)
    return " ".join(re.sub(r"&#?\w{1,10};", lambda match: html.unescape(match[0]), entities).split())


def syllable_of(token: str) -> Syllable | None:
    """`Ky-`, `-ri-` and `-e` are one word. `|` only marks a note over which a syllable is held."""
    text = readable(token.strip("-_| "))
    if not text:
        return None
    return Syllable(text, hyphen=token.endswith("-"), melisma=token.endswith("_"))


def dynamics_in(token: str) -> Iterator[Mark]:
    """A hairpin starts at `<` or `>`, goes on through `(` or `)`, and ends at `[` or `]`."""
    for word in re.findall(r"[<>\[\]]|[A-Za-z][A-Za-z.]*", token):
        if word in _HAIRPINS:
            yield Mark(_HAIRPINS[word])
        elif word.rstrip("xXyY") in DYNAMICS:
            yield Mark("dynamic", word.rstrip("xXyY"))
        elif word.strip("xXyY"):
            yield Mark("expression", word)


def words_in(comment: str) -> Mark | None:
    """Those of a layout comment: `!LO:TX:b:t=dolce` is below the staff."""
    settings = comment.split(":")
    text = next((readable(each[2:]) for each in settings if each.startswith("t=")), "")
    if not text or settings[1:2] != ["TX"]:
        return None
    return Mark("expression" if "b" in settings else "words", text)


def bar_marks(token: str) -> Iterator[Mark]:
    style = re.sub(r"[^:|!]", "", token)
    if style.startswith(":"):
        yield Mark("repeat_stop")
    if style.endswith(":"):
        yield Mark("repeat")
    if ":" not in style and (token.startswith("==") or "!" in style):
        yield Mark("final_bar")
    elif style == "||":
        yield Mark("double_bar")


class Sections:
    """After the label `*>A`, the labels `*>A1` and `*>A2` are its endings."""

    def __init__(self) -> None:
        self.are_rearranged = False  # a list such as *>[A,A,B] plays one of them twice
        self._section = ""
        self._is_in_ending = False

    def marks(self, token: str) -> Iterator[Mark]:
        label = token[2:]
        if "[" in label:
            order = label.partition("[")[2].rstrip("]").split(",")
            self.are_rearranged |= len(set(order)) < len(order)
            return
        if self._is_in_ending:
            yield Mark("ending_stop")
        self._is_in_ending = bool(self._section) and label[:-1] == self._section and label[-1] in "123456789"
        if self._is_in_ending:
            yield Mark("ending", label[-1])
        else:
            self._section = label
