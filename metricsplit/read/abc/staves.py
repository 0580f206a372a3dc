"""From voices to parts. In `%%score [(S A) T] {R L}`, S and A share a staff, and R and L are one instrument."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...music.instruments import Instrument
from ...music.pitch import Clef, Key
from ...music.transposition import UNISON
from ...piece import Group
from ...text import limits
from ..transcript.model import Lost, Measure, TranscribedPart
from ..transcript.running import Running, measures_of, together
from .voice import TuneVoice


class _Seats(NamedTuple):
    staves: list[list[str]]  # the names of the voices on each
    group: Group | None = None


def parts_of(voices: Mapping[str, TuneVoice], layout: str, lost: Lost) -> list[TranscribedPart]:
    for voice in voices.values():
        voice.finish()
    sounding = {name: voice for name, voice in voices.items() if voice.end}
    return [_part(seats, sounding, lost) for seats in _seating(layout, sounding)]


def _seating(layout: str, names: Iterable[str]) -> list[_Seats]:
    """A voice that the layout does not name is a part of its own, below the others."""
    waiting = dict.fromkeys(names)
    parts: list[_Seats] = []
    opened: dict[str, bool] = {}  # each bracket that is open, and whether a voice stands in it yet
    groups = 0
    for word in re.findall(r"[(){}\[\]]|[^\s(){}\[\]|*]+", layout):
        if word in ("(", "{", "["):
            opened[word] = False
            groups += word == "["
        elif word in (")", "}", "]"):
            opened.pop("({["[")}]".index(word)], None)
        elif word in waiting:
            del waiting[word]
            if opened.get("("):
                parts[-1].staves[-1].append(word)
            elif opened.get("{"):
                parts[-1].staves.append([word])
            else:
                parts.append(_Seats([[word]], Group("", groups) if "[" in opened else None))
            opened = dict.fromkeys(opened, True)
    return parts + [_Seats([[name]]) for name in waiting]


def _part(seats: _Seats, voices: Mapping[str, TuneVoice], lost: Lost) -> TranscribedPart:
    seated = [(voices[name], staff) for staff, names in enumerate(seats.staves) for name in names]
    own = [voice for voice, _ in seated]
    measures = [_measures(voice, index, staff, len(voices), lost) for index, (voice, staff) in enumerate(seated)]
    transpositions = list(dict.fromkeys(each for voice in own for each in voice.transpositions)) or [UNISON]
    if len(transpositions) > 1:
        lost.add("changes of transposition (the notes sound the same)")
    return TranscribedPart(
        together(measures),
        ", ".join(dict.fromkeys(voice.setup.name for voice in own if voice.setup.name)),
        ", ".join(dict.fromkeys(voice.setup.short for voice in own if voice.setup.short)),
        Instrument(transposition=transpositions[0], program=own[0].program),
        seats.group,
        len(seats.staves),
    )


def _measures(voice: TuneVoice, index: int, staff: int, voices: int, lost: Lost) -> list[Measure]:
    first, end = index * limits.VOICES.most + 1, voice.end
    music = Running(
        [entry for stem in voice.stems for entry in stem.entries(str(first + stem.layer), staff, end, lost)],
        [
            replace(each, staff=staff or None) if isinstance(each.sign, Clef | Key) else each
            for each in voice.music.changes
        ],
        [replace(each, staff=staff) for each in voice.music.directions],
        voice.music.meters,
    )
    return measures_of(music, voice.lines, end, voices, lost)
