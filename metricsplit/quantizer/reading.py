"""From a Performance to a Piece: find the attacks, place them, end the notes, and report."""

from collections.abc import Sequence
from fractions import Fraction

from ..arrange.drums import FLAM, is_kit, with_flams
from ..errors import MetricsplitError
from ..piece import ZERO
from ..text import limits
from ..timing.notes import TimedNote, is_detached
from ..timing.ornaments import ornamented_onsets
from ..timing.performance import Performance, times_of
from .anchors import frame_for
from .assembling import assembled, mean_tempo, pickup_for
from .attacks import Attack, attacks_of
from .endings import ended
from .guides import OWN_CLOCKS, Guide, guide_for, machine_positions
from .moves import largest_moves, located
from .placing import Placer
from .report import Quantized, Report
from .scale import Scale
from .settings import Settings
from .spreads import join_costs, joined
from .timing import Timing

OPENING_NOTES = 300  # of each part; if these were not timed by a machine, the others need not be tried


def quantized(performance: Performance, settings: Settings) -> Quantized:
    check_note_count(performance)
    frame = performance.frame
    attacks = attacks_of(list(map(_with_played_flams, performance.notes)), settings.chord_window)
    guide = guide_for(performance, [attack.time for attack in attacks])
    scale = Scale(frame.parts[0], settings, is_groove=all(map(is_kit, performance.notes)))
    if notes := _unchanged(performance, guide, scale, settings):
        tempo = guide.tempo
        if guide.beats:
            tempo = mean_tempo(guide, guide.beats, guide.positions)
        return Quantized(assembled(frame, notes, guide, tempo), Report(tempo, guide.source))

    beats = _beats_in_ticks(guide, scale)
    attacks, positions, timing = _placed(attacks, beats, guide, scale, settings)
    times = [float(attack.time) for attack in attacks]
    notes = ended(attacks, positions, frame.parts, timing.through(times, positions), scale)
    tempo = mean_tempo(guide, timing.times, [Fraction(position) / scale.grid.whole for position in timing.positions])
    shift = pickup_for(frame.parts[0], guide, scale.time(positions[0])).shift
    starts = _starts(attacks, [scale.time(position) - shift for position in positions], len(frame.parts))
    piece = assembled(frame_for(performance, starts, guide.source in OWN_CLOCKS), notes, guide, tempo)

    moves = largest_moves(times, positions, beats, scale.grid)
    places = {note: scale.time(positions[note]) - shift for note in moves}
    return Quantized(piece, Report(tempo, guide.source, located(moves, places, times, piece.parts[0])))


def check_note_count(performance: Performance) -> None:
    limits.PERFORMED_NOTES.check(sum(map(len, performance.notes)))
    if not any(performance.notes):
        raise MetricsplitError("there are no notes here", remedy="Give the times at which they start.")


def _with_played_flams(notes: Sequence[TimedNote]) -> Sequence[TimedNote]:
    if not is_kit(notes):
        return notes
    return with_flams(notes, lambda earlier, later: later - earlier < FLAM)


def _unchanged(
    performance: Performance, guide: Guide, scale: Scale, settings: Settings
) -> list[list[TimedNote]] | None:
    """The notes as they are, if a machine timed them and the settings allow them."""
    opening = times_of(notes[:OPENING_NOTES] for notes in performance.notes)
    is_long = any(len(notes) > OPENING_NOTES for notes in performance.notes)
    if settings.swings or (is_long and not machine_positions(guide, opening)):
        return None
    if any(map(is_detached, performance.notes)):
        return None
    exact = machine_positions(guide, times_of(performance.notes))
    if not exact or (settings.restricts and not scale.allows(sorted(exact.values()))):
        return None
    parts = [[note._replace(start=exact[note.start], end=exact[note.end]) for note in own] for own in performance.notes]
    if performance.click and any(map(ornamented_onsets, parts)):
        return None
    return parts


def _starts(attacks: list[Attack], positions: list[Fraction], parts: int) -> list[dict[Fraction, Fraction]]:
    """For each part, the position of each onset by its time."""
    starts: list[dict[Fraction, Fraction]] = [{} for _ in range(parts)]
    for attack, position in zip(attacks, positions, strict=True):
        for part, note in attack.notes:
            starts[part][note.start] = position
    return starts


def _beats_in_ticks(guide: Guide, scale: Scale) -> Timing | None:
    if not guide.beats:
        return None
    return Timing(list(map(float, guide.beats)), list(map(scale.ticks, guide.positions)))


def _pins(attacks: Sequence[Attack], guide: Guide, scale: Scale, settings: Settings) -> dict[int, int]:
    """The positions of the attacks that a sequencer placed, unless the user asks for other beats or values."""
    if guide.source not in OWN_CLOCKS or settings.restricts:
        return {}
    places = {index: attack.sequenced for index, attack in enumerate(attacks)}
    return {index: scale.ticks(at) for index, at in places.items() if at is not None and scale.allows([at])}


def _placed(
    attacks: list[Attack], beats: Timing | None, guide: Guide, scale: Scale, settings: Settings
) -> tuple[list[Attack], list[int], Timing]:
    """The attacks as they are written, their positions, and what the tempo is measured by: the beats, or the notes."""
    times = [float(attack.time) for attack in attacks]
    joins = join_costs(attacks) if settings.chord_window else ()
    placer = Placer(scale.grid, scale.ticks(ZERO), settings.tolerance, joins)
    if beats:
        scale.check_length(beats.position(times[-1]))
        pins = _pins(attacks, guide, scale, settings)
        return *joined(attacks, placer.by_beats(times, beats, pins).positions), beats
    if guide.tempo:
        pace = float(60 / (guide.tempo.per_minute * guide.unit * scale.grid.whole))
    else:
        pace = placer.likely_pace(times)
    scale.check_length((times[-1] - times[0]) / pace)
    attacks, positions = joined(attacks, placer.by_tempo(times, pace).positions)
    times = [float(attack.time) for attack in attacks]
    if len(times) == 1:
        return attacks, positions, Timing([times[0], times[0] + 1], [positions[0], positions[0] + 1 / pace])
    return attacks, positions, Timing(times, positions)
