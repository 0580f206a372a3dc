"""Measures that a part leaves out, as after scanning or when a program writes only the bars in which it plays."""

from collections.abc import Sequence

from ...errors import warn
from ...piece import ZERO
from ..transcript.model import Measure, TranscribedPart


def without_gaps(parts: Sequence[TranscribedPart]) -> list[TranscribedPart]:
    """Beside a part with the measures 1, 2 and 3, one that has only 1 and 3 gets an empty second."""
    fullest = max((part.measures for part in parts), key=len)
    complete, first_gap = [], ""
    for part in parts:
        if _skips_some(part.measures, fullest):
            own = {measure.label: measure for measure in part.measures}
            first_gap = first_gap or next(each.label for each in fullest if each.label not in own)
            measures = [own.get(each.label) or Measure(each.label, ZERO, meter=each.meter) for each in fullest]
            part = part._replace(measures=measures)
        complete.append(part)
    if first_gap:
        warn(f"a part lacks bar {first_gap}", remedy="It rests wherever it lacks one, and the parts stay together.")
    return complete


def _skips_some(measures: Sequence[Measure], fullest: Sequence[Measure]) -> bool:
    """The numbers are trusted only if each names one measure, and both parts have them in the same order."""
    own, labels = [each.label for each in measures], [each.label for each in fullest]
    if own == labels[: len(own)] or len(set(labels)) < len(labels):
        return False
    present = set(own)
    return own == [label for label in labels if label in present]
