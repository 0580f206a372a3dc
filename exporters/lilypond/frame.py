"""The bars of a score, which every voice and every line of dynamics goes through in step."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm

from ...adapt.multi_bar_rests import multi_bar_rests
from ...piece import ZERO
from ...score import Bar, BarRest, Bracket, Line, Score, Symbol, timed
from ...timing.timeline import bar_lines, is_polymetric
from ..common import cannot_write, resolution
from .bar import Move, closing, commands, lead_in, plain, with_cues
from .beams import beam_counts
from .cues import Cue, Cues, When, merged
from .form import tempos
from .notes import grace_length
from .signs import timing

FINEST_ONSET = 900_000_000  # with larger denominators, LilyPond loses notes
NUMBERED_EVERY = 5  # bars, in a comment


class ScoreFrame:
    """What all lines of a score must agree on: its bars, who prints a tempo, and the room for grace notes."""

    def __init__(self, score: Score) -> None:
        self._staves = score.staves
        self._onsets = [bar_lines(staff.bars) for staff in score.staves]
        self._graces = _graces_at_bar_lines(score, self._onsets)
        self.gathered = multi_bar_rests(score)
        self.tempos = tempos(score, self._onsets)
        self.polymetric = _needs_own_timing(score)
        for staff, onsets in zip(score.staves, self._onsets, strict=True):
            for bar, onset in zip(staff.bars, onsets, strict=False):
                _check_onsets(bar, onset)

    def timing(self, staff: int) -> Cues:
        return {When(index): list(map(Cue, own)) for index, own in timing(self._staves[staff].bars).items()}

    def silence(self, staff: int) -> list[Line]:
        return [(BarRest(bar.length, hidden=True),) for bar in self._staves[staff].bars]

    def silent_bars(self, staff: int, cues: Cues) -> Iterator[str]:
        """A line of nothing but cues. Where each staff keeps its own time, so does such a line."""
        if self.polymetric:
            cues = merged(self.timing(staff), cues)
        return self.bars(staff, self.silence(staff), cues, {})

    def bars(
        self, staff: int, lines: Sequence[Line], cues: Cues, bar_signs: Mapping[int, str], move: Move | None = None
    ) -> Iterator[str]:
        """One line of source to a bar, after one for the commands that open it."""
        bars, counts = self._staves[staff].bars, beam_counts(lines)
        by_bar: dict[int, dict[Fraction, list[Cue]]] = defaultdict(dict)
        for time, own in cues.items():
            by_bar[time.bar][time.at] = own
        index = 0
        while index < len(bars):
            bar, line, own_cues, count = bars[index], lines[index], by_bar.get(index), self.gathered.get(index, 1)
            if own_cues and (opening := commands(own_cues.get(ZERO, ()))):
                yield opening.rstrip()
            text = ""
            if self._graces or move:
                text = lead_in(_first(line), move, self._graces.get(self._onsets[staff][index], ZERO))
            if own_cues or move or isinstance(line[0], BarRest):
                text += _scaled(with_cues(line, counts, own_cues or {}, count, move), bar.scale)
            else:
                text += _scaled(plain(line, counts), bar.scale)
            index += count
            yield text + _bar_end(bars[index - 1], bar_signs.get(index))
        if at_the_end := by_bar.get(index):
            yield closing(at_the_end[ZERO])


def _scaled(text: str, scale: Fraction) -> str:
    if scale == 1:
        return text
    return f"\\scaleDurations {scale.numerator}/{scale.denominator} {{ {text} }}"


def _bar_end(bar: Bar, sign: str | None) -> str:
    text = " |"
    if sign:
        text += f" {sign}"
    if bar.number and bar.number % NUMBERED_EVERY == 0:
        text += f" % {bar.number}"
    return text


def _first(line: Line) -> Symbol | BarRest:
    item = line[0]
    while isinstance(item, Bracket):
        item = item.items[0]
    return item


def _opening_graces(line: Line) -> tuple[Symbol, ...]:
    first = _first(line)
    if isinstance(first, BarRest):
        return ()
    return first.graces


def _graces_at_bar_lines(score: Score, onsets: list[list[Fraction]]) -> dict[Fraction, Fraction]:
    """How long the longest grace notes at each bar line are.

    With `| {D5} 1/4:C5` in one voice, all others need a skip of that length, or signatures are printed twice.
    """
    longest: dict[Fraction, Fraction] = {}
    for staff, own in zip(score.staves, onsets, strict=True):
        for bar, onset in zip(staff.bars, own, strict=False):
            for graces in filter(None, map(_opening_graces, bar.voices)):
                longest[onset] = max(grace_length(graces), longest.get(onset, ZERO))
    return longest


def _needs_own_timing(score: Score) -> bool:
    """Staves share one signature unless told otherwise, so even 3/4 against 6/8 counts as polymeter here."""
    signatures = {tuple(bar.meter.terms for bar in staff.bars) for staff in score.staves}
    return len(signatures) > 1 or is_polymetric(score)


def _check_onsets(bar: Bar, onset: Fraction) -> None:
    if lcm(resolution(bar, "LilyPond") * bar.scale.denominator, onset.denominator) > FINEST_ONSET:
        for line in bar.voices:
            for time in accumulate((length for _, length in timed(line, bar.scale)), initial=onset):
                if time.denominator > FINEST_ONSET:
                    raise cannot_write(bar, f"LilyPond cannot time an onset with the denominator {time.denominator:,}")
