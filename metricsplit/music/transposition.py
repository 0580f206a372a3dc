"""Intervals, and the pitches and keys that they lead to."""

from typing import NamedTuple

from ..errors import MetricsplitError
from .pitch import MIDDLE_C, SEMITONES, STEPS, Chord, Key, Pitch, parse_pitch, pitch_from_midi

MOST_ACCIDENTALS = 7  # in a key signature


class Interval(NamedTuple):
    """A major second down, from written to sounding on a clarinet in Bb, is -1 steps and -2 semitones."""

    steps: int = 0
    semitones: int = 0

    @property
    def fifths(self) -> int:
        return 7 * self.semitones - 12 * self.steps

    @property
    def inverted(self) -> "Interval":
        return Interval(-self.steps, -self.semitones)

    def in_key(self, key: Key) -> "Interval":
        """The same distance, spelled so that this key gets a signature: F# major up a tone is Ab, and not G#."""
        fifths = key.fifths + self.fifths
        if fifths > MOST_ACCIDENTALS:
            return Interval(self.steps + 1, self.semitones).in_key(key)
        if fifths < -MOST_ACCIDENTALS:
            return Interval(self.steps - 1, self.semitones).in_key(key)
        return self

    def between(self, start: Key, goal: Key) -> "Interval":
        """The same distance, spelled so that it leads from one key to the other."""
        return Interval(self.steps + (start.fifths + self.fifths - goal.fifths) // 12, self.semitones)

    def key(self, key: Key) -> Key:
        return key._replace(fifths=key.fifths + self.in_key(key).fifths)

    def pitch(self, pitch: Pitch) -> Pitch:
        octaves, index = divmod(STEPS.index(pitch.step) + self.steps, 7)
        step, octave, height = STEPS[index], pitch.octave + octaves, pitch.midi + self.semitones
        alter = height - 12 * (octave + 1) - SEMITONES[step]
        if abs(alter) > 2:
            return pitch_from_midi(height)
        return Pitch(step, alter, octave)

    def chord(self, chord: Chord) -> Chord:
        return tuple(self.pitch(head) if isinstance(head, Pitch) else head for head in chord)

    def __str__(self) -> str:
        """Where it leads from C4."""
        return str(self.pitch(Pitch("C", 0, 4)))


UNISON = Interval()


def parse_transposition(text: str) -> Interval:
    """From what sounds when C4 is written."""
    pitch = parse_pitch(text)
    if pitch.alter % 1:
        raise MetricsplitError("an instrument cannot transpose by a quarter tone", remedy="Write it like Bb3.")
    return Interval(7 * (pitch.octave - 4) + STEPS.index(pitch.step), int(pitch.midi) - MIDDLE_C)
