"""What stands beside the notes: syllables, dynamics, texts in comments, bar lines and the labels of sections."""

import html
import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from ...music.marks import DYNAMICS, Mark
from ...music.payload import Syllable

_HAIRPINS = {"<": "crescendo", ">": "diminuendo", "[": "hairpin_stop", "]": "hairpin_stop"}
_EDITORIAL = "xXyY"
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
    """A hairpin starts at `<` or `>`, goes on through `(` or `)`, and ends at `[` or `]`. `poco a poco` is one text."""
    words = re.findall(r"[<>\[\]]|[^\W\d_](?:[^\W\d_]|\.)*", readable(token))
    for is_sign, run in groupby(words, key=lambda word: bool(_dynamic_sign(word))):
        if is_sign:
            yield from filter(None, map(_dynamic_sign, run))
        elif text := " ".join(word for word in run if word.strip(_EDITORIAL)):
            yield Mark("expression", text)


def _dynamic_sign(word: str) -> Mark | None:
    if word in _HAIRPINS:
        return Mark(_HAIRPINS[word])
    if word.rstrip(_EDITORIAL) in DYNAMICS:
        return Mark("dynamic", word.rstrip(_EDITORIAL))
    return None


def words_in(comment: str) -> Mark | None:
    """Those of a layout comment: `!LO:TX:b:t=dolce` is below the staff, and `!!LO:REH:t=A` is a rehearsal mark."""
    settings = comment.split(":")
    text = next((readable(each[2:]) for each in settings if each.startswith("t=")), "")
    if text and settings[1:2] == ["REH"]:
        return Mark("rehearsal", text)
    if text and settings[1:2] == ["TX"]:
        return Mark("expression" if "b" in settings else "words", text)
    return None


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
        self._orders: list[list[str]] = []  # from lists such as *>[A,A,B]
        self._places: dict[str, int] = {}  # of the labels, as they are written
        self._section = ""
        self._is_in_ending = False

    def marks(self, token: str) -> Iterator[Mark]:
        label = token[2:]
        if "[" in label:
            self._orders.append(label.partition("[")[2].rstrip("]").split(","))
            return
        self._places.setdefault(label, len(self._places))
        if self._is_in_ending:
            yield Mark("ending_stop")
        self._is_in_ending = bool(self._section) and label[:-1] == self._section and label[-1] in "123456789"
        if self._is_in_ending:
            yield Mark("ending", label[-1])
        else:
            self._section = label

    def left_out(self, repeats: int) -> Iterator[str]:
        """`*>[A,A,B,A]` goes back twice, so that one repeat sign does not show it. `*>Trio` is more than a letter."""
        if any(self._jumps_back(order) > repeats for order in self._orders):
            yield "the order of sections"
        if any(re.search(r"[^\W\d]{3}", label) for label in self._places):
            yield "the names of sections"

    def _jumps_back(self, order: list[str]) -> int:
        places = [self._places[label] for label in order if label in self._places]
        return len([later for earlier, later in pairwise(places) if later <= earlier])
