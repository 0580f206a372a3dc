"""What a music21 Score says of its parts from outside them: where each starts, and signs and notes beside them."""

from collections.abc import Sequence
from copy import deepcopy
from fractions import Fraction
from typing import Any, NamedTuple

from music21 import key, meter, note, spanner, stream, text

from .signs import wholes

_FOR_EVERY_STAFF = (meter.TimeSignature, key.KeySignature)


class Surroundings(NamedTuple):
    start: Fraction  # of the staff
    signs: Sequence[tuple[Fraction, Any]]  # with their times in the score


def staves_in(score: Any) -> dict[Any, Surroundings]:
    """From the top. Notes that stand in no part make a staff of their own, below the others."""
    starts = {part: wholes(score.elementOffset(part)) for part in score.getElementsByClass(stream.Part)}
    if not starts:
        return {score: Surroundings(Fraction(0), ())}
    loose, signs = stream.Part(), []
    for element in score.getElementsNotOfClass((stream.Part, text.TextBox)):
        if isinstance(element, note.GeneralNote | stream.Stream) and "Harmony" not in element.classSet:
            loose.insert(score.elementOffset(element), element, setActiveSite=False)
        else:
            signs.append((wholes(score.elementOffset(element)), element))
    if loose.recurse().notes:
        starts[loose] = Fraction(0)
    return {
        staff: Surroundings(start, [(at, sign) for at, sign in signs if _concerns(sign, staff, is_top=not index)])
        for index, (staff, start) in enumerate(starts.items())
    }


def _concerns(sign: Any, staff: Any, is_top: bool) -> bool:
    """A meter or key holds for each staff that has none of its own. Anything else stands on the top one."""
    for kind in _FOR_EVERY_STAFF:
        if isinstance(sign, kind):
            return not staff.recurse().getElementsByClass(kind)
    return is_top


def with_octave_lines_applied(score: Any) -> Any:
    """Under a `transposing` Ottava, music21 keeps the pitch that is drawn. A copy gets the one that sounds."""
    if not _transposing_lines(score):
        return score
    score = deepcopy(score)
    for line in _transposing_lines(score):
        line.fill(line.getFirst().getContextByClass(stream.Part) or score)
        line.performTransposition()
    return score


def _transposing_lines(score: Any) -> list[Any]:
    return [line for line in score.recurse().getElementsByClass(spanner.Ottava) if line.transposing and len(line)]
