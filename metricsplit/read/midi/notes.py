"""A player's key presses as notes: their pitches or drums, their syllables, and the pedal."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from ...errors import warn
from ...music.drums import BY_KEY, KIT, Drum
from ...music.marks import Mark
from ...music.payload import Payload, Syllable
from ...music.pitch import Chord, pitch_from_midi
from ...timing.notes import TimedNote
from .channels import Controller, Press
from .players import Player

HI_HAT_EDGES = {22: "hh", 26: "hho"}  # of electronic kits
# The nearest that General MIDI has to the further drums of GS and XG.
STAND_INS = {25: "sn", 27: "ss", 28: "clap", 31: "ss", 33: "lowbd", 34: "bell", 82: "maracas", 83: "tamb", 85: "claves"}
FINGERS = 10
IN_TUNE = 0.1  # semitones from a quarter tone
PEDAL_DOWN, PEDAL_UP = Mark("ped"), Mark("ped_stop")


def notes_in_ticks(player: Player, sung: Mapping[Press, Syllable]) -> list[TimedNote]:
    """Timed in ticks. A stroke on a kit has no length."""
    staves, voices = _tracks_by_press(player.staves), _tracks_by_press(player.voices)
    notes = []
    for press in player.presses:
        payload = Payload(_heads(press, player))
        if press in sung:
            payload = payload._replace(lyrics=(sung[press],))
        note = TimedNote(Fraction(press.start), Fraction(press.end), payload, velocity=press.velocity)
        if player.is_kit:
            note = note._replace(end=note.start)
        elif not player.is_percussion:
            pedalled = bool(player.controls[press.channel].pedal.at(press.end))
            note = note._replace(
                staff=staves.get(id(press)), line=voices.get(id(press)), numbered=True, pedalled=pedalled
            )
        notes.append(note)
    if player.is_kit:
        _warn_of_stand_ins(player.presses)
    return notes


def _tracks_by_press(tracks: Sequence[Sequence[Press]]) -> dict[int, int]:
    """By identity, since two tracks may have the very same note."""
    return {id(press): index for index, presses in enumerate(tracks) for press in presses}


def _heads(press: Press, player: Player) -> Chord:
    if player.is_kit:
        return (_drum(press.key),)
    if player.is_percussion:
        return ()
    return (pitch_from_midi(min(max(press.key + _steady_bend(press, player), 0), 127)),)


def _drum(key: int) -> Drum:
    return BY_KEY.get(key) or KIT[HI_HAT_EDGES.get(key) or STAND_INS.get(key, "ss")]


def _warn_of_stand_ins(presses: Sequence[Press]) -> None:
    if unknown := sorted({press.key for press in presses} - BY_KEY.keys() - HI_HAT_EDGES.keys()):
        written = ", ".join(f"{key} as {_drum(key).label.lower()}" for key in unknown)
        warn(f"drum keys that General MIDI does not have are written as others: {written}")


def _steady_bend(press: Press, player: Player) -> float:
    """A bend that lasts for all of a note is its pitch, to the nearest quarter tone. One that moves is a slide."""
    bend = player.controls[press.channel].bend
    semitones = bend.at(press.start)
    if bend.changes_during(press.start, press.end):
        player.track.left_out.add("pitch bends within a note")
        return 0
    nearest = round(2 * semitones) / 2
    if abs(nearest - semitones) > IN_TUNE:
        player.track.left_out.add("tuning finer than quarter tones")
    return nearest


def unwritten(player: Player) -> Iterator[str]:
    """What the player does that its notes do not show."""
    if not player.is_kit and len({press.velocity for press in player.presses}) > 1:
        yield "velocities"
    programs = {player.controls[press.channel].program.at(press.start) for press in player.presses}
    if len(programs) > 1 and not player.is_percussion:
        yield "changes of program"


def with_pedal_marks(notes: Sequence[TimedNote], pedal: Controller, reach: Fraction) -> list[TimedNote]:
    """A pedal mark goes on the first note that the pedal catches, and its end on the first note that it does not.

    A pianist changes the pedal just after a new chord: within `reach` ticks, both marks belong to that chord.
    """
    marked = list(notes)
    starts = [note.start for note in notes]
    presses = zip(pedal.ticks[1::2], [*pedal.ticks[2::2], None], strict=False)
    free = 0  # the first note that no pedal mark covers
    for down, up in presses:
        first = max(free, _caught(notes, bisect_left(starts, down + 1) - 1, down, reach))
        after = len(notes) if up is None else bisect_left(starts, up - reach)
        if first < after:
            for index, mark in ((first, PEDAL_DOWN), (after, PEDAL_UP)):
                if index < len(notes):
                    marked[index] = marked[index]._replace(payload=marked[index].payload.with_marks(mark))
            free = after
    return marked


def _caught(notes: Sequence[TimedNote], last_struck: int, down: int, reach: Fraction) -> int:
    """The index of the earliest note that was struck lately and is still held, or else of the next."""
    caught = last_struck + 1
    for index in range(last_struck, max(-1, last_struck - FINGERS), -1):
        if notes[index].start < min(down - 2 * reach, notes[last_struck].start - reach):
            break
        if notes[index].end > down:
            caught = index
    return caught
