"""Putting the notes of a chain in a row, with the directions that stood between them, each at its time."""

from collections.abc import Iterator, Mapping, Sequence

from ..read.musicxml.document import Element
from ..read.musicxml.values import number_in
from ..read.musicxml.walk import Timed
from . import elements as e
from .divisions import Divisions, decimal
from .figures import Figure, Figures

Notes = list[Element]  # of one chord


def arrange(chords: list[Notes], figures: Figures, between: Mapping[int, list[Timed]], divisions: Divisions) -> None:
    """The first chord stays where it is. `between` has what stood before each later note, by that note's onset."""
    row: list[Element] = []
    for figure, chord in zip(figures, chords, strict=True):
        inside = {onset: each for onset, each in between.items() if figure.onset < onset < figure.end}
        row += [child.element for child in between.get(figure.onset, ())]
        row += _around(chord, figure, inside, divisions)
    start = row.index(chords[0][0])
    for element in row[:start]:
        e.put_before(row[start], element)
    for anchor, element in zip(row[start:], row[start + 1 :], strict=False):
        e.put_after(anchor, element)


def _around(chord: Notes, figure: Figure, inside: Mapping[int, list[Timed]], divisions: Divisions) -> Iterator[Element]:
    """A chord symbol goes before its note, with an <offset>. MuseScore 3 ignores that of a direction, which therefore
    follows its note, between a <backup> and a <forward>."""
    after: list[Element] = []
    for onset, children in inside.items():
        directions = [child.element for child in children]
        if _stand_still(children):
            directions = [child.element for child in children if child.tag != "harmony"]
            for symbol in (child.element for child in children if child.tag == "harmony"):
                yield _delayed(symbol, divisions.count(onset - figure.onset))
        if directions:
            distance = divisions.count(figure.end - onset)
            after += [_move("backup", distance), *directions, _move("forward", distance)]
    yield from chord
    yield from after


def _stand_still(children: Sequence[Timed]) -> bool:
    return not any(child.duration for child in children)


def _move(tag: str, distance: int) -> Element:
    move = e.element(tag)
    move.append(e.element("duration", distance))
    return move


def _delayed(symbol: Element, distance: int) -> Element:
    offset = symbol.find("offset")
    if offset is None:
        e.insert(symbol, e.element("offset", distance, sound="yes"))
    else:
        e.set_text(offset, decimal(number_in(offset) + distance))
    symbol.attrib.pop("default-x", "")  # it would overrule the offset
    return symbol
