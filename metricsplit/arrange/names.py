"""Names for pitches that came as key numbers: C# or Db.

Names lie on the line of fifths (… Bb F C G D A E B F# …), where those of a passage keep close together. A centre moves
along that line, as little as it can and drawn toward the key. Each note takes the name nearest to it, unless another
makes plainer intervals with the notes around it.
"""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..music.payload import Payload
from ..music.pitch import SEMITONES, Chord, Key, Pitch, on_line_of_fifths, pitch_from_midi
from ..timing.notes import TimedNote
from .paths import cheapest_path

CENTRES = range(-8, 13)
FLATTEST, SHARPEST = -15, 19  # Fbb and B##
KEY_CENTRE = 2  # the names of C major lie around D
TRITONE = 6  # on the line; any wider interval is augmented or diminished
LOWEST_NAMED, HIGHEST_NAMED = 14, 125  # beyond these keys, an odd name could leave the octaves that formats hold


class NameCosts(NamedTuple):
    """In units of a name that is one fifth from the centre. That cost grows with the square of the distance."""

    shift: float = 40.0  # for moving the centre by a fifth
    key: float = 0.1  # for each note, while the centre is a fifth from the key's; it also grows with the square
    interval: float = 12.0  # for an augmented or diminished interval within a chord
    near: float = 3.0
    step: float = 12.0  # for a chromatic step to the next note: C# D, not Db D
    double: float = 10.0  # for a double sharp or flat
    lean: float = 0.3
    reach: int = 2


COSTS = NameCosts()


def nearest_name(key: int, centre: float) -> int:
    """The place on the line of fifths, from C at 0, of the name for this key that is nearest to the centre."""
    name = 7 * key % 12
    return name + 12 * round((centre + COSTS.lean - name) / 12)


def with_names(notes: Sequence[TimedNote], keys: Sequence[tuple[Fraction, Key]]) -> list[TimedNote]:
    """`keys` are in order of time, the first at 0."""
    order = sorted((index for index, note in enumerate(notes) if note.numbered), key=lambda index: notes[index].start)
    onsets = [list(group) for _, group in groupby(order, key=lambda index: notes[index].start)]
    chords = [sorted({key for index in onset for key in _keys_of(notes[index].payload.pitches)}) for onset in onsets]
    times = [at for at, _ in keys]
    in_force = [keys[bisect_right(times, notes[onset[0]].start) - 1][1] for onset in onsets]
    centres = _centres(chords, in_force)
    names = [{key: nearest_name(key, centre) for key in chord} for chord, centre in zip(chords, centres, strict=True)]
    for index, centre in enumerate(centres):
        names[index] = _among_neighbours(names, index, centre)

    named = list(notes)
    for onset, own, centre in zip(onsets, names, centres, strict=True):
        for index in onset:
            named[index] = notes[index]._replace(payload=_renamed(notes[index].payload, own, centre))
    return named


def _keys_of(chord: Chord) -> list[int]:
    """Without the quarter tones."""
    return [int(pitch.midi) for pitch in chord if pitch.midi % 1 == 0]


def _centres(chords: Sequence[Sequence[int]], keys: Sequence[Key]) -> list[int]:
    distances = [[(nearest_name(key, centre) - centre) ** 2 for centre in CENTRES] for key in range(12)]
    pulls = {key: [COSTS.key * (centre - _centre_of(key)) ** 2 for centre in CENTRES] for key in set(keys)}
    rows = []
    for chord, key in zip(chords, keys, strict=True):
        rows.append(list(map(sum, zip(pulls[key], *(distances[each % 12] for each in chord), strict=True))))
    return [CENTRES[index] for index in cheapest_path(rows, change=0, step=COSTS.shift)]


def _centre_of(key: Key) -> int:
    return key.fifths + KEY_CENTRE


def _among_neighbours(names: Sequence[dict[int, int]], index: int, centre: int) -> dict[int, int]:
    """The names of one chord. Those of its own notes come from one stretch of the line: B D# F#, not B Eb F#."""
    own = names[index]
    if all(abs(name - centre) <= TRITONE // 2 for name in own.values()):
        return own
    around = [*names[max(0, index - COSTS.reach) : index], *names[index + 1 : index + 1 + COSTS.reach]]
    following = {
        key: name for later in reversed(names[index + 1 : index + 1 + COSTS.reach]) for key, name in later.items()
    }

    def cost(choice: dict[int, int]) -> float:
        total = 0.0
        for key, name in choice.items():
            total += (name - centre - COSTS.lean) ** 2
            total += COSTS.interval * sum(abs(name - other) > TRITONE for other in set(choice.values())) / 2
            total += COSTS.near * sum(abs(name - other) > TRITONE for chord in around for other in set(chord.values()))
            total += COSTS.step * sum(abs(name - following.get(near, name)) == 7 for near in (key - 1, key + 1))
            if abs(on_line_of_fifths(name)[1]) > 1:
                total += COSTS.double
        return total

    choices = {tuple(nearest_name(key, centre + shift) for key in own) for shift in range(-4, 5)}
    possible = [choice for choice in sorted(choices) if min(choice) >= FLATTEST and max(choice) <= SHARPEST]
    return min((dict(zip(own, choice, strict=True)) for choice in possible), key=cost)


def _renamed(payload: Payload, names: dict[int, int], centre: int) -> Payload:
    def chord(pitches: Chord) -> Chord:
        return tuple(_pitch(pitch.midi, names, centre) for pitch in pitches)

    graces = tuple(grace._replace(pitches=chord(grace.pitches)) for grace in payload.grace_notes)
    return payload._replace(pitches=chord(payload.pitches), grace_notes=graces)


def _pitch(number: float, names: dict[int, int], centre: int) -> Pitch:
    if number % 1 or not LOWEST_NAMED <= number <= HIGHEST_NAMED:
        return pitch_from_midi(number)
    key = int(number)
    step, alter = on_line_of_fifths(names.get(key, nearest_name(key, centre)))
    return Pitch(step, alter, (key - SEMITONES[step] - alter) // 12 - 1)
