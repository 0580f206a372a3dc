"""Where LilyPond must be told the beams of a stem, because by itself it would draw others than the Score's."""

from collections.abc import Iterable, Iterator

from ...score import BARE_STEM, Bracket, Line, Symbol, symbols

THIRTY_SECOND_LOG = 5


def beam_counts(lines: Iterable[Line]) -> Iterator[str]:
    """For each symbol of a voice: the command that sets its beams, or nothing. A group may cross bar lines."""
    group: list[Symbol] = []
    open_beams = 0
    for line in lines:
        has_tuplets = Bracket in map(type, line)
        for symbol in symbols(line):
            group.append(symbol)
            if symbol.stem != BARE_STEM:
                open_beams = symbol.stem.right_beams
            if open_beams:
                continue
            if len(group) == 1 and not any(symbol.stem[1:]):  # the usual case: flags at most
                yield ""
            else:
                yield from _group_counts(group, has_tuplets)
            group = []


def _group_counts(group: list[Symbol], has_tuplets: bool) -> Iterator[str]:
    """In a group with a rest, as in `[16 r16 8]`, every stem is told its beams."""
    has_rests = len(group) > 1 and any(symbol.rest for symbol in group)
    open_beams = 0
    for before, symbol, after in zip([None, *group], group, [*group[1:], None], strict=False):
        stem = symbol.stem
        left, right = stem.left, stem.right
        if not left and not right:
            yield _passing_over(symbol, open_beams)
            continue
        open_beams = stem.right_beams
        if (
            not has_rests
            and _shares_all_beams(symbol, before, stem.left_beams)
            and _shares_all_beams(symbol, after, stem.right_beams)
            and _beamlets_point_inwards(symbol, before, after)
            and not _attracts_beamlets(symbol, has_tuplets)
        ):
            yield ""
        else:
            yield f"\\msBeams {left} {right} "


def _passing_over(rest: Symbol, open_beams: int) -> str:
    """The beams that reach a rest go on over it: two in `[16 r16 16]`."""
    if open_beams and not rest.hidden:
        return f"\\msBeams {open_beams} {open_beams} "
    return ""


def _shares_all_beams(symbol: Symbol, neighbour: Symbol | None, beams: int) -> bool:
    """LilyPond joins neighbours by all the beams that both have: it would not thin `[16 16 16 16]` in the middle."""
    return neighbour is None or beams == min(symbol.log, neighbour.log) - 2


def _beamlets_point_inwards(symbol: Symbol, before: Symbol | None, after: Symbol | None) -> bool:
    """LilyPond is sure to agree only at a group's ends, as in `[8. 16]` and `[16 8.]`, and not in `[8 16 8.]`."""
    closes_group = before is not None and after is None
    opens_group = before is None and after is not None
    if symbol.stem.left_beamlets and not closes_group:
        return False
    return opens_group or not symbol.stem.right_beamlets


def _attracts_beamlets(symbol: Symbol, has_tuplets: bool) -> bool:
    """Between unequal neighbours, LilyPond 2.25 adds beamlets in tuplets and to short values: `3:2{ [8 16 16 8] }`."""
    if not has_tuplets and symbol.log < THIRTY_SECOND_LOG:
        return False
    left, right = symbol.stem.left_beams, symbol.stem.right_beams
    return left > 0 and right > 0 and left != right
