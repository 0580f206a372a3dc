"""What to print in one voice of one bar. It depends on the figures alone, so equal bars share one result.

Only what is wrong is written anew: the shortest passage around a fault that the style's spelling can replace, and
then the beams that touch it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..errors import MetricsplitError
from ..style import Style
from .beam_faults import beam_faults
from .figures import ALTERNATION, KEPT_WITH_BEAMS, UNSEEN, BarFrame, Figure, Figures, beamed_onsets, depths, is_duplet
from .spelling import beams_in_style, in_style
from .value_faults import ILLEGIBLE, value_faults

OTHER_VALUES = "the style has other values"
OTHER_BEAMS = "the style has other beams"


class Mending(NamedTuple):
    figures: tuple[Figure, ...]
    faults: tuple[str, ...] = ()  # those that are mended; if there are none, the figures are the old ones
    obstacles: tuple[str, ...] = ()  # why others are not


class _Passage(NamedTuple):
    """The same time in both spellings. No tie that could be joined, and no bracket, leaves it in either."""

    old: Figures
    new: Figures

    @property
    def differs(self) -> bool:
        return len(self.old) != len(self.new) or not all(map(Figure.looks_like, self.old, self.new))

    @property
    def kept(self) -> str:
        """A hidden rest is only written anew for the sake of a tuplet that it shares with what is printed."""
        if all(figure.hidden for figure in self.old):
            return UNSEEN
        return next((figure.kept for figure in self.old if figure.kept), "")

    def faults(self, frame: BarFrame, rests: set[int]) -> list[str]:
        if not self.differs or all(figure.hidden or figure.kept == ALTERNATION for figure in self.old):
            return []
        return value_faults(self.old, self.new, frame, rests)


@lru_cache(maxsize=8192)
def mend(figures: tuple[Figure, ...], frame: BarFrame, style: Style, everything: bool) -> Mending:
    if all(figure.hidden or figure.bar_rest for figure in figures):
        return Mending(figures)
    if not everything and not _has_duplets(figures):
        style = _without_duplets(style)
    try:
        return _mended(figures, frame, style, everything)
    except MetricsplitError as error:
        return Mending(figures, obstacles=(error.problem,))


def _has_duplets(figures: Figures) -> bool:
    """In a bracket, or as equal dotted notes that fill the bar: `8. 8. 8. 8.` in 3/4."""
    pulse = figures[0].duration
    is_dotted_pulse = all(each.dots and each.duration == pulse and not (each.rest or each.joins) for each in figures)
    return is_dotted_pulse or any(map(is_duplet, {figure.ratio for figure in figures}))


@lru_cache(maxsize=16)
def _without_duplets(style: Style) -> Style:
    """Dots and ties can write whatever a duplet can, so to bring one in mends nothing: `r8 r16 8.` in 6/8."""
    return replace(style, convenience_brackets=False)


def _mended(figures: Figures, frame: BarFrame, style: Style, everything: bool) -> Mending:
    faults: list[str] = []
    obstacles: list[str] = []
    chosen: list[Figure] = []
    held: list[Figure] = []  # what stays with its beams; in `chosen`, rests stand in for it
    old_beams, rests = beamed_onsets(figures), {figure.onset for figure in figures if figure.rest}
    for block in _blocks(_passages(figures, in_style(figures, frame, style)), old_beams):
        judged = [(passage, passage.faults(frame, rests)) for passage in block]
        hold = _reason_to_hold(judged)
        for passage, found in judged:
            is_excused = passage.kept in (UNSEEN, ALTERNATION) and ILLEGIBLE.issuperset(found)
            if found and (hold or passage.kept) and not is_excused:
                obstacles.append(hold or passage.kept)
            if hold:
                held += passage.old
                chosen += [figure._replace(rest=True, is_new=False, kept=UNSEEN) for figure in passage.new]
            elif not passage.kept and (found or (everything and passage.differs)):
                faults += found or [OTHER_VALUES]
                chosen += passage.new
            else:
                chosen += passage.old
    beamed, found = _beamed(chosen, old_beams, frame, style, everything)
    result = sorted([*held, *(figure for figure in beamed if figure.kept != UNSEEN)], key=lambda figure: figure.onset)
    return Mending(tuple(result), tuple(dict.fromkeys(faults + found)), tuple(dict.fromkeys(obstacles)))


def _reason_to_hold(judged: list[tuple[_Passage, list[str]]]) -> str:
    """Why a block must keep its beams too: they are special, or it keeps values that do not tell its rhythm."""
    for passage, found in judged:
        for reason in (passage.kept, *(figure.kept for figure in passage.old)):
            if reason in KEPT_WITH_BEAMS:
                return reason
        if passage.kept and not ILLEGIBLE.isdisjoint(found):
            return passage.kept
    return ""


def _passages(old: Figures, new: Figures) -> Iterator[_Passage]:
    ours, theirs = _free_starts(new), _free_starts(old)
    starts = [(index, ours[onset]) for onset, index in theirs.items() if onset in ours]
    for (old_start, new_start), (old_end, new_end) in pairwise([*starts, (len(old), len(new))]):
        yield _Passage(old[old_start:old_end], new[new_start:new_end])


def _free_starts(figures: Figures) -> dict[int, int]:
    """By their onsets, the indices of the figures that start a chain and that no bracket reaches."""
    pairs = enumerate(zip(figures, depths(figures), strict=True))
    return {figure.onset: index for index, (figure, depth) in pairs if not (depth or figure.joins)}


def _blocks(passages: Iterator[_Passage], beamed: set[int]) -> list[list[_Passage]]:
    """The passages that beams hold together."""
    blocks: list[list[_Passage]] = []
    for passage in passages:
        if passage.old[0].onset in beamed:
            blocks[-1].append(passage)
        else:
            blocks.append([passage])
    return blocks


def _beamed(
    figures: Figures, old_beams: set[int], frame: BarFrame, style: Style, everything: bool
) -> tuple[list[Figure], list[str]]:
    """The figures with the style's beams wherever theirs are wrong or their values new, and what was wrong."""
    edges = {time for figure in figures if figure.kept == UNSEEN for time in (figure.onset, figure.end)}
    ours = _with_our_beams(figures, frame, style, edges)
    if all(our.beams == figure.beams for our, figure in zip(ours, figures, strict=True)) and not everything:
        return list(figures), []
    wrong = dict(beam_faults(figures, beamed_onsets(ours), frame))
    if wished := {figure.onset for figure in figures if figure.parts_beam}:
        ours = _with_our_beams(figures, frame, style, edges | wished)
    result: list[Figure] = []
    faults: list[str] = []
    for island in _islands(figures, old_beams | beamed_onsets(ours)):
        old, new = figures[island], ours[island]
        found = [wrong[figure.onset] for figure in old if figure.onset in wrong]
        if any(figure.is_new for figure in old):
            result += new
        elif (found or everything) and list(old) != new:
            faults += found or [OTHER_BEAMS]
            result += new
        else:
            result += old
    return result, faults


def _with_our_beams(figures: Figures, frame: BarFrame, style: Style, breaks: set[int]) -> list[Figure]:
    pairs = zip(figures, beams_in_style(figures, frame, style, breaks), strict=True)
    return [figure if figure.beams == beams else figure._replace(beams=beams) for figure, beams in pairs]


def _islands(figures: Figures, beamed: set[int]) -> list[slice]:
    """The runs of figures that old or new beams hold together."""
    starts = [index for index, figure in enumerate(figures) if not index or figure.onset not in beamed]
    return [slice(start, end) for start, end in pairwise([*starts, len(figures)])]
