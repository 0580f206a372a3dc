"""Which drum an unpitched note is, in a score that may give no more than its place and its head."""

from collections.abc import Container

from ...music.drums import BY_KEY, KIT, Drum
from ...music.pitch import Pitch


def drum_at(place: Pitch, head: str, key: int | None, taken: Container[str] = ()) -> Drum:
    """The drum of this General MIDI key, or else the nearest of the usual kit that has this head and is not `taken`."""

    def unlikeness(drum: Drum) -> tuple[bool, bool, float]:
        return drum.head != head, drum.name in taken, abs(Pitch(drum.step, 0, drum.octave).midi - place.midi)

    drum = BY_KEY.get(key or 0) or min(KIT.values(), key=unlikeness)
    return drum._replace(step=place.step, octave=place.octave)
