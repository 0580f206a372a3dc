"""From a Performance to a Piece: find the attacks, place them, end the notes, and report."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..arrange.lengths import with_ends
from ..arrange.voices import filled
from ..errors import MetricsplitError
from ..piece import ZERO, Change, Piece, PiecePart, Tempo
from ..text import limits
from ..timing.notes import TimedNote, is_detached
from ..timing.performance import Performance
from .attacks import Attack, attacks_of
from .grid import Grid
from .guides import Guide, guide_for, machine_positions, pickup_from
from .moves import largest_moves, located
from .placing import Placer
from .releases import Timing, release
from .report import Quantized, Report
from .scale import Scale
from .settings import Settings

TOGETHER = Fraction(3, 4)  # of a chord's longest note; notes held this long end with it


def quantized(performance: Performance, settings: Settings) -> Quantized:
    limits.PERFORMED_NOTES.check(sum(map(len, performance.notes)))
    attacks = attacks_of(performance.notes, settings.chord_window)
    if not attacks:
        raise MetricsplitError("there are no notes here", remedy="Give the times at which they start.")
    guide = guide_for(performance, [attack.time for attack in attacks])
    scale = Scale(performance.frame.parts[0], settings)
    if notes := _unchanged(performance, guide, scale, settings):
        tempo = _tempo(guide, guide.beats, guide.positions) if guide.beats else guide.tempo
        return Quantized(_piece(performance.frame, notes, guide, tempo), Report(tempo, guide.source))
    times = [float(attack.time) for attack in attacks]
    positions, timing = _placed(times, guide, scale, settings)
    notes = _ended(attacks, positions, len(performance.notes), timing.through(times, positions), scale)
    tempo = _tempo(guide, timing.times, [Fraction(position) / scale.grid.whole for position in timing.positions])
    piece = _piece(performance.frame, notes, guide, tempo)
    shift = pickup_from(performance.frame.parts[0], scale.time(positions[0]))[1] if guide.loose_start else ZERO
    moves = largest_moves(times, positions, timing, bool(guide.beats), scale.grid)
    places = {note: scale.time(positions[note]) - shift for note in moves}
    return Quantized(piece, Report(tempo, guide.source, located(moves, places, times, piece.parts[0])))


def _unchanged(
    performance: Performance, guide: Guide, scale: Scale, settings: Settings
) -> list[list[TimedNote]] | None:
    """The notes as they are, if a machine timed them and the settings allow them."""
    times = sorted({time for notes in performance.notes for note in notes for time in note[:2]})
    if settings.swing != 0.5 or any(map(is_detached, performance.notes)):
        return None
    exact = machine_positions(guide, times)
    if not exact or (settings.restricts and not scale.allows(sorted(exact.values()))):
        return None
    return [[note._replace(start=exact[note.start], end=exact[note.end]) for note in own] for own in performance.notes]


def _placed(times: list[float], guide: Guide, scale: Scale, settings: Settings) -> tuple[list[int], Timing]:
    grid = scale.grid
    placer = Placer(grid, scale.ticks(ZERO), settings.tolerance)
    if guide.beats:
        timing = Timing(list(map(float, guide.beats)), list(map(scale.ticks, guide.positions)))
        _check_length(timing.position(times[-1]), grid)
        return placer.by_beats(times, *timing), timing
    pace = float(60 / (guide.tempo.per_minute * guide.unit * grid.whole)) if guide.tempo else placer.likely_pace(times)
    _check_length((times[-1] - times[0]) / pace, grid)
    positions = placer.by_tempo(times, pace)[1]
    if len(times) == 1:
        return positions, Timing([times[0], times[0] + 1], [positions[0], positions[0] + 1 / pace])
    return positions, Timing(times, positions)


def _check_length(ticks: float, grid: Grid) -> None:
    limits.BARS.check(ticks / grid.whole, remedy="Check the unit of the times, and the tempo.")


def _ended(
    attacks: Sequence[Attack], positions: list[int], parts: int, timing: Timing, scale: Scale
) -> list[list[TimedNote]]:
    onsets: dict[tuple[int, int | None], list[int]] = {}
    for attack, position in zip(attacks, positions, strict=True):
        for line in {(part, note.line) for part, note in attack.notes}:
            onsets.setdefault(line, []).append(position)
    notes: list[list[TimedNote]] = [[] for _ in range(parts)]
    for attack, position in zip(attacks, positions, strict=True):
        longest: dict[tuple[int, int | None], tuple[Fraction, int]] = {}  # of a chord: how long it is held, and its end
        for part, note in sorted(attack.notes, key=lambda each: -each[1].end):
            end, own = position, onsets[part, note.line]
            if note.end > note.start:
                _check_length(timing.position(float(note.end)), scale.grid)
                end = release(position, float(note.end), own, timing, scale.grid)
                held, shared = longest.get((part, note.line), (None, end))
                if held and (
                    note.end - note.start > TOGETHER * held or bisect_left(own, end) == bisect_left(own, shared)
                ):
                    end = shared
                else:
                    longest[part, note.line] = note.end - note.start, end
            notes[part].append(note._replace(start=scale.time(position), end=scale.time(end)))
    return notes


def _tempo(guide: Guide, times: Sequence[float | Fraction], positions: Sequence[Fraction]) -> Tempo:
    per_minute = 60 * (positions[-1] - positions[0]) / guide.unit / Fraction(times[-1] - times[0])
    if guide.tempo and abs(per_minute - guide.tempo.per_minute) < 0.5:
        return guide.tempo
    return Tempo(guide.unit, Fraction(max(1, round(per_minute))))


def _piece(frame: Piece, notes: list[list[TimedNote]], guide: Guide, tempo: Tempo | None) -> Piece:
    parts, first = list(frame.parts), min(note.start for own in notes for note in own)
    if guide.loose_start:
        pickup, shift = pickup_from(parts[0], first)
        parts = [replace(part, pickup=pickup) for part in parts]
        notes = [[note._replace(start=note.start - shift, end=note.end - shift) for note in own] for own in notes]
    if tempo and guide.source not in ("click", "written"):
        for index, part in enumerate(parts):
            signs = [change for change in part.changes if not isinstance(change.sign, Tempo)]
            parts[index] = replace(part, changes=(*[Change(ZERO, tempo)] * (index == 0), *signs))
    ended = [_by_line(part, own) for part, own in zip(parts, notes, strict=True)]
    return filled(replace(frame, parts=tuple(parts)), ended)


def _by_line(part: PiecePart, notes: Sequence[TimedNote]) -> list[TimedNote]:
    lines = dict.fromkeys(note.line for note in notes)
    return [ended for line in lines for ended in with_ends(part, [note for note in notes if note.line == line])]
