"""Giving a voice's elements the values, brackets and beams of its new figures."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..music.ticks import is_power_of_two
from ..read.musicxml.document import Element
from ..read.musicxml.values import text_in
from ..style import Style
from . import elements as e
from .arranging import Notes
from .chains import NAMES, rewrite_chain
from .divisions import Divisions
from .figures import BEAM_ARRIVES, Figure, Figures, Ratio, chains
from .spelling import shows_ratio
from .strands import Strand

_LOOKS = ("bracket", "placement", "line-shape", "show-number", "show-type")


class _Look(NamedTuple):
    attributes: dict[str, str]
    print_object: str  # of its <notations>, which is how MuseScore 4 hides a tuplet


_Looks = dict[tuple[int, Ratio], _Look]  # by onset and ratio


class _OpenBracket(NamedTuple):
    start: Element
    ratio: Ratio
    onset: int
    speed: Fraction  # with that of the brackets around it
    print_object: str


def edit_values(strand: Strand, figures: Figures, divisions: Divisions, whole: int, style: Style) -> list[Notes]:
    """The notes of each figure."""
    looks = _tuplet_looks(strand)
    chords: list[Notes] = []
    for old, new in zip(chains(strand.figures), chains(figures), strict=True):
        stacks = strand.stacks[old.start : old.stop]
        if figures[new.start].is_new:
            before, after = strand.figures[old.start : old.stop], figures[new.start : new.stop]
            chords += rewrite_chain(stacks, before, after, divisions)
        else:
            chords += [[head.element for head in stack.heads] for stack in stacks]
    _add_brackets(figures, chords, looks, whole, style)
    return chords


def _add_brackets(figures: Figures, chords: Sequence[Notes], looks: _Looks, whole: int, style: Style) -> None:
    levels: list[_OpenBracket] = []
    for figure, chord in zip(figures, chords, strict=True):
        if not figure.is_new:
            continue
        for ratio in figure.opens:
            attributes, print_object = looks.get((figure.onset, ratio), _Look({}, "yes"))
            start = e.element("tuplet", type="start", number=str(len(levels) + 1))
            if shows_ratio(ratio, style):
                start.set("show-number", "both")
            for name, value in attributes.items():
                start.set(name, value)
            e.insert(e.child_shown(chord[0], "notations", print_object), start)
            speed = Fraction(*ratio) * (levels[-1].speed if levels else 1)
            levels.append(_OpenBracket(start, ratio, figure.onset, speed, print_object))
        for _ in range(figure.closes):
            stop = e.element("tuplet", type="stop", number=str(len(levels)))
            bracket = levels.pop()
            e.insert(e.child_shown(chord[0], "notations", bracket.print_object), stop)
            written = (figure.end - bracket.onset) * bracket.speed / whole
            _state_ratio(bracket.start, bracket.ratio, unit=written / bracket.ratio[0])


def _tuplet_looks(strand: Strand) -> _Looks:
    """A tuplet that starts where one like it did is shown, or hidden, as that one was."""
    looks = {}
    for figure, stack in zip(strand.figures, strand.stacks, strict=True):
        if figure.opens:
            starts = [each for head in stack.heads for each in head.element.iterfind("notations/tuplet[@type='start']")]
            for ratio, start in zip(figure.opens, starts, strict=False):
                attributes = {name: value for name in _LOOKS if (value := start.get(name))}
                looks[figure.onset, ratio] = _Look(attributes, next(start.iterancestors()).get("print-object", "yes"))
    return looks


def _state_ratio(start: Element, ratio: Ratio, unit: Fraction) -> None:
    """Without its own numbers and unit, programs cannot tell a tuplet from those around it."""
    is_dotted = unit.numerator == 3
    base = unit * 2 / 3 if is_dotted else unit
    name = None
    if is_power_of_two(base.numerator) and is_power_of_two(base.denominator):
        name = NAMES.get(base.denominator.bit_length() - base.numerator.bit_length())
    for tag, count in zip(("tuplet-actual", "tuplet-normal"), ratio, strict=True):
        side = e.insert(start, e.element(tag))
        side.append(e.element("tuplet-number", count))
        if name:
            side.append(e.element("tuplet-type", name))
        if name and is_dotted:
            side.append(e.element("tuplet-dot"))


def edit_beams(strand: Strand, figures: Figures, chords: Sequence[Notes]) -> None:
    had = {figure.onset: figure.beams for figure in strand.figures}
    groups: list[list[tuple[Figure, Notes]]] = [[]]
    for figure, chord in zip(figures, chords, strict=True):
        if figure.main_beam in BEAM_ARRIVES or (figure.rest and not figure.beams):
            groups[-1].append((figure, chord))
        else:
            groups.append([(figure, chord)])
    for group in groups:
        changed = [(figure, chord) for figure, chord in group if figure.beams != had.get(figure.onset, ())]
        for figure, chord in changed:
            _set_beams(chord, figure.beams)
        if changed:
            _free_stems([note for _, chord in group for note in chord])


def _set_beams(chord: Notes, beams: Sequence[str]) -> None:
    for note in chord[1:]:
        e.keep_exactly(note, "beam", 0)
    elements = e.keep_exactly(chord[0], "beam", len(beams))
    for number, (beam, name) in enumerate(zip(elements, beams, strict=True), 1):
        beam.set("number", str(number))
        e.set_text(beam, name)


def _free_stems(notes: Notes) -> None:
    """Under a new beam the old lengths of stems do not hold. Nor do their directions, if they differ on one staff."""
    stems = [stem for note in notes for stem in note.iterchildren("stem")]
    for stem in stems:
        stem.attrib.pop("default-y", "")
    if {"up", "down"} <= set(map(text_in, stems)) and len({note.findtext("staff") for note in notes}) == 1:
        for stem in stems:
            if text_in(stem) in ("up", "down"):
                e.discard(stem)
