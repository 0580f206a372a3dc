"""MIDI files: a Piece if a program made the times, and a Performance if a player did.

events.py parses the bytes; tracks.py and channels.py read what they say; players.py gathers them into parts. frame.py
and tempos.py give the signs, notes.py and lyrics.py the notes, and ticks.py tells whether their times are exact.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from ...arrange.drums import FLAM, with_flams
from ...arrange.lengths import with_ends
from ...arrange.voices import filled
from ...errors import MetricsplitError, warn
from ...piece import ZERO, Piece
from ...timing.notes import TimedNote, is_detached
from ...timing.ornaments import ornamented_onsets
from ...timing.performance import Performance
from ..measured import TO_QUANTIZE, warn_of_gaps
from ..options import ReadOptions, with_options
from .events import read_tracks
from .frame import frame_of, of_all
from .lyrics import sung_presses
from .notes import notes_in_ticks, unwritten, with_pedal_marks
from .players import Player, players_of
from .tempos import TempoMap
from .ticks import FINEST_STEPS, exact_times, is_usual_resolution
from .tracks import Track, has_karaoke_text, read_track

PEDAL_LAG = Fraction(3, 20)  # seconds by which a pianist's foot may follow the hands


def read_midi(data: bytes, options: ReadOptions) -> Piece | Performance:
    quarter, events = read_tracks(data)
    is_karaoke = has_karaoke_text(events)
    tracks = [read_track(each, is_karaoke) for each in events]
    players = players_of(tracks)
    if not players:
        raise MetricsplitError("this MIDI file has no notes", remedy="Export it again with its tracks.")
    frame = with_options(frame_of(tracks, players, quarter), options)
    clock = TempoMap(of_all(track.tempos for track in tracks), quarter)
    notes = _notes(tracks, players, clock)
    _warn_of_the_rest(tracks, players)

    exact = None if options.performed and options.tempo else _exact_notes(notes, quarter)
    detached = exact and any(map(is_detached, exact))
    ornamented = exact and is_usual_resolution(quarter) and any(map(ornamented_onsets, exact))
    if options.performed and (detached or ornamented or not exact or _has_drum_hits(players, quarter)):
        if exact:
            notes = list(map(_with_places, notes, exact))
        return _performance(frame, players, notes, clock, with_beats=not options.tempo)
    if not exact:
        raise _not_exact(notes, quarter)
    if detached:
        warn_of_gaps()
    elif ornamented:
        remedy = "`metricsplit quantize` makes them plain."
        warn("some notes look like ornaments that were played out, and are written as they sound", remedy=remedy)
    return filled(frame, list(map(with_ends, frame.parts, exact)), _marked_end(tracks, frame, quarter))


def _notes(tracks: Sequence[Track], players: Sequence[Player], clock: TempoMap) -> list[list[TimedNote]]:
    """Of each part, in ticks."""
    sung = sung_presses(tracks, players, clock.quarter)
    parts = []
    for player in players:
        notes = notes_in_ticks(player, sung)
        if player.is_kit:
            notes = with_flams(notes, partial(_is_flam, clock))
        elif not player.is_percussion:
            pedal = player.controls[player.presses[0].channel].pedal
            notes = with_pedal_marks(notes, pedal, reach=PEDAL_LAG * clock.quarter / clock.seconds(clock.quarter))
        parts.append(notes)
    return parts


def _is_flam(clock: TempoMap, earlier: Fraction, later: Fraction) -> bool:
    """Strokes a 32nd apart are notes of their own, however fast the tempo."""
    return 8 * (later - earlier) < clock.quarter and clock.seconds(int(later)) - clock.seconds(int(earlier)) < FLAM


def _warn_of_the_rest(tracks: Sequence[Track], players: Sequence[Player]) -> None:
    names = {name for track in tracks for name in track.left_out}
    names.update(name for player in players for name in unwritten(player))
    if names:
        warn(f"left out: {', '.join(sorted(names))}")


def _retimed(notes: Sequence[TimedNote], time: Callable[[int], Fraction]) -> list[TimedNote]:
    return [note._replace(start=time(int(note.start)), end=time(int(note.end))) for note in notes]


def _exact_notes(parts: Sequence[Sequence[TimedNote]], quarter: int) -> list[list[TimedNote]] | None:
    exact = []
    for notes in parts:
        times = exact_times({int(note.start) for note in notes}, {int(note.end) for note in notes}, quarter)
        if times is None:
            return None
        exact.append(_retimed(notes, times.__getitem__))
    return exact


def _with_places(notes: Sequence[TimedNote], exact: Sequence[TimedNote]) -> list[TimedNote]:
    """Mending the ornaments and releases is no reason to move the other onsets."""
    loose = ornamented_onsets(exact)
    placed = []
    for note, written in zip(notes, exact, strict=True):
        if written.start not in loose:
            note = note._replace(sequenced=written.start)
        placed.append(note)
    return placed


def _not_exact(parts: Sequence[Sequence[TimedNote]], quarter: int) -> MetricsplitError:
    starts = [note.start / quarter for notes in parts for note in notes]  # in quarters
    if all(start.denominator <= FINEST_STEPS for start in starts):
        return MetricsplitError("these notes start in time, but their lengths fit no exact rhythm", remedy=TO_QUANTIZE)
    return MetricsplitError("these notes were played, not written: they fit no exact rhythm", remedy=TO_QUANTIZE)


def _marked_end(tracks: Sequence[Track], frame: Piece, quarter: int) -> Fraction:
    """Tracks that all end together, on a 32nd, mark the end of the piece."""
    end = Fraction(tracks[0].end, 4 * quarter)
    if len({track.end for track in tracks}) == 1 and ((end - frame.parts[0].pickup) * 32).denominator == 1:
        return end
    return ZERO


def _has_drum_hits(players: Sequence[Player], quarter: int) -> bool:
    """A drum machine gives every hit of a single drum the same short length, which says nothing."""
    drummers = [player for player in players if player.is_percussion and not player.is_kit]
    lengths = [{press.end - press.start for press in player.presses} for player in drummers]
    return any(len(each) == 1 and 4 * max(each) < quarter for each in lengths)


def _performance(
    frame: Piece, players: Sequence[Player], parts: Sequence[Sequence[TimedNote]], clock: TempoMap, with_beats: bool
) -> Performance:
    played = []
    for player, notes in zip(players, parts, strict=True):
        if player.is_percussion:
            notes = [note._replace(end=note.start) for note in notes]
        played.append(tuple(_retimed(notes, clock.seconds)))
    if not with_beats:
        return Performance(frame, tuple(played))
    marks = [*clock.ticks, clock.ticks[-1] + clock.quarter]
    positions = tuple(Fraction(tick, 4 * clock.quarter) for tick in marks)
    return Performance(frame, tuple(played), tuple(map(clock.seconds, marks)), positions, click=True)
