"""The notes and chords of the `**kern` spines, with their slurs and syllables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from ...music.marks import Mark
from ...music.payload import Syllable
from ...piece import ZERO
from ...text import limits
from ..transcript.chords import chords_of
from ..transcript.model import Entry, Lost
from .kern import kern_note
from .spines import KernStaff, Spine

QUARTER = Fraction(1, 4)


class KernNoteReader:
    def __init__(self, lost: Lost) -> None:
        self._lost = lost
        self._slurs: dict[tuple[KernStaff, str], dict[int, list[str]]] = defaultdict(dict)  # open ones, by voice
        self._count = 0

    def take(self, token: str, spine: Spine, at: Fraction, verses: dict[int, Syllable]) -> None:
        """A chord lasts as long as its first note. The first note of a line takes the syllables out of `verses`."""
        assert spine.track
        notes = [kern_note(text) for text in token.split()]
        limits.OVERLAP.check(len(notes))
        grace = next((note.grace for note in notes if note.grace), None)
        usual = next((note.duration for note in notes if note.duration), None)
        if not (usual or grace):
            self._lost.add("the freedom of notes with no duration (they become quarters)")
        heads = []
        for note in notes:
            self._lost |= note.lost
            payload = note.payload
            if note.slurs:
                payload = payload.with_marks(*self._slur_ends(note.slurs, spine.track, spine.number))
            if verses and not note.rest:
                payload = payload._replace(lyrics=_in_verses(verses))
                verses.clear()
            duration = ZERO if grace else note.duration or usual or QUARTER
            heads.append(Entry(at, duration, payload, str(spine.number + 1), 0, note.rest, grace))
        spine.busy_until = at + heads[0].duration
        if not (grace and any(head.rest for head in heads)):
            spine.track.music.entries += chords_of(heads)

    def _slur_ends(self, signs: tuple[str, ...], track: KernStaff, voice: int) -> Iterator[Mark]:
        """`)` ends the latest slur of its voice, or else one of another. `&(` and `&)` are a pair of their own."""
        for sign in sorted(signs, key=lambda sign: sign[-1] == "("):
            opened = self._slurs[track, sign[:-1]]
            if sign[-1] == "(":
                self._count += 1
                opened.setdefault(voice, []).append(str(self._count))
                yield Mark("slur", str(self._count))
            elif names := opened.get(voice) or next(filter(None, opened.values()), None):
                yield Mark("slur_stop", names.pop())
            else:
                self._lost.add("slurs with one end")


def _in_verses(verses: Mapping[int, Syllable]) -> tuple[Syllable | None, ...]:
    return tuple(map(verses.get, range(max(verses) + 1)))
