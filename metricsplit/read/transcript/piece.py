"""From a Transcript to a Piece that the engine takes."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from ...arrange.bars import with_bars
from ...errors import MetricsplitError, warn
from ...music.marks import FORM
from ...piece import ZERO, Change, Direction, Piece, PiecePart
from ...text import limits
from .form import one_form
from .lines import with_tidy_lines
from .measures import Barring, barrings
from .model import Lost, TranscribedPart, Transcript
from .notes import Ticks, placed
from .rests import voices_of
from .signs import clefs_and_keys, in_piece, put_dynamics_on_notes, tempos
from .slurs import pair_slurs
from .ties import join_ties
from .voices import lanes_of


def piece_of(transcript: Transcript, lost: Lost) -> Piece:
    """`lost` is what the reader has left out. One warning names that, and whatever else has no place in a Piece."""
    parts = transcript.parts
    if not any(measure.entries for part in parts for measure in part.measures):
        raise MetricsplitError("this score has no notes or rests", remedy="Check that the file is complete.")
    limits.PARTS.check(sum(map(_staves, parts)))
    barred = list(zip(parts, barrings(parts), strict=True))
    changes = [in_piece([each.changes for each in part.measures], part.measures, own.starts) for part, own in barred]
    directions = [
        in_piece([each.directions for each in part.measures], part.measures, own.starts) for part, own in barred
    ]
    end = max(own.starts[-1] for _, own in barred)
    form = one_form([[each for each in own if each.mark.family in FORM] for own in directions], end, lost)
    finished = []
    for index, ((part, barring), own_tempos) in enumerate(zip(barred, tempos(changes, lost), strict=True)):
        signs = [*clefs_and_keys(changes[index], part, _staves(part)), *own_tempos]
        others = [each for each in directions[index] if each.mark.family not in FORM]
        finished.append(_part(part, barring, signs, others, lost))
    finished[0] = replace(finished[0], directions=_in_order([*finished[0].directions, *form]))
    if lost:
        warn(f"not carried over: {', '.join(sorted(lost))}")
    return Piece(tuple(finished), transcript.title, credits=transcript.credits)


def _staves(part: TranscribedPart) -> int:
    named = {entry.staff for measure in part.measures for entry in measure.entries}
    return max(part.staves, 1 + max(named, default=0))


def _part(
    part: TranscribedPart, barring: Barring, changes: Sequence[Change], directions: Sequence[Direction], lost: Lost
) -> PiecePart:
    staves, ticks = _staves(part), Ticks(part.measures, barring.starts)
    lanes = lanes_of(placed(part.measures, list(map(ticks.of, barring.starts)), ticks), staves, lost)
    limits.BARS.check(len(lanes) * len(barring.bars))
    pair_slurs(lanes, lost)
    join_ties(lanes, lost)
    on_its_staves = [each if each.staff < staves else replace(each, staff=staves - 1) for each in directions]
    tidy = put_dynamics_on_notes(list(dict.fromkeys(with_tidy_lines(on_its_staves, lost))), lanes, ticks)
    lines: list[Fraction] = list(accumulate((bar.length for bar in barring.bars), initial=ZERO))
    finished = PiecePart(
        voices_of(lanes, list(map(ticks.of, lines)), ticks),
        part.name,
        changes=tuple(sorted(changes, key=lambda each: each.at)),
        directions=_in_order(tidy),
        short=part.short,
        instrument=part.instrument,
        group=part.group,
    )
    return with_bars(finished, barring.bars)


def _in_order(directions: Sequence[Direction]) -> tuple[Direction, ...]:
    return tuple(sorted(directions, key=lambda each: (each.at, not each.mark.closes)))
