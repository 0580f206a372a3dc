"""The changed bars, before and after, engraved by LilyPond. Each is drawn from its file, faults and all."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ..errors import warn
from ..exporters.lilypond.words import quoted
from ..exporters.pictures.with_lilypond import engrave
from ..read.musicxml.document import read_document
from ..read.musicxml.values import text_in
from ..read.musicxml.walk import Timed
from .bars import DocumentBar, read_bars
from .figures import BEAM_ARRIVES, BEAM_GOES_ON, BarFrame, Figure, Figures
from .marks import has_tie
from .printed import Breaks
from .results import Correction, Respelled
from .strands import Strand, read_strands

MOST_CHANGES = 2_000
_LONG_VALUES = {-3: "\\longa", -2: "\\longa", -1: "\\breve"}
_ALTERATIONS = dict(zip(range(-4, 5), ("eses", "eseh", "es", "eh", "", "ih", "is", "isih", "isis"), strict=True))
_QUARTER_TONES = {f"{steps / 2:g}": name for steps, name in _ALTERATIONS.items()}
_OPENING = r"""\version "2.24.0"
\header { tagline = ##f }
\paper { indent = 16\mm  ragged-right = ##t  markup-system-spacing.padding = #1  score-markup-spacing.padding = #3 }
\layout {
  \context { \Score autoBeaming = ##f \omit BarNumber \omit SystemStartBar }
  \context { \Staff \numericTimeSignature }
}
"""


def sheet_of(name: str, data: bytes, result: Respelled) -> str:
    """One file's changes, as LilyPond source for `engraved`."""
    if len(result.changes) > MOST_CHANGES:
        warn(f"the sheet shows the first {MOST_CHANGES:,} changes", remedy="Choose others with --bars.")
    changes = result.changes[:MOST_CHANGES]
    before, after = _staves(data, name, changes, "before"), _staves(result.data, name, changes, "after")
    scores = [
        f"\\score {{ << {old}\n{new} >> \\header {{ piece = {quoted(change.heading)} }} }}\n"
        for change, old, new in zip(changes, before, after, strict=True)
    ]
    return "".join([f"\\markup \\bold \\large {quoted(name)}\n\\noPageBreak\n", *scores])


def engraved(sheets: Sequence[str], changes: int) -> str | bytes:
    return engrave(_OPENING + ("".join(sheets) or '\\markup "No bar changes."\n'), 2 * changes)


def _staves(data: bytes, name: str, changes: Sequence[Correction], label: str) -> Iterator[str]:
    parts = read_document(data, name).findall("part")
    bars = {index: read_bars(parts[index]) for index in {change.position[0] for change in changes}}
    for change in changes:
        part, index, strand = change.position
        bar = bars[part][index]
        music = " ".join(_music(bar, read_strands(bar, Breaks())[strand]))
        yield f'\\new Staff \\with {{ instrumentName = "{label}" }} {{ {music} }}'


def _music(bar: DocumentBar, strand: Strand) -> Iterator[str]:
    frame = bar.frame
    assert frame
    octaves = [_octave(head) for stack in strand.stacks for head in stack.heads if "rest" not in head.fields]
    if sum(octaves) < 3.5 * len(octaves):
        yield "\\clef bass"
    count, unit = _signature(frame)
    yield f"\\time {count}/{unit}"
    if not frame.is_full:
        yield f"\\partial 1*{Fraction(frame.end - frame.start, frame.whole)}"
    figures = strand.figures
    speeds = [Fraction(1)]
    following = [*(stack.heads for stack in strand.stacks[1:]), []]
    for figure, stack, beam, then in zip(figures, strand.stacks, _beams(figures), following, strict=True):
        for actual, normal in figure.opens:
            speeds.append(speeds[-1] * actual / normal)
            yield f"\\tuplet {actual}/{normal} {{"
        length = Fraction(figure.duration, frame.whole) * speeds[-1]
        yield _event(figure, stack.heads, length, "~" if then else "\\laissezVibrer") + beam
        for _ in range(min(figure.closes, len(speeds) - 1)):
            speeds.pop()
            yield "}"
    yield from ("}" for _ in speeds[1:])
    yield '\\bar "|"'


def _signature(frame: BarFrame) -> tuple[int, int]:
    unit = max(term.unit for term in frame.meter.terms)
    count = frame.meter.length * unit
    return count.numerator, unit * count.denominator


def _event(figure: Figure, heads: Sequence[Timed], length: Fraction, tie: str) -> str:
    """It has its printed value, and is stretched to its `length`."""
    if figure.hidden:
        return f"s1*{length}"
    if figure.bar_rest:
        return f"R1*{length}"
    log = 2 if figure.log is None else max(-2, figure.log)
    value = _LONG_VALUES.get(log) or str(2**log)
    stretch = length * Fraction(2) ** log / (2 - Fraction(1, 2**figure.dots))
    duration = f"{value}{'.' * figure.dots}*{stretch}"
    if figure.rest:
        return f"r{duration}"
    notes = [_pitch(head) + (tie if has_tie(head, "start") else "") for head in heads]
    return f"<{' '.join(notes)}>{duration}"


def _pitch(head: Timed) -> str:
    step = _word(head, "step").lower()
    if step not in tuple("abcdefg"):
        step = "b"
    octave = _octave(head)
    alteration = _QUARTER_TONES.get(_word(head, "alter").removesuffix(".0"), "")
    return step + alteration + ("'" * (octave - 3) if octave > 3 else "," * (3 - octave))


def _octave(head: Timed) -> int:
    word = _word(head, "octave")
    return int(word) if word in tuple("0123456789") else 4


def _word(head: Timed, tag: str) -> str:
    return text_in(next(head.element.iter(tag, f"display-{tag}"), None))


def _beams(figures: Figures) -> list[str]:
    """Only beams that have both their ends, and notes on them, can be drawn."""
    marks = [""] * len(figures)
    stems = [index for index, figure in enumerate(figures) if not (figure.rest or figure.hidden)]
    for left, right in pairwise(stems):
        first, second = figures[left], figures[right]
        if first.flags and second.flags and first.main_beam in BEAM_GOES_ON and second.main_beam in BEAM_ARRIVES:
            marks[left], marks[right] = "" if marks[left] else "[", "]"
    return marks
