"""What surrounds the music: the paper, the credits, and the layout."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from ...score import Layout, Score, timed
from .words import block, quoted

OVERRIDES = {
    "knee_gap": "Beam.auto-knee-gap = #{:g}",
    "beam_damping": "Beam.damping = #{:g}",
    "stem_length": "Stem.details.lengths = #'({:g})",
    "beamed_stem_length": "Stem.details.beamed-lengths = #'({:g})",
    "min_beamed_stem_length": "Stem.details.beamed-minimum-free-lengths = #'({:g})",
    "beam_thickness": "Beam.beam-thickness = #{:g}",
}
FIELDS = {"lyricist": "poet"}  # of the header, where LilyPond has another name
COLUMNS = {"composer": "right", "arranger": "right", "lyricist": "left"}
# Pages are filled by an estimate, which is too low for slurs and for notes that cross staves.
BETWEEN_SYSTEMS = ("system-system-spacing.padding = #2.5", "page-breaking-system-system-spacing.padding = #5")
USUAL_STAFF_SIZE = 20
POINT_MM = 0.3515
GROUP_NAME_MM = 8
WIDEST_INDENT_MM = 60
LONG_LINE = 60  # letters of a credit; more are wrapped
FINEST_SPACING, COARSEST_SPACING = Fraction(1, 48), Fraction(1, 8)


def paper(layout: Layout) -> str:
    size = layout.paper_size
    if layout.orientation == "landscape":
        size += "landscape"
    source = _section("\\paper", [f"#(set-paper-size {quoted(size)})", *BETWEEN_SYSTEMS])
    if layout.staff_size:
        return f"#(set-global-staff-size {layout.staff_size:g})\n{source}"
    return source


def header(score: Score) -> str:
    credits = {"title": score.title} | score.credits._asdict()
    lines = [f"{FIELDS.get(name, name)} = {_credit(name, text)}" for name, text in credits.items() if text]
    return _section("\\header", [*lines, "tagline = ##f"])


def _credit(name: str, text: str) -> str:
    """LilyPond would let a long one run off the page."""
    from textwrap import wrap

    width = LONG_LINE
    if name == "copyright":
        width *= 2
    lines = [line for paragraph in text.splitlines() for line in wrap(paragraph, width)]
    if len(lines) < 2:
        return quoted(text)
    return f"\\markup \\{COLUMNS.get(name, 'center')}-column {{ {' '.join(map(quoted, lines))} }}"


def layout(score: Score, *, polymetric: bool) -> str:
    lines = [f"indent = {_indent(score)}\\mm"]
    if short := _room(score, (staff.short for staff in score.staves)):
        lines.append(f"short-indent = {short}\\mm")
    settings = list(_settings(score))
    if polymetric:
        # Both are needed to break a line where the bar lines do not meet.
        lines += ["\\msPolymeter", "\\context { \\Voice \\remove Forbid_line_break_engraver }"]
        settings += ["forbidBreakBetweenBarLines = ##f", "\\override TupletBracket.breakable = ##t"]
    if settings:
        lines += block("\\context", ["\\Score", *settings])
    return _section("scoreLayout = \\layout", lines)


def _section(opening: str, lines: Iterable[str]) -> str:
    return "\n".join([*block(opening, lines), ""])


def _indent(score: Score) -> int:
    room = _room(score, (staff.name for staff in score.staves))
    if any(staff.group and staff.group.name for staff in score.staves):
        return room + GROUP_NAME_MM
    return room


def room_for_names(score: Score) -> int:
    """In staff spaces."""
    points = score.layout.staff_size or USUAL_STAFF_SIZE
    return round(_room(score, (staff.name for staff in score.staves)) / (points / 4 * POINT_MM))


def _room(score: Score, names: Iterable[str]) -> int:
    """For the longest of these names, in millimetres."""
    letters = max(map(len, names))
    if not letters:
        return 0
    size = (score.layout.staff_size or USUAL_STAFF_SIZE) / USUAL_STAFF_SIZE
    return min(WIDEST_INDENT_MM, round((5 + 2 * letters) * size))


def _settings(score: Score) -> Iterator[str]:
    values = score.layout._asdict()
    yield from (
        f"\\override {text.format(values[name])}" for name, text in OVERRIDES.items() if values[name] is not None
    )
    if score.layout.proportional_spacing:
        yield f"proportionalNotationDuration = #(msLength {_spacing_unit(score)})"
        yield "\\override SpacingSpanner.uniform-stretching = ##t"


def _spacing_unit(score: Score) -> Fraction:
    """The length that gets the room of one note: the shortest, within reason."""
    bars = (bar for staff in score.staves for bar in staff.bars)
    shortest = min(length for bar in bars for line in bar.voices for _, length in timed(line, bar.scale))
    return max(FINEST_SPACING, min(shortest, COARSEST_SPACING))
