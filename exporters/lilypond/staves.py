"""Staves, and their voices bar by bar."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from ...music.payload import NO_PAYLOAD, Payload
from ...piece import Tempo
from ...score import Bar, BarRest, Bracket, Line, Score, Staff, timed
from ...timing.tempos import tempo_changes
from ...timing.timeline import bar_lines
from ..common import cannot_write, resolution
from .beams import beam_counts
from .lyrics import lyrics
from .notes import grace_sixteenths, graces, music
from .signs import sign_command, timing
from .words import duration, indented, quoted

FINEST_ONSET = 900_000_000  # with larger denominators, LilyPond loses notes
SQUASH = "Pitch_squash_engraver"
VOICES = ("\\voiceOne", "\\voiceTwo", "\\voiceThree", "\\voiceFour")
NUMBERED_EVERY = 5  # bars, in a comment


class Staves:
    """The music of a score, with what its staves must agree on: who prints a tempo, and the room for grace notes."""

    def __init__(self, score: Score) -> None:
        self._score = score
        self._tempos = tempo_changes(score)
        self._onsets = [bar_lines(staff.bars) for staff in score.staves]
        self._graces = _graces_at_bar_lines(score, self._onsets)

    def lines(self) -> Iterator[str]:
        for index, staff in enumerate(self._score.staves):
            yield from self._staff(index, staff)

    def _staff(self, index: int, staff: Staff) -> Iterator[str]:
        """A lone voice without lyrics needs no context of its own."""
        verses = [lyrics(staff, voice) for voice in range(len(staff.bars[0].voices))]
        if len(verses) == 1 and not verses[0]:
            yield from [f"{_staff_context(staff)} {{", *indented(self._voice(index, 0), 1), "}"]
            return
        names = [f'"{index + 1}.{voice + 1}"' for voice in range(len(verses))]
        yield f"{_staff_context(staff)} <<"
        for voice, name in enumerate(names):
            yield f"  {_voice_context(staff, voice, name)} {{"
            yield from indented(self._voice(index, voice), 2)
            yield "  }"
        yield ">>"
        for name, verse in zip(names, verses, strict=True):
            if verse:
                yield from [f"\\new Lyrics \\lyricsto {name} {{", *indented(verse, 1), "}"]

    def _voice(self, index: int, voice: int) -> Iterator[str]:
        """One line to a bar. The first voice carries the signs of its staff."""
        bars = self._score.staves[index].bars
        counts = beam_counts(bar.voices[voice] for bar in bars)
        before, stems = None, ""
        for bar, onset in zip(bars, self._onsets[index], strict=False):
            line = bar.voices[voice]
            signs = []
            if voice == 0:
                _check_onsets(bar, onset)
                signs = self._signs(bar, index, onset)
                if opening := [*(command for at, command in signs if not at), *timing(bar, before)]:
                    yield " ".join(opening)
            if bar.stems[voice] != stems:
                stems = bar.stems[voice]
                yield _stem_command(voice, stems)
            text = music(line, counts)
            if signs:
                text = _with_later_signs(text, signs)
            if bar.scale != 1:
                text = f"\\scaleDurations {bar.scale.numerator}/{bar.scale.denominator} {{ {text} }}"
            if self._graces:
                text = graces(_first_payload(line), self._graces.get(onset, 0)) + text
            if bar is bars[-1]:
                yield text + _final_bar_line(bar, voice)
            elif bar.number and bar.number % NUMBERED_EVERY == 0:
                yield f"{text} | % {bar.number}"
            else:
                yield f"{text} |"
            before = bar

    def _signs(self, bar: Bar, staff: int, onset: Fraction) -> list[tuple[Fraction, str]]:
        """The commands of the bar's signs, each with its time in the bar. Only one staff prints a tempo."""
        signs = []
        for change in bar.changes:
            if isinstance(change.sign, Tempo):
                printing_staff, _ = self._tempos[onset + change.at * bar.scale]
                if printing_staff != staff:
                    continue
            if command := sign_command(change.sign):
                signs.append((change.at, command))
        return signs


def _voices_share_a_line(staff: Staff) -> bool:
    """They would hide each other's heads, so they go above and below it in turn."""
    return not staff.pitched and len(staff.bars[0].voices) > 1


def _staff_context(staff: Staff) -> str:
    context = "\\new RhythmicStaff"
    if staff.pitched:
        context = "\\new Staff"
    settings = []
    if staff.name:
        settings.append(f"instrumentName = {quoted(staff.name)}")
    if _voices_share_a_line(staff):
        settings.append(f"\\remove {SQUASH}")
    if settings:
        context += f" \\with {{ {' '.join(settings)} }}"
    return context


def _voice_context(staff: Staff, voice: int, name: str) -> str:
    context = f"\\new Voice = {name}"
    if _voices_share_a_line(staff):
        context += f" \\with {{ \\consists {SQUASH} squashedPosition = #{(-1) ** voice} }}"
    return context


def _stem_command(voice: int, stems: str) -> str:
    if stems:
        return VOICES[voice % len(VOICES)]
    return "\\oneVoice"


def _with_later_signs(text: str, signs: list[tuple[Fraction, str]]) -> str:
    """A sign inside a bar runs beside the notes, after a skip, so that it may fall within a held note."""
    if later := "".join(f" {{ \\skip {duration(at)} {command} }}" for at, command in signs if at):
        return f"<< {{ {text} }}{later} >>"
    return text


def _final_bar_line(bar: Bar, voice: int) -> str:
    """A short last bar would fail a bar check."""
    text = ""
    if bar.length == bar.meter.length:
        text += " |"
    if voice == 0:
        text += ' \\bar "|."'
    return text


def _graces_at_bar_lines(score: Score, onsets: list[list[Fraction]]) -> dict[Fraction, int]:
    """The longest grace notes at each bar line, in sixteenths.

    With `| {D5} 1/4:C5` in one voice, all others need a skip of that length, or signatures are printed twice.
    """
    longest: dict[Fraction, int] = {}
    for staff, own in zip(score.staves, onsets, strict=True):
        for bar, onset in zip(staff.bars, own, strict=False):
            if sixteenths := max([grace_sixteenths(_first_payload(line)) for line in bar.voices]):
                longest[onset] = max(sixteenths, longest.get(onset, 0))
    return longest


def _first_payload(line: Line) -> Payload:
    item = line[0]
    while isinstance(item, Bracket):
        item = item.items[0]
    if isinstance(item, BarRest):
        return NO_PAYLOAD
    return item.payload


def _check_onsets(bar: Bar, onset: Fraction) -> None:
    if lcm(resolution(bar, "LilyPond") * bar.scale.denominator, onset.denominator) > FINEST_ONSET:
        for line in bar.voices:
            now = onset
            for _, length in timed(line, bar.scale):
                now += length
                if now.denominator > FINEST_ONSET:
                    raise cannot_write(bar, f"LilyPond cannot time an onset with the denominator {now.denominator:,}")
