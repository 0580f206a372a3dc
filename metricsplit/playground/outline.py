"""The bars that can be selected, where each is in the text and in the picture, and what one holds."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from ..engine.bars import barred_parts
from ..engine.slices import Slice, slices
from ..piece import Piece, Voice
from ..style import Style
from ..timing.bars import BarSpan
from .messages import Json


def outline(piece: Piece, style: Style) -> list[Json]:
    """A bar's `measure` is its index in the picture. In polymeter, a measure lasts until all bar lines meet."""
    spans = [each.spans for each in barred_parts(piece, style)]
    measures = sorted(set.intersection(*({span.onset for span in own} for own in spans)))
    text = piece.source.text if piece.source else ""
    line_starts = [0, *(index + 1 for index, character in enumerate(text) if character == "\n")]

    def place(offset: int) -> tuple[int, int]:
        line = bisect_right(line_starts, offset)
        return line, offset - line_starts[line - 1] + 1

    return [
        {
            "name": part.name,
            "staves": part.staff_count,
            "voiceStaves": [voice.staff for voice in part.voices],
            "bars": [
                {
                    "number": span.number,
                    "meter": str(span.signature or span.meter),
                    "measure": bisect_right(measures, span.onset) - 1,
                }
                for span in own
            ],
            "voices": [[[*place(offset), bar] for offset, bar in _beginnings(voice, own)] for voice in part.voices],
        }
        for part, own in zip(piece.parts, spans, strict=True)
    ]


def _beginnings(voice: Voice, spans: list[BarSpan]) -> Iterator[tuple[int, int]]:
    """The offset of the first word that begins in each bar, with the bar's number."""
    latest = -1
    for cut in slices(voice.events, spans if voice.events else ()):
        offsets = voice.offsets[cut.sources[0] : cut.sources[-1] + 1]
        if fresh := [offset for offset in offsets if offset > latest]:
            yield fresh[0], cut.span.number
            latest = fresh[-1]


def bar_events(cut: Slice) -> list[Json]:
    """Onsets count from the bar line, also in a pickup."""
    rhythm = cut.rhythm
    printed = list(zip(pairwise(rhythm.times), rhythm.rests, strict=True))[rhythm.lead :][: len(cut.payloads)]
    return [
        {
            "onset": str(start),
            "duration": str(end - start),
            "left": float(start / cut.span.meter.length),
            "width": float((end - start) / cut.span.meter.length),
            "sound": "rest" if rest else "+".join(map(str, payload.pitches)) or "note",
            "tiedIn": not rest and cut.held_in and index == 0,
            "tiedOut": not rest and cut.held_out and index == len(printed) - 1,
        }
        for index, (((start, end), rest), payload) in enumerate(zip(printed, cut.payloads, strict=True))
    ]
