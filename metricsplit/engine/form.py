"""Repeats, endings, double bars and rehearsal marks. Whichever part gives them, they hold for all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import MetricsplitError
from ..music.marks import BAR_SIGNS, FORM, Mark
from ..piece import Direction, Piece
from ..timing.bars import BarSpan, common_time
from .directions import in_time_order

MUST_AGREE = {"repeat": "repeat sign", "ending": "ending"}


def common_form(piece: Piece, spans: Sequence[Sequence[BarSpan]]) -> list[Direction]:
    """The form of all parts together, on the common time line, with a stop for each ending."""
    stated = [
        [replace(each, at=common_time(own, each.at), staff=0) for each in part.directions if each.mark.family in FORM]
        for part, own in zip(piece.parts, spans, strict=True)
    ]
    for family in MUST_AGREE:
        _check_agreement(piece, stated, family)
    form = sorted({each for own in stated for each in own}, key=in_time_order)
    return sorted({*form, *_ending_stops(form)}, key=in_time_order)


def _check_agreement(piece: Piece, stated: Sequence[Sequence[Direction]], family: str) -> None:
    """A part may leave all its repeat signs to another, but not some of them."""
    signs = [{each for each in own if each.mark.family == family and each.mark.kind != "ending_stop"} for own in stated]
    everywhere = set().union(*signs)
    for number, (part, own) in enumerate(zip(piece.parts, signs, strict=True), 1):
        if own and own != everywhere:
            missing = min(everywhere - own, key=in_time_order)
            problem = f"this {MUST_AGREE[family]} is not in {part.name or f'part {number}'}, which has others"
            remedy = "Form holds for all parts. Give it in one of them, or the same in each."
            raise MetricsplitError(problem, missing.place, remedy)


def _ending_stops(form: Sequence[Direction]) -> Iterator[Direction]:
    """An ending lasts until the next bar sign: `ending: 1` … `:|` `ending: 2` … `||`."""
    ending = None
    for sign in (each for each in form if each.mark.family in BAR_SIGNS):
        if ending and sign.at > ending.at:
            yield Direction(sign.at, Mark("ending_stop"))
            ending = None
        if sign.mark.kind == "ending":
            if ending:
                raise MetricsplitError("two endings start together", sign.place, "Number them as one: 'ending: 1, 2'.")
            ending = sign
    if ending:
        raise MetricsplitError("this ending never closes", ending.place, "Put ':|', '||' or '|.' after its last note.")
