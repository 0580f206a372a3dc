"""One staff: a variable for its voices, and one for each verse."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...music.marks import Mark
from ...music.payload import NO_PAYLOAD, Payload
from ...notation.unspelling import unsplit
from ...score import BarRest, Line, Staff, Symbol, symbols, with_symbols
from . import cues, form
from .cues import Cue, Cues, When
from .frame import ScoreFrame
from .lyrics import lyrics
from .names import Names, in_letters
from .voices import StaffChanges, stem_cues, with_knees
from .words import block, quoted, together, variable, with_settings

SQUASH = "Pitch_squash_engraver"


class Verse(NamedTuple):
    name: str
    voice: int
    lines: list[str]


class StaffSource:
    """The first voice carries the cues of the staff. If it ever leaves the staff, a silent voice does."""

    def __init__(self, staff: Staff, number: int, staff_names: Sequence[str], frame: ScoreFrame, names: Names) -> None:
        self.staff, self._number, self._staff_names, self._frame = staff, number, staff_names, frame
        self.name = staff_names[staff.index if len(staff_names) > 1 else 0]
        self._voices = _voices(staff)
        self._payloads = list(map(_payloads, self._voices))
        self._marks = {mark for own in self._payloads for payload in own for mark in payload.marks}
        self.dynamics = cues.dynamics(staff, on_notes=any(mark.kind == "dynamic" for mark in self._marks))
        self._sung = self._voices
        self.verses: list[Verse] = []
        if any(payload.lyrics for own in self._payloads for payload in own):
            if (whole := unsplit(staff)) is not staff:
                self._sung = _voices(whole)
            self.verses = list(self._verses(names))

    def variables(self) -> Iterator[str]:
        voices = list(self._voice_blocks())
        if len(voices) == 1:
            yield variable(f"{self.name}Notes", voices[0])
        else:
            yield variable(f"{self.name}Notes", together("", (line for voice in voices for line in voice)))
        for verse in self.verses:
            yield variable(verse.name, block("\\lyricmode", verse.lines))

    def contexts(self, labels: Sequence[str]) -> Iterator[str]:
        context, settings = "Staff", list(labels)
        if not self.staff.pitched:
            context = "RhythmicStaff"
            if any(cues.directions(self.staff, "octave_stop")):
                settings.append("\\consists Ottava_spanner_engraver")
        if self.staff.places:
            settings.append(f"\\remove {SQUASH}")
        yield with_settings(f'\\new {context} = "{self.name}"', settings) + f" \\{self.name}Notes"
        for verse in self.verses:
            yield f"\\new Lyrics \\lyricsto {self._singer(verse.voice)} \\{verse.name}"

    def _voice_blocks(self) -> Iterator[list[str]]:
        frame, number = self._frame, self._number
        own, signs = self._cues(), form.bar_signs(self.staff)
        if 0 in signs:
            own = cues.merged(own, {When(0): [Cue(signs[0])]})
        if self._crosses(0):
            yield block("\\new Voice", frame.bars(number, frame.silence(number), own, signs))
            own, signs = {}, {}
        for voice, lines in enumerate(self._voices):
            move = None
            if self._crosses(voice):
                move, lines = StaffChanges(self._staff_names, self.staff.index), with_knees(self.staff, voice, lines)
            own = cues.merged(own, stem_cues(self.staff, voice, crosses=self._crosses(voice)))
            yield block(self._voice_context(voice), frame.bars(number, lines, own, signs, move))
            own, signs = {}, {}
        if self._sung is not self._voices:
            # Where stems split a voice in two, the words follow an unseen voice that has all its notes.
            for voice in sorted({verse.voice for verse in self.verses}):
                lines = list(map(_rhythm_alone, self._sung[voice]))
                yield block(f"\\new NullVoice = {self._singer(voice)}", frame.bars(number, lines, {}, {}))

    def _cues(self) -> Cues:
        staff, frame = self.staff, self._frame
        settings = [Cue("\\msSettings")]
        if self.verses:
            settings.append(Cue("\\msSung"))
        if Mark("gliss") in self._marks:
            settings.append(Cue("\\msGlissandos"))
        if len(self._voices) > 2:
            settings.append(Cue("\\msManyVoices"))
        if frame.gathered:
            settings.append(Cue("\\compressEmptyMeasures \\override Staff.MultiMeasureRest.expand-limit = #1"))
        all_cues = [{When(0): settings}, cues.signs(staff), frame.timing(self._number)]
        all_cues += [frame.tempos.get(self._number, {}), self.dynamics]
        if self._number == 0 or (staff.index == 0 and not frame.polymetric):
            all_cues.append(form.landmarks(staff, is_top=self._number == 0))
        return cues.merged(*all_cues)

    @property
    def has_crossings(self) -> bool:
        return any(map(self._crosses, range(len(self._voices))))

    def _crosses(self, voice: int) -> bool:
        return len(self._staff_names) > 1 and any(payload.named_staves for payload in self._payloads[voice])

    def _voice_name(self, voice: int) -> str:
        return quoted(f"{self.name}.{voice + 1}")

    def _singer(self, voice: int) -> str:
        if self._sung is self._voices:
            return self._voice_name(voice)
        return quoted(f"{self.name}.{voice + 1}.sung")

    def _voice_context(self, voice: int) -> str:
        settings = []
        if self.staff.places:
            settings.append(f"\\consists {SQUASH} squashedPosition = #{self.staff.places[voice]}")
        return with_settings(f"\\new Voice = {self._voice_name(voice)}", settings)

    def _verses(self, names: Names) -> Iterator[Verse]:
        for voice, lines in enumerate(self._sung):
            notes = [symbol for line in lines for symbol in symbols(line) if not symbol.rest]
            stem = self.name
            if voice:
                stem += f"Voice{in_letters(voice + 1)}"
            for verse in range(max((len(note.payload.lyrics) for note in notes), default=0)):
                ending = in_letters(verse + 1) if verse else ""
                if words := lyrics(notes, verse):
                    yield Verse(names.new(f"{stem}Lyrics{ending}"), voice, words)


def _voices(staff: Staff) -> list[list[Line]]:
    return [[bar.voices[voice] for bar in staff.bars] for voice in range(len(staff.bars[0].voices))]


def _payloads(lines: Sequence[Line]) -> list[Payload]:
    """Those of its notes and rests, less most that are empty."""
    payloads = [line[0].payload for line in lines if isinstance(line[0], BarRest)]
    payloads += [symbol.payload for line in lines for symbol in symbols(line) if symbol.payload is not NO_PAYLOAD]
    return payloads


def _rhythm_alone(line: Line) -> Line:
    def bare(symbol: Symbol) -> Symbol:
        return Symbol(symbol.log, symbol.dots, symbol.rest, hidden=symbol.rest, payload=Payload(symbol.payload.pitches))

    if isinstance(line[0], BarRest):
        return (BarRest(line[0].length, hidden=True),)
    return with_symbols(line, map(bare, symbols(line)))
