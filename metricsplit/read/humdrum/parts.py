"""From spines to parts. The spine on the right is the highest on the page."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from ...music.pitch import Clef, Key
from ...piece import ZERO, Credits, Tempo
from ...text import limits
from ..transcript.model import Lost, TranscribedPart, Transcript
from ..transcript.running import Running, measures_of
from .records import KernContents
from .spines import KernStaff

_TITLE = "OTL"
_CREDITS = {"subtitle": "OPR", "composer": "COM", "lyricist": "LYR", "arranger": "LAR", "copyright": "YEC"}


def transcript_of(contents: KernContents, lost: Lost) -> Transcript:
    tracks = contents.tracks[::-1]
    end = max((each.onset + each.duration for track in tracks for each in track.music.entries), default=ZERO)
    tracks[0].music.directions += contents.form
    _lift_tempos(tracks)
    players = [list(own) for _, own in groupby(tracks, key=_player)]
    parts = [_part(own, contents, end, len(players), lost) for own in players]
    references = {code: ", ".join(texts.values()) for code, texts in contents.references.items()}
    if references.keys() - {_TITLE, *_CREDITS.values()}:
        lost.add("remarks on the piece and its source")
    credits = Credits(**{name: references.get(code, "") for name, code in _CREDITS.items()})
    return Transcript(parts, references.get(_TITLE, ""), credits)


def _lift_tempos(tracks: Sequence[KernStaff]) -> None:
    """They stand above the top staff, whichever spine has them."""
    for track in tracks[1:]:
        tracks[0].music.changes += [each for each in track.music.changes if isinstance(each.sign, Tempo)]
        track.music.changes = [each for each in track.music.changes if not isinstance(each.sign, Tempo)]


def _player(track: KernStaff) -> object:
    """Neighbours are one part if they name the same part or staff, or the same instrument of several staves."""
    if track.part:
        return track.part
    if len(track.instrument.clefs) > 1:
        return track.instrument
    return track.staff or track


def _part(
    tracks: Sequence[KernStaff], contents: KernContents, end: Fraction, parts: int, lost: Lost
) -> TranscribedPart:
    staves = list(dict.fromkeys(track.staff or track for track in tracks))
    music = Running()
    for index, track in enumerate(tracks):
        staff, own = staves.index(track.staff or track), track.music
        if index:
            first = index * limits.SPINES.most
            own.entries = [each._replace(voice=str(first + int(each.voice)), staff=staff) for each in own.entries]
        music.entries += own.entries
        music.changes += [
            replace(each, staff=staff or None) if isinstance(each.sign, Clef | Key) else each for each in own.changes
        ]
        music.directions += [replace(each, staff=staff) for each in own.directions]
        music.meters = own.meters | music.meters
    music.meters = music.meters or next((track.music.meters for track in contents.tracks if track.music.meters), {})
    top = tracks[0]
    return TranscribedPart(
        measures_of(music, contents.lines, end, parts, lost),
        next((track.name for track in tracks if track.name), top.instrument.name.partition(" in ")[0].capitalize()),
        next((track.short for track in tracks if track.short), ""),
        top.instrument._replace(transposition=top.transposition),
        staves=len(staves),
    )
