"""What `quantize` does with each input."""

import warnings
from dataclasses import dataclass, replace

from ..api import as_score
from ..errors import MetricsplitError
from ..quantizer.music import quantize_music
from ..quantizer.report import Notice
from ..quantizer.settings import Settings
from ..read.files import read_any
from ..read.options import ReadOptions, TimeUnit
from ..read.table import read_table
from ..read.table.delimited import text_columns
from ..score import Score
from ..text.decoding import decode
from ..timing.performance import Performance, rising
from .inputs import Conversion, Input


@dataclass(frozen=True)
class Quantization:
    conversion: Conversion
    settings: Settings
    quiet: bool = False

    def __call__(self, source: Input) -> Score:
        music = read_any(source.read(), source.name, replace(self.conversion.options, performed=True))
        piece, report = quantize_music(music, self.settings, self.conversion.choice.style)
        score = as_score(piece, self.conversion.choice)
        if not self.quiet:
            warnings.warn(Notice(str(report), file=source.name), stacklevel=1)
        return score


def with_beats_from(data: bytes, name: str, settings: Settings) -> Settings:
    """The beats are the times in a label file or a table."""
    try:
        source = decode(data, name)
        marks = read_table(text_columns(source), source, ReadOptions(unit=TimeUnit.SECONDS, performed=True))
        if not isinstance(marks, Performance) or marks.positions:
            raise MetricsplitError("beats must be given in seconds", remedy="List one time on each line.")
        return replace(settings, beats=rising([(note.start, None) for note in marks.notes[0]], "beat"))
    except MetricsplitError as error:
        raise error.located(file=name) from None
