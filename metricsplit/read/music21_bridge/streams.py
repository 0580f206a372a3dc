"""A whole music21 stream as a Piece."""

from dataclasses import replace
from typing import Any

from music21 import layout, spanner, stream

from ...arrange.voices import filled
from ...errors import MetricsplitError, warn
from ...piece import Piece, Tempo
from .marks import kind
from .staves import StaffReader


def piece_from(score: Any) -> Piece:
    lost: set[str] = set()
    if not isinstance(score, stream.Stream):
        raise MetricsplitError("this is not a music21 stream", remedy="Pass a Score, a Part or a Stream.")
    if isinstance(score, stream.Opus) and score.scores:
        lost |= {"tunes after the first"} if len(score.scores) > 1 else set()
        score = score.scores[0]
    slurs = _slur_ends(score, lost)
    staves = [StaffReader(staff, slurs, lost) for staff in list(score.getElementsByClass(stream.Part)) or [score]]
    if not any(staff.end for staff in staves):
        raise MetricsplitError("this score has no notes or rests", remedy="Check that the file is complete.")
    tempos = {each.at: each for staff in staves for each in staff.part.changes if isinstance(each.sign, Tempo)}
    parts = []
    for staff in staves:
        changes = [*(each for each in staff.part.changes if not isinstance(each.sign, Tempo)), *tempos.values()]
        parts.append(replace(staff.part, changes=tuple(sorted(changes, key=lambda change: change.at))))
        tempos = {}
    about = score.metadata
    title = " ".join(str(about.bestTitle or "").split()) if about else ""
    lost |= {"credits"} if about and (about.composer or about.lyricist or about.copyright) else set()
    # A last bar that makes up for the pickup stays short.
    frame = Piece(tuple(parts), title, settings=(("pad_last_bar", "false"),) * bool(parts[0].pickup))
    piece = filled(frame, [staff.notes for staff in staves], max(staff.end for staff in staves))
    kept = sum(event.payload.slur_start for part in piece.parts for voice in part.voices for event in voice.events)
    lost |= {"some slurs"} if kept < len(slurs[0]) else set()
    if lost:
        warn(f"not carried over: {', '.join(sorted(lost))}")
    return piece


def _slur_ends(score: Any, lost: set[str]) -> tuple[set[int], set[int]]:
    starts, stops = set(), set()
    for each in score.recurse().getElementsByClass(spanner.Spanner):
        if isinstance(each, spanner.Slur) and len(each) > 1:
            starts.add(id(each.getFirst()))
            stops.add(id(each.getLast()))
        elif not isinstance(each, layout.StaffGroup | spanner.MultiMeasureRest):
            lost.add(kind(each))
    return starts, stops
