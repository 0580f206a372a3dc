"""From performed times to a Piece. The search is loaded on first use, so that other commands start quickly."""

import os
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import MetricsplitError, warn
from .notes import Note, Part, Rest, Signature
from .piece import Piece
from .quantizer.settings import CHORD_WINDOW, checked_settings, seconds
from .read.files import read_any
from .read.options import caller_options, opening, with_options
from .score import Score
from .text import limits
from .text.files import as_bytes, read_bytes

if TYPE_CHECKING:
    from .quantizer.report import Quantized

Number = str | int | float | Fraction | Decimal


def quantize(
    performance: str | bytes | os.PathLike[str] | Piece | Score | Part | Iterable[Number | Note | Rest | Part],
    time: Signature = "",
    *,
    tempo: Number | None = None,
    beats: Iterable[Number] = (),
    pickup: Number | None = None,
    mts: str = "",
    unit: Number | None = None,
    max_error: str | Fraction | None = None,
    durations: bool = False,
    shortest: Number | None = None,
    tuplets: str | Iterable[int] | None = None,
    swing: Number | None = None,
    tolerance: float = 1.0,
    chord_window: float = CHORD_WINDOW,
    name: str = "<performance>",
    encoding: str = "",
) -> "Quantized":
    """The `piece` that was most likely meant, for `notate`, and a `report` of the tempo and the notes moved most.

    The performance is a list of onsets in seconds, the text of a rhythm file or a table, a Path, the bytes of a file
    called `name`, what `load` returned, or Notes, Rests and Parts. With `durations`, a list of numbers gives lengths.

    With `max_error`, such as "25ms" or "1/64", the clock is kept and the lightest notation within that bound is found.
    """
    from .notation.unspelling import piece_of
    from .quantizer.music import quantize_music
    from .read.python.measured import as_items, read_measured
    from .timing.notes import TimedNote
    from .timing.performance import Performance, rising

    options = caller_options(time, mts, pickup, unit, tempo)
    options = replace(options, encoding=encoding, performed=True)
    settings = checked_settings(shortest, tuplets, swing, tolerance, chord_window, max_error)
    settings = replace(settings, beats=rising([(seconds(beat), None) for beat in beats], "beat"))
    if isinstance(performance, os.PathLike):
        return quantize_music(read_any(read_bytes(Path(performance)), str(Path(performance)), options), settings)
    if isinstance(performance, str):
        return quantize_music(read_any(as_bytes(performance), name, replace(options, encoding="")), settings)
    if isinstance(performance, bytes):
        return quantize_music(read_any(performance, name, options), settings)
    if isinstance(performance, Piece | Score):
        piece = piece_of(performance) if isinstance(performance, Score) else performance
        return quantize_music(with_options(piece, options), settings)
    items = as_items(performance)
    if durations or any(isinstance(item, Note | Rest | Part) for item in items):
        return quantize_music(read_measured(items, options, at_face_value=max_error is not None), settings)
    if unit not in (None, "", "seconds"):
        warn(f"a list of onsets is in seconds, so unit={unit!r} is ignored", remedy="Convert them to seconds.")
    times = rising([(seconds(each), None) for each in items], "note")
    notes = tuple(TimedNote(each, each, line=0) for each in times)
    return quantize_music(Performance(Piece((opening(options),)), (notes,)), settings)


def plausible_ratios(
    first: Number,
    second: Number,
    *,
    rubato: float = 0.0,
    delta: Number | None = None,
    powers: int = 2,
    converging: bool = False,
) -> list[Fraction]:
    """The simple ratios that two intervals may stand for, in rising order (Murphy, "Quantisation Revisited").

    `delta` fixes the tolerance, which otherwise grows with the intervals' disparity and with `rubato`. One side of
    each ratio is at most 2 ** `powers`. `converging` picks the paper's Algorithm 4.1 instead of 6.1.
    """
    from .quantizer import ratios

    a, b = seconds(first), seconds(second)
    if min(a, b) <= 0:
        raise MetricsplitError("an interval must be more than zero", remedy="Give lengths such as 1177 592.")
    limits.DISPARITY.check(max(a / b, b / a))
    tolerance = None if delta is None else seconds(delta)
    if not (0 <= rubato <= 10 and 0 <= powers <= 8 and 0 <= (tolerance or 0) <= 10):
        raise MetricsplitError(
            "a setting is out of range", remedy="Give 0 to 10 for rubato and delta, 0 to 8 for powers."
        )
    if converging and (tolerance is None or 2 * tolerance >= 1):
        raise MetricsplitError("the converging algorithm needs a delta below 1/2", remedy="Give one, such as 1/3.")
    whole = a.denominator * b.denominator
    algorithm = ratios.converging if converging else ratios.diverging
    slack = ratios.psi(float(max(a / b, b / a)), rubato) if tolerance is None else tolerance
    return sorted(algorithm(int(a * whole), int(b * whole), slack, powers))
