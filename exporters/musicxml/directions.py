"""What has a time of its own on a staff: tempos, words, dynamics, lines, chord symbols and landmarks."""

from collections.abc import Iterator
from fractions import Fraction

from ...music.harmony import chord_symbol
from ...music.marks import BAR_SIGNS, FORM, Mark
from ...music.pitch import Pitch
from ...notation.musicxml_names import OCTAVE_SHIFTS, PEDALS, TYPES, WEDGES
from ...piece import Tempo
from ...score import Bar
from ..common import metronome
from ..xml_text import escaped, quoted
from .links import MOST_NUMBERS

NO_CHORD = ("N.C.", "N.C", "NC")


class DirectionWriter:
    """For one staff, which is numbered from 1, or 0 if its part has no other. Only the top one shows the form."""

    def __init__(self, staff: int, is_top: bool) -> None:
        self._is_top = is_top
        self._staff = ""
        if staff:
            self._staff = f"<staff>{staff}</staff>"
        self._number = max(0, staff - 1) % MOST_NUMBERS + 1  # a staff has one line of each kind at a time
        self._octave_size, self._octave_side = 8, "above"

    def timed(self, bar: Bar) -> Iterator[tuple[Fraction, str]]:
        tempos = {change.at: change.sign for change in bar.changes if isinstance(change.sign, Tempo)}
        for each in bar.directions:
            family = each.mark.family
            if family == "tempo":
                yield each.at, self._tempo(each.mark.text, tempos.pop(each.at, None))
            elif family not in FORM or (self._is_top and family not in BAR_SIGNS):
                yield each.at, self._mark(each.mark)
        for at, tempo in tempos.items():
            yield at, self._tempo("", tempo)

    def _mark(self, mark: Mark) -> str:
        kind, text, number = mark.kind, escaped(mark.text), self._number
        if kind == "dynamic":
            return dynamic(mark.text, self._staff)
        if kind == "chord":
            return self._harmony(mark.text)
        if kind == "words":
            return self._direction("above", f'<words font-style="normal">{text}</words>')
        if kind == "expression":
            return self._direction("below", f'<words font-style="italic">{text}</words>')
        if kind == "rehearsal":
            return self._direction("above", f"<rehearsal>{text}</rehearsal>")
        if kind in WEDGES:
            return self._direction("below", f'<wedge type="{WEDGES[kind]}" number="{number}"/>')
        if kind in PEDALS:
            return self._direction("below", f'<pedal type="{PEDALS[kind]}" line="yes" sign="yes"/>')
        if mark.family == "octave":
            return self._octave_shift(kind)
        return self._direction("above", f"<{kind}/>")  # segno and coda

    def _direction(self, placement: str, *types: str, sound: str = "") -> str:
        content = "".join(f"<direction-type>{each}</direction-type>" for each in types)
        return f'<direction placement="{placement}">{content}{self._staff}{sound}</direction>\n'

    def _octave_shift(self, kind: str) -> str:
        """Its stop repeats the size and the side of its start."""
        shift = "stop"
        if kind in OCTAVE_SHIFTS:
            shift, self._octave_size = OCTAVE_SHIFTS[kind]
            self._octave_side = {"down": "above", "up": "below"}[shift]
        element = f'<octave-shift type="{shift}" size="{self._octave_size}" number="{self._number}"/>'
        return self._direction(self._octave_side, element)

    def _tempo(self, words: str, tempo: Tempo | None) -> str:
        """An unshown tempo hangs on a space: MuseScore 3 ignores a <sound> alone, and prints one that has no text."""
        types, sound = [], ""
        if tempo:
            sound = f'<sound tempo="{float(tempo.per_minute * tempo.beat * 4):.3f}"/>'
        if words and tempo and tempo.shown:
            words += " "  # editors run the metronome mark on
        if words:
            types.append(f'<words font-weight="bold">{escaped(words)}</words>')
        if tempo and tempo.shown:
            types.append(_metronome(tempo))
        return self._direction("above", *(types or ["<words> </words>"]), sound=sound)

    def _harmony(self, text: str) -> str:
        """`text` keeps the user's own spelling. What has no root and is no `N.C.` can only be words."""
        symbol = chord_symbol(text)
        if symbol:
            xml = f"{_chord_tone('root', symbol.root)}<kind text={quoted(symbol.suffix)}>{symbol.quality}</kind>"
            if symbol.bass:
                xml += _chord_tone("bass", symbol.bass)
        elif text.upper() in NO_CHORD:
            xml = f'<root><root-step text="">C</root-step></root><kind text={quoted(text)}>none</kind>'
        else:
            return self._direction("above", f'<words font-style="normal">{escaped(text)}</words>')
        return f"<harmony>{xml}{self._staff}</harmony>\n"


def dynamic(level: str, voice_and_staff: str) -> str:
    mark = f"<direction-type><dynamics><{level}/></dynamics></direction-type>"
    return f'<direction placement="below">{mark}{voice_and_staff}</direction>\n'


def _metronome(tempo: Tempo) -> str:
    log, dots, number = metronome(tempo)
    beat = f"<beat-unit>{TYPES[log]}</beat-unit>{'<beat-unit-dot/>' * dots}"
    return f"<metronome>{beat}<per-minute>{number}</per-minute></metronome>"


def _chord_tone(role: str, pitch: Pitch) -> str:
    xml = f"<{role}-step>{pitch.step}</{role}-step>"
    if pitch.alter:
        xml += f"<{role}-alter>{pitch.alter:g}</{role}-alter>"
    return f"<{role}>{xml}</{role}>"
