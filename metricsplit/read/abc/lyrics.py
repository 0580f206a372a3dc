"""`w:` lines, and the notes that their syllables land on."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter

from ...music.payload import Syllable
from ...text import limits
from ..transcript.model import Lost
from .notes import Stem
from .text import readable

HYPHEN, HOLD, SKIP, NEXT_BAR = "-", "_", "*", "|"
_PIECE = re.compile(r"(?:\\.|[^\s\-_*|\\])+-?|[-_*|]")


class Singer:
    """Lays words under the notes of a voice. Each half of a tie takes a syllable; rests and grace notes do not."""

    def __init__(self, lost: Lost) -> None:
        self.notes: list[Stem] = []
        self._lost = lost
        self._start = self._end = self._verse = 0  # of the notes that the latest line was for

    def sing(self, text: str) -> None:
        """A further line for the same notes is a further verse."""
        pieces = _PIECE.findall(text)
        if self._end == len(self.notes):
            self._verse += 1
            limits.VERSES.check(self._verse + 1)
        else:
            self._start, self._end, self._verse = self._first_note(pieces), len(self.notes), 0
        index, sung, last = self._start, None, None
        for piece in pieces:
            if piece == NEXT_BAR:
                if self._start < index <= self._end:
                    index = max(index, bisect_right(self.notes, self.notes[index - 1].bar, key=attrgetter("bar")))
                continue
            if piece in (HYPHEN, HOLD):
                if sung:
                    sung.lyrics[self._verse] = _prolonged(sung.lyrics[self._verse], piece)
            elif piece == SKIP:
                sung = None
            elif index >= self._end:
                self._lost.add("syllables beyond the notes of their line")
                break
            elif (syllable := _syllable(piece)).text:
                sung = last = self.notes[index]
                sung.lyrics[self._verse] = syllable
            index += 1
        if last:
            last.lyrics[self._verse] = last.lyrics[self._verse]._replace(ends_line=True)

    def _first_note(self, pieces: Sequence[str]) -> int:
        """That of the line above; or, if the words are too many for that, the first that has had none."""
        line = max(self._end, bisect_left(self.notes, self.notes[-1].row, key=attrgetter("row")))
        needed = len(pieces) - pieces.count(NEXT_BAR)
        own, all_waiting = len(self.notes) - line, len(self.notes) - self._end
        return line if abs(needed - own) <= abs(needed - all_waiting) else self._end


def _syllable(piece: str) -> Syllable:
    goes_on = piece.endswith(HYPHEN) and not piece.endswith("\\-")
    text = piece[:-1] if goes_on else piece
    return Syllable(readable(re.sub(r"(?<!\\)~", " ", text)), hyphen=goes_on)


def _prolonged(syllable: Syllable, sign: str) -> Syllable:
    if sign == HYPHEN:
        return syllable._replace(hyphen=True, melisma=False)
    return syllable._replace(melisma=not syllable.hyphen)
