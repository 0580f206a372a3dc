"""Pictures.

It takes Scores, decides which program draws each, and gives a picture or an error for each. LilyPond draws PDF and
PNG; Verovio draws SVG, unless the score has something that it gets wrong.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...errors import MetricsplitError, warn
from ...exporting import Exporter, Sketch
from ...score import Score
from . import with_lilypond, with_verovio

Picture = str | bytes | MetricsplitError


def _svgs(scores: Sequence[Score]) -> list[Picture]:
    faults = [with_verovio.fault(score) for score in scores]
    hard = [index for index, fault in enumerate(faults) if fault and with_lilypond.executable()]
    drawn = dict(zip(hard, with_lilypond.draw([scores[index] for index in hard], "svg"), strict=True))
    for index, score in enumerate(scores):
        if index not in drawn:
            drawn[index] = _svg(score, faults[index])
    return [drawn[index] for index in range(len(scores))]


def _svg(score: Score, fault: str) -> Picture:
    if fault:
        warn(f"without LilyPond, {fault} can only be drawn in a simplified form", remedy=with_lilypond.HOW_TO_GET)
    try:
        return with_verovio.draw(score)
    except MetricsplitError as error:
        return error


def _sketch(score: Score, width: int) -> Sketch:
    return Sketch(with_verovio.draw(score, width), with_verovio.fault(score))


def _exporter(suffix: str, write_many: Callable[[Sequence[Score]], Sequence[Picture]]) -> Exporter:
    def write(score: Score) -> str | bytes:
        [picture] = write_many([score])
        if isinstance(picture, MetricsplitError):
            raise picture
        return picture

    return Exporter((suffix,), write, write_many)


SVG = replace(_exporter(".svg", _svgs), sketch=_sketch)
PDF = _exporter(".pdf", partial(with_lilypond.draw, format="pdf"))
PNG = _exporter(".png", partial(with_lilypond.draw, format="png"))
