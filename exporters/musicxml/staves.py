"""One staff in one bar: its voices one after another. The first carries the directions."""

from collections.abc import Sequence
from itertools import accumulate

from ...music.drums import Drum
from ...music.pitch import STEPS
from ...score import Bar, ScorePart, Staff
from .directions import DirectionWriter
from .elements import backup
from .links import Links
from .lyrics import StaffLyrics
from .notes import Context, Seat
from .part_list import drum_of_voice, part_id
from .signs import inner_attributes, staff_numbers
from .voices import Notes, VoiceWriter, with_signs

VOICES_ON_STAFF = 4  # by custom, the voices of a second staff count from 5
THE_LINE = 4 * 7 + STEPS.index("E")  # editors take a single line for E4, the lowest of five


class StaffWriter:
    def __init__(self, staff: Staff, seats: list[Seat], links: Links, is_top: bool) -> None:
        lyrics = StaffLyrics(staff.bars)
        self._seats = seats
        self._voices = [VoiceWriter(index, links, lyrics) for index in range(len(seats))]
        self._directions = DirectionWriter(seats[0].staff, is_top)
        self._free_stems = ""
        if not staff.pitched:
            self._free_stems = "up"

    def bar(self, bar: Bar, whole: int, length: int) -> str:
        """`whole` and `length` are in divisions."""
        lines = [
            writer.line(line, Context(seat, whole, stems or self._free_stems))
            for seat, writer, line, stems in zip(self._seats, self._voices, bar.voices, bar.stems, strict=True)
        ]
        if bar.changes or bar.directions:
            return backup(length).join(map("".join, map(with_signs, lines, self._signs(bar, lines, whole))))
        return backup(length).join(["".join([xml for xml, _ in line]) for line in lines])

    def _signs(self, bar: Bar, lines: Sequence[Notes], whole: int) -> list[list[tuple[int, str]]]:
        """For each voice, in order of time. The ends of a line must be in that order in the file, so in one voice."""
        signs: list[list[tuple[int, str]]] = [[] for _ in lines]
        for at, xml in inner_attributes(bar, self._seats[0].staff):
            signs[_voice_that_moves(lines, int(at * whole))].append((int(at * whole), xml))
        signs[0] += [(int(at * whole), xml) for at, xml in self._directions.timed(bar)]
        return [sorted(own, key=lambda sign: sign[0]) for own in signs]


def _voice_that_moves(lines: Sequence[Notes], time: int) -> int:
    """The first one in which a symbol starts at this time, if there is any. Some readers need that for a clef."""
    for index, line in enumerate(lines):
        if time in accumulate(duration for _, duration in line):
            return index
    return 0


def staff_writers(part: ScorePart, index: int, links: Links) -> list[StaffWriter]:
    writers: list[StaffWriter] = []
    first_voice = 1
    for staff, number in zip(part.staves, staff_numbers(len(part.staves)), strict=True):
        voices = range(len(staff.bars[0].voices))
        seats = [Seat(part_id(index), first_voice + voice, number, _drum(part, staff, voice)) for voice in voices]
        writers.append(StaffWriter(staff, seats, links, is_top=index == 0 and not writers))
        first_voice += max(VOICES_ON_STAFF, len(voices))
    return writers


def _drum(part: ScorePart, staff: Staff, voice: int) -> Drum | None:
    """What a voice of a one-line staff plays, at the place that the Score gives it."""
    if staff.pitched:
        return None
    place = THE_LINE
    if staff.places:
        place += staff.places[voice]
    return drum_of_voice(part, voice)._replace(step=STEPS[place % 7], octave=place // 7, head="")
