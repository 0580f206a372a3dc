"""LilyPond source for version 2.24 and later.

It takes a Score, decides which commands make LilyPond draw just that and nothing of its own, and gives source with
one bar to a line. `staves` lays out the contexts and bars, which `notes`, `beams`, `signs` and `lyrics` fill.
"""

from collections.abc import Iterator

from ...exporting import Exporter
from ...score import Layout, Score
from ...timing.timeline import is_polymetric
from .staves import Staves
from .words import indented, quoted

HELPERS = {
    "\\beams": """% The beams and beamlets to the left and to the right of the next stem.
beams = #(define-music-function (left right) (index? index?)
  #{ \\set stemLeftBeamCount = #left \\set stemRightBeamCount = #right #})
""",
    "\\stemlet": "stemlet = \\once \\override Stem.stemlet-length = #0.75\n",
    "\\ratio": "ratio = \\once \\override TupletNumber.text = #tuplet-number::calc-fraction-text\n",
    "\\showMeter": """% Prints a signature that \\time would warn of.
showMeter = #(define-music-function (terms) (list?)
  #{ \\once \\override Staff.TimeSignature.stencil =
       #(lambda (grob) (grob-interpret-markup grob (markup #:compound-meter terms))) #})
""",
}
OVERRIDES = {
    "knee_gap": "Beam.auto-knee-gap = #{:g}",
    "beam_damping": "Beam.damping = #{:g}",
    "stem_length": "Stem.details.lengths = #'({:g})",
    "beamed_stem_length": "Stem.details.beamed-lengths = #'({:g})",
    "min_beamed_stem_length": "Stem.details.beamed-minimum-free-lengths = #'({:g})",
    "beam_thickness": "Beam.beam-thickness = #{:g}",
}


def write(score: Score) -> str:
    music = "\n".join(indented(Staves(score).lines(), 2))
    layout = _layout(score.layout, _indent(score), polymetric=_needs_own_timing(score), sung="\\lyricsto" in music)
    sections = [
        '\\version "2.24.0"\n',
        _block("header", _header(score)),
        *(definition for command, definition in HELPERS.items() if command in music),
        _block("layout", layout),
        f"\\score {{\n  <<\n{music}\n  >>\n}}\n",
    ]
    return "\n".join(sections)


def _block(name: str, lines: Iterator[str]) -> str:
    return "\n".join([f"\\{name} {{", *indented(lines, 1), "}\n"])


def _header(score: Score) -> Iterator[str]:
    if score.title:
        yield f"title = {quoted(score.title)}"
    yield "tagline = ##f"


def _needs_own_timing(score: Score) -> bool:
    """Staves share one signature unless told otherwise, so even 3/4 against 6/8 counts as polymeter here."""
    signatures = {tuple(bar.meter.terms for bar in staff.bars) for staff in score.staves}
    return len(signatures) > 1 or is_polymetric(score)


def _indent(score: Score) -> int:
    """Room for the longest name of a part, in millimetres."""
    if letters := max(len(staff.name) for staff in score.staves):
        return min(60, 4 + 2 * letters)
    return 0


def _layout(layout: Layout, indent: int, *, polymetric: bool, sung: bool) -> Iterator[str]:
    yield f"indent = {indent}\\mm"
    settings = [
        "autoBeaming = ##f",
        "melismaBusyProperties = #'(tieMelismaBusy)",
        "\\override Beam.breakable = ##t",
        "\\override TimeSignature.style = #'numbered",
    ]
    values = layout._asdict()
    settings += [
        f"\\override {text.format(values[name])}" for name, text in OVERRIDES.items() if values[name] is not None
    ]
    if sung:
        settings += [f"\\override {grob}.minimum-distance = #1.2" for grob in ("LyricHyphen", "LyricSpace")]
    if polymetric:
        yield "\\enablePolymeter"
        # Both are needed to break a line where the bar lines do not meet.
        yield "\\context { \\Voice \\remove Forbid_line_break_engraver }"
        settings += ["forbidBreakBetweenBarLines = ##f", "\\override TupletBracket.breakable = ##t"]
    yield from ["\\context {", "  \\Score", *indented(settings, 1), "}"]


EXPORTER = Exporter((".ly",), write)
