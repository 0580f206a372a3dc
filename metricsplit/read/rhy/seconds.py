"""A rhythm file for the quantizer: with `seconds:` and `beats:`, or with durations that were measured."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from ...errors import MetricsplitError, Place, Source
from ...piece import Piece
from ...text import limits
from ...text.numbers import exact
from ...timing.notes import TimedNote
from ...timing.performance import Performance, as_performance, rising
from ..measured import MeasuredDecimals
from ..options import ReadOptions
from .piece import read_rhy, read_timed
from .syntax import Directive, refuse_decimal_comma


def read_performed_rhy(source: Source, options: ReadOptions) -> Piece | Performance:
    lines = re.findall(r"(?i)seconds[ \t]*:(.*)", source.text)  # counted first, since parsing so many takes long
    limits.PERFORMED_NOTES.check(sum(len(line.split()) for line in lines), Place(source, 0))
    decimals = MeasuredDecimals()
    try:
        piece, seconds, beats = read_timed(source, options, decimals)
        if decimals.measured and decimals.rounded:
            piece, seconds, beats = read_timed(source, options, decimals)
    except MetricsplitError:
        # Decimals that fill their bars only as fractions were no measurements: 0.33 0.33 0.33 |
        with suppress(MetricsplitError):
            return read_rhy(source, options)
        raise
    first = next((line for part in seconds for voice in part for line in voice), None)
    if not first:
        if beats:
            raise MetricsplitError("these beats have no notes", beats[0].place, "Add their times with seconds:.")
        return as_performance(piece) if decimals.measured else piece
    if any(event.duration for part in piece.parts for voice in part.voices for event in voice.events):
        remedy = "Give every voice in seconds, or move the written ones to another file."
        raise MetricsplitError("seconds: cannot be mixed with durations", first.place, remedy)
    notes = tuple(
        tuple(
            TimedNote(time, time, event.payload, index)
            for index, (voice, lines) in enumerate(zip(part.voices, own, strict=True))
            for time, event in zip(rising(list(_times(lines)), "note"), voice.events, strict=True)
        )
        for part, own in zip(piece.parts, seconds, strict=True)
    )
    return Performance(piece, notes, rising(list(_times(beats)), "beat"))


def _times(lines: Iterable[Directive]) -> Iterator[tuple[Fraction, Place]]:
    for line in lines:
        for token in line.tokens:
            try:
                refuse_decimal_comma(token)
                yield exact(str(token)), line.place_of(token)
            except MetricsplitError as error:
                raise error.located(line.place_of(token)) from None
