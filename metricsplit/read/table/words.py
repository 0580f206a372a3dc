"""The columns of dynamics and lyrics."""

from ...music.marks import DYNAMICS, SPELLINGS, SUDDEN, Mark
from ...music.payload import Syllable
from .cells import MISSING

_HAIRPINS = ("<", ">", "!")


class Dynamics:
    """Those of one voice. A program writes the level on every row, and a page shows it where it changes."""

    def __init__(self, lost: set[str]) -> None:
        self._lost = lost
        self._latest = ""

    def marks(self, text: str) -> tuple[Mark, ...]:
        """`mf`, `sfz`, `p <`, or words such as `cresc.`"""
        words = text.lower().replace("<", " < ").replace(">", " > ").split()
        if text.lower() in MISSING or (text == self._latest and words[0] not in SUDDEN):
            return ()
        self._latest = text
        level = [Mark("dynamic", words.pop(0))] if words[0] in DYNAMICS else []
        if not words or (len(words) == 1 and words[0] in _HAIRPINS):
            return (*level, *(Mark(SPELLINGS[word]) for word in words))
        if not any(map(str.isalpha, text)):
            self._lost.add("numbers in the column of dynamics")
            return ()
        if level:
            text = text.strip()[len(level[0].text) :].strip()
        return (*level, Mark("expression", text))


def lyrics_of(text: str) -> tuple[Syllable, ...]:
    """After `sum-` the word goes on, and after `ah_` the syllable is held."""
    bare = text.strip("-_ ")
    if not bare:
        return ()
    return (Syllable(bare, hyphen=text.endswith("-"), melisma=text.endswith("_")),)
