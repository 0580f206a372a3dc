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


class DrumSet(NamedTuple):
    """What an unpitched part plays. A drum's line counts steps down from the top one."""

    lines: dict[int, tuple[Drum, int]]  # by key
    of_voices: tuple[Drum, ...] = ()  # on one line


def drum_sets(score: Score) -> list[DrumSet | None]:
    """For each staff."""
    of_voices = iter(one_line_drums(score))
    sets: list[DrumSet | None] = []
    for part in score.parts:
        lines: dict[int, tuple[Drum, int]] = {}
        own = [next(of_voices) for _ in part.staves]
        for staff, drums in zip(part.staves, own, strict=True):
            for drum in drums:
                lines.setdefault(drum.midi, (drum._replace(head=""), 0))
            for drum in _kit(staff):
                lines.setdefault(drum.midi, (drum, line_of(drum)))
        sets += [DrumSet(lines, drums) if lines else None for drums in own]
    return sets


def line_of(drum: Drum) -> int:
    return TOP_LINE - 7 * drum.octave - STEPS.index(drum.step)


def _kit(staff: Staff) -> Iterator[Drum]:
    notes = (
        each for bar in staff.bars for line in bar.voices for main in symbols(line) for each in (*main.graces, main)
    )
    return (head for note in notes for head in note.payload.pitches if isinstance(head, Drum))


def part_elements(score: Score, drums: list[DrumSet | None]) -> Iterator[str]:
    above = 0
    for group, neighbours in groupby(score.parts, key=lambda part: part.group):
        parts = list(neighbours)
        group_end = above + sum(len(part.staves) for part in parts)
        for part in parts:
            xml, part_end = "<Part>\n", above + len(part.staves)
            for number, staff in enumerate(part.staves, above + 1):
                brackets = []
                if staff.index == 0 and len(part.staves) > 1:
                    brackets.append((BRACE, len(part.staves)))
                if staff.index == 0 and group and part is parts[0]:
                    brackets.insert(0, (BRACKET, group_end - above))
                joins_next = number < (group_end if group else part_end)
                xml += f'<Staff id="{number}">{_staff(staff, bool(drums[above]), brackets, joins_next)}</Staff>\n'
            yield f"{xml}<trackName>{escaped(part.name)}</trackName>\n{_instrument(part, drums[above])}</Part>\n"
            above = part_end


def _staff(staff: Staff, has_drums: bool, brackets: list[tuple[int, int]], joins_next: bool) -> str:
    if not staff.pitched:
        kind = "<name>perc1Line</name><lines>1</lines><keysig>0</keysig>"
    else:
        kind = "<name>perc5Line</name><keysig>0</keysig>" if has_drums else "<name>stdNormal</name>"
    xml = f'<StaffType group="{"percussion" if has_drums else "pitched"}">{kind}</StaffType>'
    clefs = (CLEFS[each.sign] for each in staff.bars[0].changes if isinstance(each.sign, Clef) and not each.at)
    xml += element("defaultClef", next(clefs, "PERC"))
    for column, (shape, span) in enumerate(brackets):
        xml += f'<bracket type="{shape}" span="{span}" col="{column}"/>'
    return xml + element("barLineSpan", 1) if joins_next else xml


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
