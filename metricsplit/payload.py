"""What rides along with an event. None of it changes how the rhythm is spelled."""

from fractions import Fraction
from typing import NamedTuple

from .pitch import Pitch

DYNAMICS = ("pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff", "fp", "sf", "sfz", "rfz")
ATTACKS = ("accent", "marcato", "tenuto")
RELEASES = ("staccato", "staccatissimo", "fermata")
ARTICULATIONS = ATTACKS + RELEASES
STEMS = ("up", "down")

Chord = tuple[Pitch, ...]


class Syllable(NamedTuple):
    text: str
    hyphen: bool = False  # the word goes on in the next syllable
    melisma: bool = False  # held over the following notes that have no syllable
    ends_line: bool = False


class Payload(NamedTuple):
    pitches: Chord = ()  # empty on rests and on one-line staves
    syllable: Syllable | None = None
    graces: tuple[Chord, ...] = ()  # played before the event; empty chords on one-line staves
    dynamic: str = ""
    articulations: tuple[str, ...] = ()
    slur_start: bool = False
    slur_stop: bool = False
    stem: str = ""  # one of STEMS, or free
    beam: str = ""  # "break" or "join": the beam from this event to the next
    pace: Fraction | None = None  # the tempo that feathered beams show here
    voices: tuple[int, ...] = ()  # after a merge of voices: the voice (from 1) of each pitch

    def share(self, first: bool, last: bool) -> "Payload":
        """What belongs on one symbol of a tie chain: the attack on the first, the release on the last."""
        payload = self
        if not first:
            kept = tuple(mark for mark in payload.articulations if mark in RELEASES)
            payload = payload._replace(syllable=None, graces=(), dynamic="", articulations=kept, slur_start=False)
        if not last:
            kept = tuple(mark for mark in payload.articulations if mark in ATTACKS)
            payload = payload._replace(articulations=kept, slur_stop=False, beam="")
        return payload


NO_PAYLOAD = Payload()
