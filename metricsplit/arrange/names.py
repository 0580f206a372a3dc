"""Names for pitches that came as key numbers: C# or Db.

Names lie on the line of fifths (… Bb F C G D A E B F# …), where those of a passage keep close together. A centre moves
along that line, as little as it can and drawn toward the key. Each note takes the name nearest to it, unless another
makes plainer intervals with the notes around it.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, groupby, product

from ..music.drums import Drum
from ..music.payload import Payload
from ..music.pitch import SEMITONES, Chord, Key, Pitch, on_line_of_fifths, pitch_from_midi
from ..timing.notes import TimedNote
from .paths import cheapest_path

CENTRES = range(-8, 13)
FLATTEST, SHARPEST = -15, 19  # Fbb and B##
KEY_CENTRE = 2  # the names of C major lie around D
CHROMATIC = 7  # from a name to its sharp
TRITONE = 6  # on the line; any wider interval is augmented or diminished
LOWEST_NAMED, HIGHEST_NAMED = 14, 125  # beyond these keys, an odd name could leave the octaves that formats hold

# Costs. A name pays the square of its distance from the centre.
SHIFT = 40  # for moving the centre by a fifth
OFF_KEY = 0.1  # at each onset, for the square of the centre's distance from the key's
ODD_IN_CHORD, ODD_NEARBY = 12, 3  # for an augmented or diminished interval within a chord, and to a neighbour
CHROMATIC_STEP = 12  # for a semitone to a following note on the same step: C# D, not Db D
DOUBLE_SIGN = 10
SHARPWARD = 0.3  # fifths; in C major, G# is nearer than Ab
NEIGHBOURS = 2  # onsets on each side


def nearest_name(key: int, centre: float) -> int:
    """The place on the line of fifths, from C at 0, of the name for this key that is nearest to the centre."""
    name = 7 * key % 12
    return name + 12 * round((centre + SHARPWARD - name) / 12)


def with_names(notes: Sequence[TimedNote], keys: Sequence[tuple[Fraction, Key]]) -> list[TimedNote]:
    """`keys` are in order of time, the first at 0."""
    order = sorted(
        (index for index, note in enumerate(notes) if note.numbered), key=lambda index: float(notes[index].start)
    )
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
    pulls = {key: [OFF_KEY * (centre - _centre_of(key)) ** 2 for centre in CENTRES] for key in set(keys)}
    rows = []
    for chord, key in zip(chords, keys, strict=True):
        rows.append(list(map(sum, zip(pulls[key], *(distances[each % 12] for each in chord), strict=True))))
    return [CENTRES[index] for index in cheapest_path(rows, change=0, step=SHIFT)]


def _centre_of(key: Key) -> int:
    return key.fifths + KEY_CENTRE


def _among_neighbours(names: Sequence[dict[int, int]], index: int, centre: int) -> dict[int, int]:
    """The names of one chord. Those of its own notes come from one stretch of the line: B D# F#, not B Eb F#."""
    own = names[index]
    if all(abs(name - centre) <= TRITONE // 2 for name in own.values()):
        return own
    before, after = names[max(0, index - NEIGHBOURS) : index], names[index + 1 : index + 1 + NEIGHBOURS]
    nearby = [name for chord in (*before, *after) for name in set(chord.values())]
    following = {key: name for chord in reversed(after) for key, name in chord.items()}

    def cost(choice: dict[int, int]) -> float:
        total = ODD_IN_CHORD * _odd_intervals(combinations(set(choice.values()), 2))
        total += ODD_NEARBY * _odd_intervals(product(choice.values(), nearby))
        for key, name in choice.items():
            if name + CHROMATIC == following.get(key + 1) or name - CHROMATIC == following.get(key - 1):
                total += CHROMATIC_STEP
            if abs(on_line_of_fifths(name)[1]) > 1:
                total += DOUBLE_SIGN
        return total + sum((name - centre - SHARPWARD) ** 2 for name in choice.values())

    choices = {tuple(nearest_name(key, centre + shift) for key in own) for shift in range(-4, 5)}
    possible = [choice for choice in sorted(choices) if min(choice) >= FLATTEST and max(choice) <= SHARPEST]
    return min((dict(zip(own, choice, strict=True)) for choice in possible), key=cost)


def _odd_intervals(pairs: Iterable[tuple[int, int]]) -> int:
    return len([pair for pair in pairs if abs(pair[0] - pair[1]) > TRITONE])


def _renamed(payload: Payload, names: dict[int, int], centre: int) -> Payload:
    def chord(pitches: Chord) -> Chord:
        return tuple(head if isinstance(head, Drum) else _pitch(head.midi, names, centre) for head in pitches)

    graces = tuple(grace._replace(pitches=chord(grace.pitches)) for grace in payload.grace_notes)
    return payload._replace(pitches=chord(payload.pitches), grace_notes=graces)


def _pitch(number: float, names: dict[int, int], centre: int) -> Pitch:
    if number % 1 or not LOWEST_NAMED <= number <= HIGHEST_NAMED:
        return pitch_from_midi(number)
    key = int(number)
    step, alter = on_line_of_fifths(names.get(key, nearest_name(key, centre)))
    return Pitch(step, alter, (key - SEMITONES[step] - alter) // 12 - 1)
