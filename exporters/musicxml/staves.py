"""One staff in one bar: its voices one after another. The first carries the signs and directions."""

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
from .voices import VoiceWriter, with_signs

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
        lines: list[str] = []
        for seat, writer, line, stems in zip(self._seats, self._voices, bar.voices, bar.stems, strict=True):
            notes = writer.line(line, Context(seat, whole, stems or self._free_stems))
            if not lines and (bar.changes or bar.directions):
                lines.append("".join(with_signs(notes, self._signs(bar, whole))))
            else:
                lines.append("".join([xml for xml, _ in notes]))
        return backup(length).join(lines)

    def _signs(self, bar: Bar, whole: int) -> list[tuple[int, str]]:
        signs = [*inner_attributes(bar, self._seats[0].staff), *self._directions.timed(bar)]
        return sorted(((int(at * whole), xml) for at, xml in signs), key=lambda sign: sign[0])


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
