"""MusicXML 4.0, validated against the schema before anyone sees it.

It takes a Score, decides the divisions and the elements that say it, and gives a partwise document in pieces.
From the outside in: `heading` and `part_list`, then `measures`, `staves`, `voices`, `notes`. `bar_lines`, `signs` and
`directions` stand between the notes; `marks`, `links` and `lyrics` on them.
"""

from collections.abc import Iterator, Sequence

from ...adapt.complete_tuplets import completed
from ...adapt.falls import with_falls
from ...adapt.for_editors import for_editors
from ...adapt.multi_bar_rests import multi_bar_rests
from ...adapt.shared_measures import SharedMeasure, measures_of, unnested
from ...errors import warn
from ...exporting import Exporter
from ...score import Score
from ...timing.timeline import is_polymetric
from .heading import heading
from .measures import part_measures
from .musescore import warn_of_musescore
from .part_list import part_id, part_list
from .schema import validated

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
"http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="4.0">
"""


def write(score: Score) -> str:
    return "".join(stream(score))


def stream(score: Score) -> Iterator[str]:
    """A file for notation editors."""
    _warn_of_polymeter(score)
    score = for_editors(score)
    measures = _measures(score)
    warn_of_musescore(measures)
    return validated(_chunks(score, measures))


def for_music21(score: Score) -> str:
    """It reads all that we write, so nothing is changed or said for the sake of an editor."""
    _warn_of_polymeter(score)
    return document(score, _measures(score))


def document(score: Score, measures: Sequence[Sequence[SharedMeasure]]) -> str:
    """The score in just these measures, with no warning."""
    return "".join(validated(_chunks(score, measures)))


def _warn_of_polymeter(score: Score) -> None:
    if is_polymetric(score):
        problem = "MusicXML has no polymeter: the timing is exact, but editors may show other bar lines or numbers"
        warn(problem, remedy="For a faithful page, write ly or pdf.")


def _measures(score: Score) -> list[list[SharedMeasure]]:
    measures = measures_of(with_falls(score))
    if score.layout.nested_tuplets:
        return measures
    return unnested(measures, lambda items: completed(items).items)


def _chunks(score: Score, measures: Sequence[Sequence[SharedMeasure]]) -> Iterator[str]:
    """`measures` has those of each staff."""
    yield HEAD + heading(score)
    yield from part_list(score.parts)
    numbers, rows = _numbers(measures[0]), iter(measures)
    long_rests = multi_bar_rests(score)
    for index, part in enumerate(score.parts):
        columns = list(zip(*[next(rows) for _ in part.staves], strict=True))
        yield f'<part id="{part_id(index)}">\n'
        yield from part_measures(part, index, columns, numbers, long_rests)
        yield "</part>\n"
    yield "</score-partwise>\n"


def _numbers(measures: Sequence[SharedMeasure]) -> list[str]:
    """An upbeat after the start is not counted. As in editors, those are X1, X2 and so on."""
    numbers, counted, upbeats = [str(measures[0].bars[0].number)], measures[0].bars[0].number, 0
    for measure in measures[1:]:
        if measure.bars[0].upbeat:
            upbeats += 1
            numbers.append(f"X{upbeats}")
        else:
            counted += 1
            numbers.append(str(counted))
    return numbers


EXPORTER = Exporter((".musicxml", ".xml"), write, stream=stream)
