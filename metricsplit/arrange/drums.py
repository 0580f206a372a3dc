"""A drum kit on one staff: the hands in one voice with their stems up, and the feet in another with theirs down."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import groupby, pairwise
from statistics import median_low

from ..errors import warn
from ..music.drums import Drum
from ..music.marks import Mark
from ..music.payload import Grace, Payload, sounding_together
from ..piece import PiecePart
from ..timing.notes import TimedNote
from .beats import BeatMap
from .strokes import untied_ends

FLAM = Fraction(1, 20)  # seconds; two strokes on one drum that are closer are heard as one
MOST_GRACES = 4  # a ruff; more strokes as close as that are a roll
SNARES = ("sn", "sn2")
GHOST_SHARE, SOFTEST_STROKE = 0.6, 64  # a ghost note is below this share of a firm stroke, and below this velocity
ACCENT_STEP = 20  # above a drum's usual velocity
GHOST, ACCENT = Mark("ghost"), Mark("accent")


def is_kit(notes: Sequence[TimedNote]) -> bool:
    """Are these strokes on drums, which name no voice of their own?"""
    strokes = [note for note in notes if not note.rest or note.payload.marked]
    return bool(strokes) and all(note.line is None and not note.staff and _is_stroke(note) for note in strokes)


def _is_stroke(note: TimedNote) -> bool:
    return bool(note.payload.pitches) and all(isinstance(head, Drum) for head in note.payload.pitches)


def _drum(stroke: TimedNote) -> Drum:
    drum = stroke.payload.pitches[0]
    assert isinstance(drum, Drum)
    return drum


def _by_drum(strokes: Sequence[TimedNote]) -> list[list[TimedNote]]:
    drums: dict[object, list[TimedNote]] = {}
    for stroke in sorted(strokes, key=lambda stroke: stroke.start):
        drums.setdefault(stroke.payload.pitches, []).append(stroke)
    return list(drums.values())


def with_flams(strokes: Sequence[TimedNote], are_close: Callable[[Fraction, Fraction], bool]) -> list[TimedNote]:
    """A stroke just before another on the same drum becomes its grace note: `{sn} 4:sn`, not `64 8...`."""
    folded = []
    for own in _by_drum(strokes):
        for *early, main in _bursts(own, are_close):
            if not early or len(early) > MOST_GRACES or not _can_be_graces(early, main):
                folded += [*early, main]
                continue
            graces = tuple(Grace(stroke.payload.pitches) for stroke in early)
            velocity = max(stroke.velocity or 0 for stroke in (*early, main)) or None
            folded.append(main._replace(payload=main.payload._replace(grace_notes=graces), velocity=velocity))
    return sorted(folded, key=lambda stroke: stroke.start)


def _can_be_graces(early: Sequence[TimedNote], main: TimedNote) -> bool:
    """None of the strokes has anything that would be lost."""
    return not main.payload.grace_notes and all(stroke.payload == Payload(stroke.payload.pitches) for stroke in early)


def _bursts(strokes: Sequence[TimedNote], are_close: Callable[[Fraction, Fraction], bool]) -> list[list[TimedNote]]:
    bursts = [[strokes[0]]]
    for before, stroke in pairwise(strokes):
        if before.start < stroke.start and are_close(before.start, stroke.start):
            bursts[-1].append(stroke)
        else:
            bursts.append([stroke])
    return bursts


def kit_voices(part: PiecePart, notes: Sequence[TimedNote]) -> list[list[TimedNote]]:
    """The chords of the hands and of the feet."""
    drums: dict[str, list[TimedNote]] = {}
    for stroke in _single_strokes(notes):
        name = _drum(stroke).name
        drums.setdefault(SNARES[0] if name in SNARES else name, []).append(stroke)
    strokes = [marked for own in drums.values() for marked in _with_loudness(own)]
    barring = BeatMap(part, max(stroke.start for stroke in strokes))
    hands = _chords([stroke for stroke in strokes if not _drum(stroke).foot], stem="up")
    feet = _chords([stroke for stroke in strokes if _drum(stroke).foot], stem="down")
    return [_with_lengths(chords, barring) for chords in (hands, feet) if chords]


def _single_strokes(notes: Sequence[TimedNote]) -> Iterator[TimedNote]:
    """`bd+hh` is a stroke for a foot and one for a hand. What belongs to the whole chord stays with the first."""
    for note in notes:
        payload = note.payload
        for index, head in enumerate(payload.pitches):
            marks = [mark._replace(head=None) for mark in payload.marks if mark.head == index]
            marks += [mark for mark in payload.marks if mark.head is None and (index == 0 or mark == GHOST)]
            own = payload if index == 0 else Payload()
            yield note._replace(payload=own._replace(pitches=(head,), marks=tuple(marks)))


def _with_loudness(strokes: Sequence[TimedNote]) -> list[TimedNote]:
    """One drum's strokes. A snare's that are far below its firm ones are ghosts, and any that stand out are accents."""
    velocities = sorted(stroke.velocity for stroke in strokes if stroke.velocity)
    if len(velocities) < len(strokes) or _drum(strokes[0]).foot:
        return list(strokes)
    softest = 0.0
    if _drum(strokes[0]).name in SNARES:
        firm = velocities[9 * len(velocities) // 10]
        softest = min(GHOST_SHARE * firm, SOFTEST_STROKE)
    full = [velocity for velocity in velocities if velocity >= softest]
    accented = max(median_low(full) + ACCENT_STEP, SOFTEST_STROKE)
    marked = []
    for stroke in strokes:
        if (stroke.velocity or 0) < softest:
            stroke = stroke._replace(payload=stroke.payload.with_marks(GHOST))
        elif (stroke.velocity or 0) >= accented:
            stroke = stroke._replace(payload=stroke.payload.with_marks(ACCENT))
        marked.append(stroke)
    return marked


def _chords(strokes: Sequence[TimedNote], stem: str) -> list[TimedNote]:
    """The strokes of one time share a stem, from the bottom of the staff up."""
    chords = []
    in_order = sorted(strokes, key=lambda stroke: (stroke.start, _place(_drum(stroke)), stroke.velocity or 0))
    for _, group in groupby(in_order, key=lambda stroke: stroke.start):
        together = list(group)
        loudest = {_drum(stroke): stroke for stroke in together}
        if len(loudest) < len(together):
            warn("two strokes on one drum at one time are written as one")
        payload = reduce(sounding_together, [stroke.payload for stroke in loudest.values()])
        graces = tuple(grace for stroke in together for grace in _graces(stroke))
        payload = payload._replace(grace_notes=graces, stem=payload.stem or stem)
        chords.append(together[0]._replace(payload=payload, end=max(stroke.end for stroke in together)))
    return chords


def _graces(stroke: TimedNote) -> Iterator[Grace]:
    return (grace._replace(pitches=grace.pitches or stroke.payload.pitches) for grace in stroke.payload.grace_notes)


def _place(drum: Drum) -> tuple[int, int]:
    return drum.octave, "CDEFGAB".index(drum.step)


def _with_lengths(chords: Sequence[TimedNote], barring: BeatMap) -> list[TimedNote]:
    """A stroke is written up to the next one or to the end of its beat. Only a roll has a length of its own."""
    ends: dict[Fraction, Fraction] = {}
    for (start, end), onsets in groupby((chord.start for chord in chords), key=barring.beat):
        ends |= untied_ends(list(onsets), start, end)
    ended = []
    for chord, following in zip(chords, [*chords[1:], None], strict=True):
        is_roll = chord.end > chord.start and any(mark.kind == "roll" for mark in chord.payload.marks)
        if not is_roll:
            chord = chord._replace(end=ends[chord.start])
        elif following:
            chord = chord._replace(end=min(chord.end, following.start))
        ended.append(chord)
    return ended
