"""What kind of staff a part gets, and what stands on it: a pitch or drum for every note, and a clef."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import MetricsplitError, Place, Source, warn
from ..music.drums import SNARE, Drum
from ..music.instruments import DRUMS, NO_INSTRUMENT
from ..music.pitch import CLEFS, MIDDLE_C, Chord, Clef, Key, Pitch
from ..piece import ZERO, Change, Event, PiecePart, Voice
from .directions import place_of

DEFAULT_PITCH = Pitch("B", 0, 4)


def has_five_lines(part: PiecePart) -> bool:
    """It has if a note has a pitch, or if it is a kit. A part that only rests has if it has a clef."""
    if part.instrument.name == DRUMS.name or any(map(_first_chord, _events(part))):
        return True
    has_clef = part.instrument.clefs or any(isinstance(change.sign, Clef) for change in part.changes)
    return bool(has_clef) and all(event.rest for event in _events(part))


def on_one_line(part: PiecePart, source: Source | None) -> PiecePart:
    for voice in part.voices:
        _warn_of_pitched_graces(voice, source)
    return replace(part, changes=tuple(each for each in part.changes if not isinstance(each.sign, Clef | Key)))


def _warn_of_pitched_graces(voice: Voice, source: Source | None) -> None:
    for index, event in enumerate(voice.events):
        if event.payload.grace_notes and any(event.payload.graces):
            problem = "the pitches of grace notes are left out, since no other note of this part has one"
            warn(problem, place_of(voice, index, source), "Give the notes pitches, or write {x}.")
            return


def on_five_lines(part: PiecePart, source: Source | None) -> PiecePart:
    first = next((chord[0] for chord in map(_first_chord, _events(part)) if chord), None)
    is_kit = part.instrument.name == DRUMS.name or isinstance(first, Drum)
    if is_kit or _is_under_percussion_clef(part):
        part = replace(part, changes=tuple(each for each in part.changes if not isinstance(each.sign, Key)))
    if is_kit and part.instrument == NO_INSTRUMENT:
        part = replace(part, instrument=DRUMS)
    for voice in part.voices:
        _check_heads(voice, is_kit, source)
    default = SNARE if is_kit else DEFAULT_PITCH
    part = replace(part, voices=tuple(_with_held(_all_pitched(voice, (default,)), source) for voice in part.voices))
    return replace(part, changes=(*_missing_clefs(part, is_kit), *part.changes))


def _is_under_percussion_clef(part: PiecePart) -> bool:
    """From start to end, on all its staves. Its pitches are then only places, which no key signature concerns."""
    clefs = [each for each in part.changes if isinstance(each.sign, Clef)]
    opening = {each.staff or 0 for each in clefs if not each.at}
    return len(opening) == part.staff_count and all(each.sign == CLEFS["percussion"] for each in clefs)


def _events(part: PiecePart) -> Iterator[Event]:
    return (event for voice in part.voices for event in voice.events)


def _first_chord(event: Event) -> Chord:
    """A rest has only the pitches of its grace notes."""
    if event.rest and event.payload.grace_notes:
        return next(filter(None, event.payload.graces), ())
    return event.payload.pitches


def _check_heads(voice: Voice, is_kit: bool, source: Source | None) -> None:
    wrong = Pitch if is_kit else Drum
    for index, (_, _, payload) in enumerate(voice.events):
        for chord in (payload.pitches, *payload.graces) if payload.grace_notes else (payload.pitches,):
            if wrong in map(type, chord):
                problem = "a part has either drums or pitches, and not both"
                remedy = "On a kit, name drums such as bd, sn and hh. Give pitches a part of their own."
                raise MetricsplitError(problem, place_of(voice, index, source), remedy)


def _all_pitched(voice: Voice, default: Chord) -> Voice:
    """On five lines every note needs a pitch. Those that have none take the voice's first."""
    if all(event.payload.pitches or (event.rest and not event.payload.grace_notes) for event in voice.events):
        return voice
    pitches = next((event.payload.pitches for event in voice.events if event.payload.pitches), default)

    def pitched(event: Event) -> Event:
        if event.rest and event.payload.grace_notes:
            graces = tuple(each._replace(pitches=each.pitches or pitches) for each in event.payload.grace_notes)
            return event._replace(payload=event.payload._replace(grace_notes=graces))
        if event.rest or event.payload.pitches:
            return event
        return event._replace(payload=event.payload._replace(pitches=pitches))

    return replace(voice, events=tuple(map(pitched, voice.events)))


def _with_held(voice: Voice, source: Source | None) -> Voice:
    """Where only some pitches of a chord are tied, the next chord learns which of its own they are."""
    if not any(event.payload.tied or event.payload.held for event in voice.events):
        return voice
    events, before = [], Event(ZERO)
    for index, event in enumerate([*voice.events, Event(ZERO)]):
        held = held_pitches(before, event, place_of(voice, max(0, index - 1), source))
        events.append(event._replace(payload=event.payload._replace(held=held)))
        before = event
    return replace(voice, events=tuple(events[:-1]))


def held_pitches(before: Event, event: Event, place: Place | None) -> tuple[int, ...]:
    heights = [pitch.midi for pitch in event.payload.pitches]
    tied = [before.payload.pitches[index] for index in before.payload.tied]
    for pitch in tied:
        if pitch.midi not in heights:
            raise MetricsplitError(f"{pitch} is tied, but the next note does not have it", place, "Remove the tie.")
    return tuple(sorted(heights.index(pitch.midi) for pitch in tied))


def _missing_clefs(part: PiecePart, is_kit: bool) -> Iterator[Change]:
    given = {each.staff or 0 for each in part.changes if isinstance(each.sign, Clef) and not each.at}
    for staff in range(part.staff_count):
        if staff not in given:
            yield Change(ZERO, CLEFS["percussion"] if is_kit else _clef_for(part, staff), staff=staff)


def _clef_for(part: PiecePart, staff: int) -> Clef:
    """The instrument's, if the part has the staves that go with it; else the one that suits the pitches."""
    clefs = part.instrument.clefs
    if len(clefs) == part.staff_count or 1 < part.staff_count < len(clefs):
        return clefs[staff]
    heights = _heights([voice for voice in part.voices if voice.staff == staff])
    is_high = staff == 0
    if heights:
        is_high = heights[len(heights) // 2] >= MIDDLE_C
    return CLEFS["treble" if is_high else "bass"]


def _heights(voices: Sequence[Voice]) -> list[float]:
    return sorted(pitch.midi for voice in voices for event in voice.events for pitch in event.payload.pitches)
