"""One note, chord or rest, with its marks."""

from typing import NamedTuple

from ...adapt.falls import FALL
from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.pitch import Pitch
from ...music.transposition import Interval
from ...notation.musicxml_names import TYPES
from ...score import BARE_STEM, Symbol
from ..common import tremolo_strokes
from ..xml_text import escaped
from .elements import INVISIBLE, element, on_fifths
from .names import ACCIDENTALS, ARTICULATIONS, GRACES, HEADS
from .parts import DrumSet, line_of
from .spanners import Spot, VoiceLinks, from_the_bottom

PARENTHESES = "".join(f"<Symbol><name>noteheadParenthesis{side}</name></Symbol>" for side in ("Left", "Right"))
MOST_STROKES = 4


class Setting(NamedTuple):
    """What a chord needs to know of its voice, at its time."""

    links: VoiceLinks
    staff: int  # within its part
    transposition: Interval
    drums: DrumSet | None
    drum: Drum | None  # on one line, and how many steps above it
    place: int
    octave_shift: int  # in semitones. Under an octave line, MuseScore stores the pitch that is drawn.
    stems: str


def rest(symbol: Symbol, setting: Setting, beam_mode: str) -> str:
    visible = INVISIBLE if symbol.hidden else ""
    return f"<Rest>{visible}{_common(symbol, setting, beam_mode)}</Rest>\n"


def hidden_rest(symbol: Symbol) -> str:
    return f"<Rest>{INVISIBLE}{_value(symbol)}</Rest>\n"


def chord(symbol: Symbol, spot: Spot, setting: Setting, beam_mode: str, lyrics: str = "") -> str:
    payload = symbol.payload
    xml = _common(symbol, setting, beam_mode) + lyrics + setting.links.ends.get(spot, "")
    if spot.grace is not None:
        xml += "<acciaccatura/>" if symbol.slashed else f"<{GRACES.get(symbol.log, 'appoggiatura')}/>"
    for mark in payload.marks:
        if mark.kind in ARTICULATIONS:
            xml += f"<Articulation><subtype>{ARTICULATIONS[mark.kind]}</subtype></Articulation>"
    if stem := payload.stem or setting.stems:
        xml += element("StemDirection", stem)
    order = from_the_bottom(symbol)
    for rank, head in enumerate(order):
        xml += _note(symbol, head, setting, setting.links.ends.get(spot._replace(head=rank), ""), head == order[-1])
    for mark in payload.marks:
        if mark.kind == "arpeggio":
            xml += "<Arpeggio><subtype>0</subtype></Arpeggio>"
        elif mark == FALL:
            xml += "<ChordLine><subtype>1</subtype></ChordLine>"
        elif mark.kind == "roll":
            strokes = min(MOST_STROKES, tremolo_strokes(mark, max(0, symbol.log - 2)))
            xml += f"<Tremolo><subtype>r{4 << strokes}</subtype></Tremolo>"
    return f"<Chord>{xml}</Chord>\n"


def _common(symbol: Symbol, setting: Setting, beam_mode: str) -> str:
    xml = element("BeamMode", beam_mode) if beam_mode else ""
    if symbol.payload.staff is not None and abs(symbol.payload.staff - setting.staff) == 1:
        xml += element("staffMove", symbol.payload.staff - setting.staff)
    return xml + _value(symbol)


def _value(symbol: Symbol) -> str:
    dots = element("dots", symbol.dots) if symbol.dots else ""
    return dots + element("durationType", TYPES[symbol.log])


def beam_mode(symbol: Symbol, before: Symbol | None) -> str:
    """`before` is the last symbol that has a stem. Fewer beams to it than both could share are a break."""
    stem, under_a_beam = symbol.stem, before is not None and before.stem.right_beams > 0
    if symbol.rest and stem == BARE_STEM:
        return "mid" if under_a_beam else ""
    if not stem.left_beams or before is None:
        if stem.right_beams:
            return "begin"
        return "no" if symbol.log > 2 else ""
    could_share = min(before.log, symbol.log) - 2
    return {1: "begin32", 2: "begin64"}.get(stem.left_beams, "mid") if stem.left_beams < could_share else "mid"


def _note(symbol: Symbol, index: int, setting: Setting, links: str, is_top: bool) -> str:
    head = setting.drum or symbol.payload.pitches[index]
    marks = [mark for mark in symbol.payload.marks if mark.head in (None, index)]
    xml = links
    for mark in marks:
        if mark.kind == "ghost":
            xml += PARENTHESES
        elif mark.kind == "cue":
            xml += "<small>1</small>"
        elif mark.kind == "finger" and is_top:
            xml += f"<Fingering><text>{escaped(mark.text)}</text></Fingering>"
    if isinstance(head, Pitch):
        xml += _pitch(head, setting, shown=index in symbol.accidentals, tied=symbol.ends_tie(index))
    else:
        xml += _drum(head, setting)
    shapes = [mark.kind for mark in marks if mark.family == "head"]
    if shapes or (isinstance(head, Drum) and head.head and not setting.drum):
        xml += element("head", HEADS[shapes[-1] if shapes else getattr(head, "head", "")])
    return element("Note", xml)


def _pitch(written: Pitch, setting: Setting, shown: bool, tied: bool) -> str:
    """To MuseScore, a quarter tone is a natural note with a sign and a tuning, which does not last the bar."""
    is_quarter_tone = bool(written.alter % 1)
    plain = written._replace(alter=0) if is_quarter_tone else written
    sounding = setting.transposition.pitch(plain)
    xml = ""
    if shown or (is_quarter_tone and not tied):
        xml = f"<Accidental><role>1</role><subtype>{ACCIDENTALS[written.alter]}</subtype></Accidental>"
    key = int(sounding.midi) - setting.octave_shift
    if not 0 <= key <= 127:
        raise MetricsplitError(f"MuseScore has no key {key}", remedy="Check the octave line and the transposition.")
    xml += element("pitch", key) + element("tpc", on_fifths(sounding.step, int(sounding.alter)))
    xml += element("tpc2", on_fifths(plain.step, int(plain.alter)))
    return xml + element("tuning", f"{100 * written.alter:g}") if is_quarter_tone else xml


def _drum(drum: Drum, setting: Setting) -> str:
    assert setting.drums
    line = -setting.place if setting.drum else line_of(drum)
    xml = element("pitch", drum.midi) + element("tpc", on_fifths("C", 0))
    return xml if line == setting.drums.lines[drum.midi][1] else f"{xml}<fixed>1</fixed><fixedLine>{line}</fixedLine>"
