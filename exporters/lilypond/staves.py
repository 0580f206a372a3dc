"""Staves, their voices bar by bar, and their lyrics."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from ...meter.signature import Meter
from ...music.payload import NO_PAYLOAD, Payload, Syllable
from ...music.pitch import Clef, Key
from ...music.ticks import is_power_of_two
from ...piece import Sign, Tempo
from ...score import Bar, BarRest, Bracket, Line, Score, Staff, symbols, timed
from ...timing.tempos import tempo_changes
from ...timing.timeline import bar_lines
from ..common import cannot_write, metronome, resolution
from .notes import beam_counts, grace_sixteenths, graces, music
from .words import duration, indented, note_name, quoted, value

FINEST_ONSET = 900_000_000  # with larger denominators, LilyPond loses notes
SQUASH = "Pitch_squash_engraver"
VOICES = ("\\voiceOne", "\\voiceTwo", "\\voiceThree", "\\voiceFour")


class Staves:
    def __init__(self, score: Score) -> None:
        self._score = score
        self._tempos = tempo_changes(score)
        self._onsets = [bar_lines(staff.bars) for staff in score.staves]
        # Grace notes at a bar line need skips of their length in every voice, or signatures are printed twice.
        self._graces: dict[Fraction, int] = {}
        for staff, onsets in zip(score.staves, self._onsets, strict=True):
            for bar, onset in zip(staff.bars, onsets, strict=False):
                if sixteenths := max([grace_sixteenths(_first_payload(line)) for line in bar.voices]):
                    self._graces[onset] = max(sixteenths, self._graces.get(onset, 0))

    def lines(self) -> Iterator[str]:
        for index, staff in enumerate(self._score.staves):
            context = "\\new Staff" if staff.pitched else "\\new RhythmicStaff"
            verses = [_lyrics(staff, voice) for voice in range(len(staff.bars[0].voices))]
            apart = len(verses) > 1 and not staff.pitched  # voices on one line would hide each other's heads
            settings = [f"instrumentName = {quoted(staff.name)}"] * bool(staff.name) + [f"\\remove {SQUASH}"] * apart
            context += f" \\with {{ {' '.join(settings)} }}" if settings else ""
            if verses == [[]]:
                yield from [f"{context} {{", *indented(self._voice(index, 0), 1), "}"]
                continue
            yield f"{context} <<"
            for voice in range(len(verses)):
                name = f'"{index + 1}.{voice + 1}"'
                name += f" \\with {{ \\consists {SQUASH} squashedPosition = #{(-1) ** voice} }}" if apart else ""
                yield from [f"  \\new Voice = {name} {{", *indented(self._voice(index, voice), 2), "  }"]
            yield ">>"
            for voice, verse in enumerate(verses):
                if verse:
                    yield from [f'\\new Lyrics \\lyricsto "{index + 1}.{voice + 1}" {{', *indented(verse, 1), "}"]

    def _voice(self, index: int, voice: int) -> Iterator[str]:
        bars = self._score.staves[index].bars
        counts = beam_counts(bar.voices[voice] for bar in bars)
        before = None
        for bar, onset in zip(bars, self._onsets[index], strict=False):
            line = bar.voices[voice]
            later = ""
            if voice == 0:
                _check_onsets(bar, onset)
                signs = [(each.at, self._sign(each.sign, index, onset + each.at * bar.scale)) for each in bar.changes]
                if opening := [*(text for at, text in signs if text and not at), *_timing(bar, before)]:
                    yield " ".join(opening)
                later = "".join(f" {{ \\skip {duration(at)} {text} }}" for at, text in signs if text and at)
            if bar.stems[voice] != (before.stems[voice] if before else ""):
                yield VOICES[voice % len(VOICES)] if bar.stems[voice] else "\\oneVoice"
            text = music(line, counts)
            text = f"<< {{ {text} }}{later} >>" if later else text
            if bar.scale != 1:
                text = f"\\scaleDurations {bar.scale.numerator}/{bar.scale.denominator} {{ {text} }}"
            if self._graces:
                text = graces(_first_payload(line), self._graces.get(onset, 0)) + text
            if bar is not bars[-1]:
                yield f"{text} |" + (f" % {bar.number}" if bar.number and bar.number % 5 == 0 else "")
            else:
                yield text + " |" * (bar.length == bar.meter.length) + ' \\bar "|."' * (voice == 0)
            before = bar

    def _sign(self, sign: Sign, staff: int, time: Fraction) -> str:
        if isinstance(sign, Clef):
            return f'\\clef "{sign}"' if sign.octave else f"\\clef {sign}"
        if isinstance(sign, Key):
            return f"\\key {note_name(*sign.tonic)} \\{sign.mode}"
        if not isinstance(sign, Tempo) or self._tempos[time][0] != staff:
            return ""
        log, dots, number = metronome(sign)
        if number.isdigit() and int(number):
            return f"\\tempo {value(log, dots)} = {number}"
        return f'\\tempo \\markup \\normal-text {{ \\smaller \\note {{{value(log, dots)}}} #UP "= {number}" }}'


def _first_payload(line: Line) -> Payload:
    item = line[0]
    while isinstance(item, Bracket):
        item = item.items[0]
    return NO_PAYLOAD if isinstance(item, BarRest) else item.payload


def _check_onsets(bar: Bar, onset: Fraction) -> None:
    if lcm(resolution(bar, "LilyPond") * bar.scale.denominator, onset.denominator) > FINEST_ONSET:
        for line in bar.voices:
            now = onset
            for _, length in timed(line, bar.scale):
                now += length
                if now.denominator > FINEST_ONSET:
                    raise cannot_write(bar, f"LilyPond cannot time an onset with the denominator {now.denominator:,}")


def _timing(bar: Bar, before: Bar | None) -> Iterator[str]:
    meter = bar.meter
    new = not before or meter.terms != before.meter.terms
    usual = all(is_power_of_two(term.unit) for term in meter.terms)
    if new:
        yield _signature(meter, usual)
    if (new and (bar.scale != 1 or not usual)) or (before and not new and bar.scale != before.scale):
        yield f"\\set Timing.measureLength = #(ly:make-moment {meter.length * bar.scale})"
    if bar.number == 0:
        yield f"\\partial {duration(bar.length * bar.scale)}"


def _signature(meter: Meter, usual: bool) -> str:
    terms = " ".join(f"({' '.join(map(str, (*counts, unit)))})" for counts, unit in meter.terms)
    if not usual:
        counts, unit = meter.terms[0]
        return f"\\showMeter #'({terms}) \\time {sum(counts)}/{1 << unit.bit_length() - 1}"
    return f"\\time {meter.signature}" if "+" not in meter.signature else f"\\compoundMeter #'({terms})"


def _lyrics(staff: Staff, voice: int) -> list[str]:
    """One word for each note that is struck; a line of the text to a line of the source."""
    notes = [each for bar in staff.bars for each in symbols(bar.voices[voice]) if not each.rest and not each.continued]
    last = max((index for index, note in enumerate(notes) if note.payload.syllable), default=-1)
    lines: list[list[str]] = []
    before: Syllable | None = None
    for index, note in enumerate(notes):
        syllable = note.payload.syllable
        if index > last and not (before and before.melisma):
            break
        if syllable and index == last:
            syllable = syllable._replace(hyphen=False)  # LilyPond warns of a hyphen that leads nowhere
        if not lines or (syllable and before and before.ends_line):
            lines.append([])
        lines[-1].append(_syllable(syllable) if syllable else "_" if before and before.melisma else "\\skip 1")
        before = syllable or before
    return [" ".join(line) for line in lines]


def _syllable(syllable: Syllable) -> str:
    # Even in quotes, "~" would become an undertie.
    text = f"\\markup \\concat {{ {quoted(syllable.text)} }}" if "~" in syllable.text else quoted(syllable.text)
    return text + (" --" if syllable.hyphen else " __" if syllable.melisma else "")
