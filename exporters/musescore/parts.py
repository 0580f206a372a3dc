"""The parts with their staves, brackets and instruments."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...music.drums import Drum
from ...music.pitch import STEPS, Clef
from ...music.transposition import UNISON
from ...score import Score, ScorePart, Staff, symbols
from ...timing.playing import one_line_drums
from ..xml_text import escaped
from .elements import element
from .names import CLEFS, HEADS

BRACKET, BRACE = 0, 1
TOP_LINE = 5 * 7 + STEPS.index("F")  # F5, in steps


class StaffBracket(NamedTuple):
    shape: int
    staves: int


class DrumLine(NamedTuple):
    drum: Drum
    line: int  # in steps down from the top one


class DrumSet(NamedTuple):
    """What an unpitched part plays."""

    lines: dict[int, DrumLine]  # by key
    of_voices: tuple[Drum, ...] = ()  # on one line


def drum_sets(score: Score) -> list[DrumSet | None]:
    """For each staff."""
    of_voices = iter(one_line_drums(score))
    sets: list[DrumSet | None] = []
    for part in score.parts:
        lines: dict[int, DrumLine] = {}
        own = [next(of_voices) for _ in part.staves]
        for staff, drums in zip(part.staves, own, strict=True):
            for drum in drums:
                lines.setdefault(drum.midi, DrumLine(drum._replace(head=""), 0))
            for drum in _kit(staff):
                lines.setdefault(drum.midi, DrumLine(drum, line_of(drum)))
        if lines:
            sets += [DrumSet(lines, drums) for drums in own]
        else:
            sets += [None for _ in own]
    return sets


def line_of(drum: Drum) -> int:
    return TOP_LINE - 7 * drum.octave - STEPS.index(drum.step)


def _kit(staff: Staff) -> Iterator[Drum]:
    notes = (
        each for bar in staff.bars for line in bar.voices for main in symbols(line) for each in (*main.graces, main)
    )
    return (head for note in notes for head in note.payload.pitches if isinstance(head, Drum))


def part_elements(score: Score, drums: list[DrumSet | None]) -> Iterator[str]:
    above = 0  # staves
    for group, neighbours in groupby(score.parts, key=lambda part: part.group):
        parts = list(neighbours)
        in_group = sum(len(part.staves) for part in parts)
        for part in parts:
            brackets = []
            if group and part is parts[0]:
                brackets.append(StaffBracket(BRACKET, in_group))
            if len(part.staves) > 1:
                brackets.append(StaffBracket(BRACE, len(part.staves)))
            joins_next_part = bool(group) and part is not parts[-1]
            staves = "".join(_staves(part, above, drums[above], brackets, joins_next_part=joins_next_part))
            name = element("trackName", escaped(part.name))
            yield f"<Part>\n{staves}{name}\n{_instrument(part, drums[above])}</Part>\n"
            above += len(part.staves)


def _staves(
    part: ScorePart, above: int, drums: DrumSet | None, brackets: list[StaffBracket], *, joins_next_part: bool
) -> Iterator[str]:
    """A bracket is written on its first staff, and a bar line says that it goes on to the next."""
    for number, staff in enumerate(part.staves, above + 1):
        xml = _staff_type(staff, drums) + element("defaultClef", _first_clef(staff))
        if staff is part.staves[0]:
            for column, (shape, span) in enumerate(brackets):
                xml += f'<bracket type="{shape}" span="{span}" col="{column}"/>'
        if joins_next_part or staff is not part.staves[-1]:
            xml += element("barLineSpan", 1)
        yield f'<Staff id="{number}">{xml}</Staff>\n'


def _staff_type(staff: Staff, drums: DrumSet | None) -> str:
    if not staff.pitched:
        return '<StaffType group="percussion"><name>perc1Line</name><lines>1</lines><keysig>0</keysig></StaffType>'
    if drums:
        return '<StaffType group="percussion"><name>perc5Line</name><keysig>0</keysig></StaffType>'
    return '<StaffType group="pitched"><name>stdNormal</name></StaffType>'


def _first_clef(staff: Staff) -> str:
    for change in staff.bars[0].changes:
        if isinstance(change.sign, Clef) and not change.at:
            return CLEFS[change.sign]
    return "PERC"


def _instrument(part: ScorePart, drums: DrumSet | None) -> str:
    instrument, interval = part.instrument, part.staves[0].transposition
    names = {"longName": part.name, "shortName": part.short, "trackName": instrument.name or part.name}
    xml = "".join(element(tag, escaped(name)) for tag, name in names.items() if name)
    if interval != UNISON:
        xml += element("transposeDiatonic", interval.steps) + element("transposeChromatic", interval.semitones)
    if not drums:
        xml += element("instrumentId", instrument.sound or "keyboard.piano")
        return f'<Instrument>{xml}<Channel><program value="{(instrument.program or 1) - 1}"/></Channel></Instrument>\n'
    xml += element("instrumentId", instrument.sound or "wood.wood-block") + "<useDrumset>1</useDrumset>\n"
    for key, (drum, line) in sorted(drums.lines.items()):
        looks = f"<head>{HEADS[drum.head]}</head><line>{line}</line><voice>{int(drum.foot)}</voice>"
        xml += f'<Drum pitch="{key}">{looks}<name>{drum.label}</name><stem>1</stem></Drum>\n'
    return f'<Instrument>{xml}<Channel><controller ctrl="0" value="1"/><program value="0"/></Channel></Instrument>\n'
