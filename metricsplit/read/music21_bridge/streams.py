"""A whole music21 stream as a Piece."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import Any

from music21 import instrument, layout, stream

from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.instruments import DRUMS, Instrument
from ...music.pitch import Pitch
from ...piece import Credits, Group, Piece
from ..transcript.model import Lost, Measure, TranscribedPart, Transcript
from ..transcript.piece import piece_of
from .marks import Ends, plain_text, spanner_ends
from .signs import instrument_of, transposition_of
from .staves import StaffReader
from .surroundings import Surroundings, staves_in, with_octave_lines_applied


def piece_from(score: Any) -> Piece:
    lost: Lost = set()
    if not isinstance(score, stream.Stream):
        raise MetricsplitError("this is not a music21 stream", remedy="Pass a Score, a Part or a Stream.")
    if isinstance(score, stream.Opus) and score.scores:
        if len(score.scores) > 1:
            lost.add("tunes after the first")
        score = score.scores[0]
    score = with_octave_lines_applied(score)
    around = staves_in(score)
    ends, groups = spanner_ends(score, lost), list(score.getElementsByClass(layout.StaffGroup))
    parts = [_part(staves, around, ends, _group(staves, groups), lost) for staves in _parts(around, groups)]
    return piece_of(Transcript(parts, *_title_and_credits(score.metadata)), lost)


def _parts(all_staves: Iterable[Any], groups: Sequence[Any]) -> Iterator[list[Any]]:
    """The staves of each part: neighbouring PartStaffs that one StaffGroup holds are one instrument."""

    def instrument_id(staff: Any) -> int:
        own = [each for each in groups if isinstance(staff, stream.PartStaff) and staff in each]
        return id(min(own, key=len, default=staff))

    for _, staves in groupby(all_staves, key=instrument_id):
        yield list(staves)


def _group(staves: Sequence[Any], groups: Sequence[Any]) -> Group | None:
    around = [each for each in groups if staves[0] in each and len(each) > len(staves) and each.symbol]
    if not around:
        return None
    outermost = max(around, key=len)
    return Group(plain_text(outermost.name), 1 + groups.index(outermost))


def _part(
    staves: Sequence[Any], around: Mapping[Any, Surroundings], ends: Ends, group: Group | None, lost: Lost
) -> TranscribedPart:
    rows = [StaffReader(staff, index, ends, lost).measures(around[staff]) for index, staff in enumerate(staves)]
    measures = [_together(list(filter(None, column))) for column in zip_longest(*rows)]
    players = list(staves[0].recurse().getElementsByClass(instrument.Instrument))
    if len(set(map(transposition_of, players))) > 1:
        lost.add("changes of transposition (the notes sound the same)")
    played = instrument_of(next(iter(players), None))
    kinds = {type(head) for measure in measures for entry in measure.entries for head in entry.payload.pitches}
    if kinds == {Drum, Pitch}:
        lost.add("drums among pitches (they become the pitches at their places)")
        measures = list(map(_all_pitched, measures))
    if kinds == {Drum}:
        played = DRUMS
    elif played.drum or played.name == DRUMS.name:
        played = Instrument(program=played.program)
    name, short = (plain_text(getattr(staves[0], each, "")) for each in ("partName", "partAbbreviation"))
    return TranscribedPart(measures, name, short, played, group, len(staves))


def _together(staves: Sequence[Measure]) -> Measure:
    """The measures of one number on all staves of a part."""
    filled = [each for each in staves if each.entries and not each.only_rests]
    return max(filled or staves, key=lambda each: each.length)._replace(
        entries=[entry for each in staves for entry in each.entries],
        changes=[change for each in staves for change in each.changes],
        directions=[direction for each in staves for direction in each.directions],
    )


def _all_pitched(measure: Measure) -> Measure:
    entries = []
    for entry in measure.entries:
        pitches = tuple(Pitch(head.step, head.alter, head.octave) for head in entry.payload.pitches)
        entries.append(entry._replace(payload=entry.payload._replace(pitches=pitches)))
    return measure._replace(entries=entries)


def _title_and_credits(about: Any) -> tuple[str, Credits]:
    if about is None:
        return "", Credits()
    title, movement = plain_text(about.bestTitle), plain_text(about.movementName)
    is_file_name = movement.lower().endswith((".xml", ".mxl", ".musicxml", ".krn", ".abc"))
    subtitle = "" if movement == title or is_file_name else movement
    composer, lyricist, arranger = (plain_text(", ".join(map(str, about[each]))) for each in Credits._fields[1:4])
    return title, Credits(subtitle, composer, lyricist, arranger, plain_text(about.copyright))
