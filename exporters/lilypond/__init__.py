"""LilyPond source for version 2.24 and later.

It takes a Score, decides which commands make LilyPond draw just that and nothing of its own, and gives source with
one bar to a line. `parts` and `staves` lay out variables and contexts. `frame` fills them, bar by bar, with `notes`
and with `cues` for whatever has a time of its own. `definitions` holds all that differs between versions of LilyPond.
"""

from ...adapt.falls import with_falls
from ...exporting import Exporter
from ...score import Score
from . import page
from .definitions import definitions_for
from .frame import ScoreFrame
from .parts import music_variables

VERSION = '\\version "2.24.0"\n'
SCORE = "\\score {\n  \\allParts\n  \\layout { \\scoreLayout }\n}\n"


def write(score: Score) -> str:
    return "\n".join([VERSION, page.paper(score.layout), page.header(score), _variables(score), SCORE])


def write_include(score: Score) -> str:
    """It prints nothing and sets nothing, and leaves the including file its own note names."""
    return "\n".join([VERSION, '\\languageSaveAndChange "nederlands"\n', _variables(score), "\\languageRestore\n"])


def _variables(score: Score) -> str:
    score = with_falls(score)
    frame = ScoreFrame(score)
    source = "\n".join([*music_variables(score, frame), page.layout(score, polymetric=frame.polymetric)])
    return "\n".join([*definitions_for(source), source])


EXPORTER = Exporter((".ly",), write)
INCLUDE = Exporter((".ily",), write_include)
