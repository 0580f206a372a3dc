"""Parts and their groups: a variable for each part, and `allParts` for the whole score."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...piece import Group
from ...score import Score, ScorePart
from . import cues
from .chords import chord_cues
from .frame import ScoreFrame
from .names import Names
from .page import room_for_names
from .staves import StaffSource
from .words import block, quoted, together, variable, with_settings

UNDER_ITS_STAFF = ["\\override VerticalAxisGroup.staff-affinity = #UP"]
PEDAL_BRACKETS = ["pedalSustainStyle = #'bracket"]  # "Ped." and "*" would collide where the pedal changes often
ROOM_FOR_BEAMS = ["\\override StaffGrouper.staff-staff-spacing.minimum-distance = #13"]
BETWEEN_STAVES = [
    "\\override VerticalAxisGroup.nonstaff-relatedstaff-spacing.padding = #0.8",
    "\\override TextScript.Y-offset = #-0.6",  # words stand on the line of the dynamics, where there is room
]


class NamedPart(NamedTuple):
    name: str
    group: Group | None
    sung: bool


def music_variables(score: Score, frame: ScoreFrame) -> Iterator[str]:
    names, written, first_staff = Names(), [], 0
    for number, part in enumerate(score.parts, 1):
        source = PartSource(part, names.of_part(part, number), first_staff, frame, names)
        yield from source.variables()
        written.append(NamedPart(source.name, part.group, any(staff.verses for staff in source.staves)))
        first_staff += len(part.staves)
    lines, room = [], room_for_names(score)
    for group, parts in groupby(written, lambda part: part.group):
        lines += _group(group, list(parts), room)
    yield variable("allParts", together("", lines))


def _group(group: Group | None, parts: Sequence[NamedPart], room: int) -> list[str]:
    """Bar lines would cut through the words of a choir, so there they are not joined."""
    lines = [f"\\{part.name}Part" for part in parts]
    if not group:
        return lines
    context = "\\new StaffGroup"
    if all(part.sung for part in parts):
        context = "\\new ChoirStaff"
    settings = []
    if group.name:
        # It reads upwards, at the left of the names of its parts.
        name = f"\\rotate #90 {quoted(group.name)} \\hspace #{room}"
        settings.append(f"instrumentName = \\markup {{ {name} }}")
    return together(with_settings(context, settings), lines)


class PartSource:
    """One instrument: chord symbols above each staff and lyrics below, dynamics between two staves, pedal under all."""

    def __init__(self, part: ScorePart, name: str, first_staff: int, frame: ScoreFrame, names: Names) -> None:
        self.name = name
        self._part, self._first_staff, self._frame = part, first_staff, frame
        staff_names = names.of_staves(name, len(part.staves))
        self.staves = [
            StaffSource(staff, first_staff + index, staff_names, frame, names)
            for index, staff in enumerate(part.staves)
        ]
        self._definitions: list[str] = []

    def variables(self) -> list[str]:
        between = self._dynamics_between()
        contexts = []
        for index, staff in enumerate(self.staves):
            if chords := chord_cues(staff.staff):
                contexts.append(self._line("\\new ChordNames", f"{staff.name}ChordSymbols", chords))
            self._definitions += staff.variables()
            contexts += staff.contexts(self._labels() if len(self.staves) == 1 else [])
            if between and index == 0:
                context = with_settings("\\new Dynamics", BETWEEN_STAVES)
                contexts.append(self._line(context, f"{self.name}Dynamics", between))
        if pedal := cues.pedal(self._part.staves):
            context = with_settings("\\new Dynamics", [*UNDER_ITS_STAFF, *PEDAL_BRACKETS])
            contexts.append(self._line(context, f"{self.name}Pedal", pedal))
        brace = ""
        if len(self.staves) > 1:
            room = ROOM_FOR_BEAMS if any(staff.has_crossings for staff in self.staves) else []
            brace = with_settings("\\new PianoStaff", [*self._labels(), *room])
        return [*self._definitions, variable(f"{self.name}Part", together(brace, contexts))]

    def _dynamics_between(self) -> cues.Cues:
        """Takes them from the upper staff, or else from the lower. Where that has others, they stay under it."""
        if len(self.staves) == 1:
            return {}
        upper, lower = self.staves[:2]
        if upper.verses:
            return {}
        between = upper.dynamics or lower.dynamics
        upper.dynamics = {}
        if cues.all_among(lower.dynamics, between):
            lower.dynamics = {}
        return between

    def _labels(self) -> list[str]:
        labels = {"instrumentName": self._part.name, "shortInstrumentName": self._part.short}
        return [f"{setting} = {quoted(text)}" for setting, text in labels.items() if text]

    def _line(self, context: str, name: str, own: cues.Cues) -> str:
        """Defines a line that has no notes, and gives its context."""
        self._definitions.append(variable(name, block("", self._frame.silent_bars(self._first_staff, own))))
        return f"{context} \\{name}"
