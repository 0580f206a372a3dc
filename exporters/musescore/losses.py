"""The one warning of what MuseScore's format cannot hold."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from ...adapt.for_musescore import PlainMeasure, is_whole, line_ends_inside_notes
from ...errors import warn
from ...score import BARE_STEM, BarRest, Layout, Line, Score, Staff, Symbol, symbols
from ...timing.timeline import is_polymetric
from .chords import MOST_STROKES, drawn_on
from .directions import OctaveLines
from .spanners import timed_notes

KEPT_SETTINGS = ("nested_tuplets", "musicxml_polymeter", "paper_size", "orientation", "staff_size", "multi_bar_rests")


def warn_of_losses(given: Score, fitted: Score, rows: Sequence[Sequence[PlainMeasure]]) -> None:
    if losses := list(dict.fromkeys(_losses(given, fitted, rows))):
        warn(f"MuseScore cannot hold {'; '.join(losses)}", remedy="For a faithful page, write ly or pdf.")


def _losses(given: Score, fitted: Score, rows: Sequence[Sequence[PlainMeasure]]) -> Iterator[str]:
    if is_polymetric(given):
        yield "polymeter, so the staves share their measures"
    if any(measure.stretch != 1 for measure in rows[0]):
        yield "a bar such as 5/12, which gets plain values and a hidden tempo"
    elif any(not isinstance(item, BarRest) and not is_whole(item) for line in _lines(given) for item in line):
        yield "incomplete tuplets, which are completed"
    if any(map(_has_a_loose_line, (measure for row in rows for measure in row))):
        yield "a line that starts or ends inside a note of a tuplet or of four voices, which moves to a note"
    if len(fitted.staves) > len(given.staves):
        yield "a fifth voice on a staff, which gets a further staff"
    if _crosses_an_octave_line(fitted, rows):
        yield "notes that cross into or out of an octave line, which look right but may sound in another octave"
    changed = [name for name, value in given.layout._asdict().items() if value != getattr(Layout(), name)]
    if settings := [name for name in changed if name not in KEPT_SETTINGS]:
        yield f"the settings {', '.join(settings)}"
    for staff in given.staves:
        for symbol in (each for bar in staff.bars for line in bar.voices for each in symbols(line)):
            yield from _losses_of(symbol, staff)


def _has_a_loose_line(measure: PlainMeasure) -> bool:
    return not line_ends_inside_notes(measure.bar) <= set(accumulate(rest.length for rest in measure.anchors))


def _crosses_an_octave_line(score: Score, rows: Sequence[Sequence[PlainMeasure]]) -> bool:
    """MuseScore plays a note by the octave line of its own staff, wherever it is drawn."""
    octaves = list(map(OctaveLines, rows))
    for index, (staff, row) in enumerate(zip(score.staves, rows, strict=True)):
        for voice in range(len(staff.bars[0].voices)):
            for spot, _, note in timed_notes(row, voice):
                move = drawn_on(note, staff.index) - staff.index
                if move and octaves[index + move].shift_at(spot) != octaves[index].shift_at(spot):
                    return True
    return False


def _lines(score: Score) -> Iterator[Line]:
    return (line for staff in score.staves for bar in staff.bars for line in bar.voices)


def _losses_of(symbol: Symbol, staff: Staff) -> Iterator[str]:
    stem = symbol.stem
    if symbol.rest and stem != BARE_STEM:
        yield "stemlets"
    if symbol.rest and symbol.graces:
        yield "grace notes before a rest, which are left out"
    if (stem.left_beamlets and not stem.left_beams) or (stem.right_beamlets and not stem.right_beams):
        yield "beamlets outside a beam"
    if symbol.payload.staff is not None and abs(symbol.payload.staff - staff.index) > 1:
        yield "notes that cross more than one staff, which stay on their own"
    if any(mark.kind == "roll" and int(mark.text or 0) > MOST_STROKES for mark in symbol.payload.marks):
        yield f"tremolos of more than {MOST_STROKES} strokes"
    if any(
        mark.family in ("dynamic", "pause") or mark.kind in ("fermata", "gliss")
        for grace in symbol.graces
        for mark in grace.payload.marks
    ):
        yield "dynamics, pauses and glissandos on grace notes"
