"""What `quantize` does with each input."""

import warnings
from dataclasses import dataclass, replace

from ..api import as_score
from ..quantize.music import quantize_music
from ..quantize.report import Notice
from ..quantize.settings import Settings
from ..read.files import read_any
from ..score import Score
from .inputs import Conversion, Input


@dataclass(frozen=True)
class Quantization:
    conversion: Conversion
    settings: Settings
    quiet: bool = False

    def __call__(self, source: Input) -> Score:
        music = read_any(source.read(), source.name, replace(self.conversion.options, performed=True))
        piece, report = quantize_music(music, self.settings)
        score = as_score(piece, self.conversion.choice)
        if not self.quiet:
            warnings.warn(Notice(str(report), file=source.name), stacklevel=1)
        return score
