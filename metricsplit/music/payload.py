"""What rides along with an event. None of it changes how the rhythm is spelled."""

from fractions import Fraction
from typing import NamedTuple

from .pitch import Chord

DYNAMICS = ("pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff", "fp", "sf", "sfz", "rfz")
ATTACKS = ("accent", "marcato", "tenuto")
RELEASES = ("staccato", "staccatissimo", "fermata")
ARTICULATIONS = ATTACKS + RELEASES
STEMS = ("up", "down")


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

    @property
    def marked(self) -> bool:
        """A rest with a mark keeps its place, and does not merge with the rests around it."""
        return bool(self.dynamic or self.articulations)

    def share(self, first: bool, last: bool) -> "Payload":
        """What belongs on one symbol of a tie chain: the attack on the first, the release on the last."""
        marks = tuple(mark for mark in self.articulations if (first if mark in ATTACKS else last))
        # A slur that starts where another ends must wait for it.
        payload = self._replace(articulations=marks, slur_start=self.slur_start and (last if self.slur_stop else first))
        payload = payload if first else payload._replace(syllable=None, graces=(), dynamic="")
        return payload if last else payload._replace(slur_stop=False, beam="")


NO_PAYLOAD = Payload()


def joined(first: Payload, second: Payload) -> Payload:
    """The payload of an event, from the shares of an earlier and a later piece of it."""
    if second is NO_PAYLOAD:
        return first
    articulations = tuple(dict.fromkeys(first.articulations + second.articulations))
    dynamic = first.dynamic or second.dynamic
    first = first._replace(
        articulations=articulations, dynamic=dynamic, slur_start=first.slur_start or second.slur_start
    )
    return first._replace(slur_stop=second.slur_stop, beam=second.beam)
