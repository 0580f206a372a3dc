"""Grace notes join the note or rest that they lead to."""

from collections import defaultdict
from collections.abc import Sequence

from ...music.marks import HIDDEN
from ...music.payload import Grace
from .model import Lost
from .notes import Placed


def with_graces(voices: Sequence[Sequence[Placed]], lost: Lost) -> list[list[Placed]]:
    """The voices without their grace notes, which go to what starts at their time in the same voice.

    That may be the first of the next bar. If there is none, another voice's note or rest on their staff will do.
    """
    mains = [[note for note in voice if not note.grace] for voice in voices]
    if sum(map(len, mains)) == sum(map(len, voices)):
        return mains
    starting = defaultdict(list)
    for number, main in enumerate(mains):
        for index, note in enumerate(main):
            starting[note.start].append((number, index))
    for number, voice in enumerate(voices):
        for time, graces in _groups(voice).items():
            staff = graces[-1].staff
            hosts = sorted(starting[time], key=lambda at: (at[0] != number, mains[at[0]][at[1]].rest))
            for own, index in hosts:
                host = mains[own][index]
                if own == number or (host.staff == staff and not host.payload.grace_notes):
                    mains[own][index] = _led_by(graces, host, lost)
                    break
            else:
                lost.add("grace notes that lead to no note")
    return [main for main in mains if main]


def _groups(voice: Sequence[Placed]) -> dict[int, list[Placed]]:
    groups = defaultdict(list)
    for note in voice:
        if note.grace:
            groups[note.start].append(note)
    return groups


def _led_by(graces: Sequence[Placed], main: Placed, lost: Lost) -> Placed:
    """A syllable under a grace note moves to the main note."""
    payload = main.payload
    for note in graces:
        if note.payload.tied:
            lost.add("ties from grace notes")
        if note.payload.lyrics and (payload.lyrics or main.rest):
            lost.add("syllables under grace notes")
        elif note.payload.lyrics:
            payload = payload._replace(lyrics=note.payload.lyrics)
    added = [_grace(note, main) for note in graces]
    return main.carrying(payload._replace(grace_notes=(*payload.grace_notes, *added)))


def _grace(note: Placed, main: Placed) -> Grace:
    marks = tuple(mark for mark in note.payload.marks if mark != HIDDEN)
    grace = (note.grace or Grace())._replace(pitches=note.payload.pitches, marks=marks)
    if note.staff != main.staff:
        return grace._replace(staff=note.staff)
    return grace
