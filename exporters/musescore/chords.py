"""One note, chord or rest, with its marks."""

from typing import NamedTuple

from ...adapt.falls import FALL
from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.pitch import Pitch
from ...music.transposition import Interval
from ...notation.musicxml_names import TYPES
from ...score import BARE_STEM, BarRest, Symbol
from ..common import tremolo_strokes
from ..xml_text import escaped
from .elements import INVISIBLE, element, fraction, on_fifths, optional
from .names import ACCIDENTALS, ARTICULATIONS, GRACES, HEADS
from .parts import DrumSet, line_of
from .spanners import Spot, VoiceLinks, from_the_bottom

PARENTHESES = "".join(f"<Symbol><name>noteheadParenthesis{side}</name></Symbol>" for side in ("Left", "Right"))
MOST_STROKES = 4
QUARTER_LOG = 2
BEAM_BREAKS = {1: "begin32", 2: "begin64"}  # by the number of beams that go through


class Setting(NamedTuple):
    """What a chord needs to know of its voice, at its time."""

    links: VoiceLinks
    staff: int  # within its part
    transposition: Interval
    drums: DrumSet | None
    drum: Drum | None = None  # what it plays on a one-line staff
    place: int = 0  # in steps above that line
    octave_shift: int = 0  # in semitones. Under an octave line, MuseScore stores the pitch that is drawn.
    stems: str = ""


def rest(symbol: Symbol, setting: Setting, beam_mode: str) -> str:
    return f"<Rest>{_visibility(symbol)}{_common(symbol, setting, beam_mode)}</Rest>\n"


def bar_rest(silence: BarRest) -> str:
    length = element("durationType", "measure") + element("duration", fraction(silence.length))
    return f"<Rest>{_visibility(silence)}{length}</Rest>\n"


def _visibility(symbol: Symbol | BarRest) -> str:
    if symbol.hidden:
        return INVISIBLE
    return ""


def hidden_rest(symbol: Symbol) -> str:
    return f"<Rest>{INVISIBLE}{_value(symbol)}</Rest>\n"


def chord(symbol: Symbol, spot: Spot, setting: Setting, beam_mode: str, lyrics: str = "") -> str:
    payload = symbol.payload
    xml = _common(symbol, setting, beam_mode) + lyrics + setting.links.ends.get(spot, "")
    if spot.grace is not None:
        xml += _grace_kind(symbol)
    for mark in payload.marks:
        if mark.kind in ARTICULATIONS:
            xml += f"<Articulation><subtype>{ARTICULATIONS[mark.kind]}</subtype></Articulation>"
    if stem := payload.stem or setting.stems:
        xml += element("StemDirection", stem)
    order = from_the_bottom(symbol)
    for rank, head in enumerate(order):
        links = setting.links.ends.get(spot._replace(head=rank), "")
        xml += _note(symbol, head, setting, links, is_top=head == order[-1])
    for mark in payload.marks:
        if mark.kind == "arpeggio":
            xml += "<Arpeggio><subtype>0</subtype></Arpeggio>"
        elif mark == FALL:
            xml += "<ChordLine><subtype>1</subtype></ChordLine>"
        elif mark.kind == "roll":
            strokes = min(MOST_STROKES, tremolo_strokes(mark, max(0, symbol.log - QUARTER_LOG)))
            xml += f"<Tremolo><subtype>r{4 << strokes}</subtype></Tremolo>"
    return f"<Chord>{xml}</Chord>\n"


def _grace_kind(grace: Symbol) -> str:
    if grace.slashed:
        return "<acciaccatura/>"
    return f"<{GRACES.get(grace.log, 'appoggiatura')}/>"


def drawn_on(symbol: Symbol, home: int) -> int:
    """A note can cross only to the next staff."""
    staff = symbol.payload.staff_or(home)
    if abs(staff - home) > 1:
        return home
    return staff


def _common(symbol: Symbol, setting: Setting, beam_mode: str) -> str:
    xml = optional("BeamMode", beam_mode) + optional("staffMove", drawn_on(symbol, setting.staff) - setting.staff)
    return xml + _value(symbol)


def _value(symbol: Symbol) -> str:
    return optional("dots", symbol.dots) + element("durationType", TYPES[symbol.log])


def beam_mode(symbol: Symbol, before: Symbol | None) -> str:
    """`before` is the last symbol that has a stem. Fewer beams to it than both could share are a break."""
    stem = symbol.stem
    if symbol.rest and stem == BARE_STEM:
        if before and before.stem.right_beams:
            return "mid"
        return ""
    if before and stem.left_beams:
        could_share = min(before.log, symbol.log) - QUARTER_LOG
        if stem.left_beams < could_share:
            return BEAM_BREAKS.get(stem.left_beams, "mid")
        return "mid"
    if stem.right_beams:
        return "begin"
    if symbol.log > QUARTER_LOG:
        return "no"
    return ""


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
    if shapes:
        xml += element("head", HEADS[shapes[-1]])
    elif isinstance(head, Drum) and head.head and not setting.drum:
        xml += element("head", HEADS[head.head])
    return element("Note", xml)


def _pitch(written: Pitch, setting: Setting, shown: bool, tied: bool) -> str:
    """To MuseScore, a quarter tone is a natural note with a sign and a tuning, which does not last the bar."""
    is_quarter_tone = bool(written.alter % 1)
    plain, tuning = written, ""
    if is_quarter_tone:
        plain, tuning = written._replace(alter=0), element("tuning", f"{100 * written.alter:g}")
    sounding = setting.transposition.pitch(plain)
    xml = ""
    if shown or (is_quarter_tone and not tied):
        xml = f"<Accidental><role>1</role><subtype>{ACCIDENTALS[written.alter]}</subtype></Accidental>"
    key = int(sounding.midi) - setting.octave_shift
    if not 0 <= key <= 127:
        raise MetricsplitError(f"MuseScore has no key {key}", remedy="Check the octave line and the transposition.")
    xml += element("pitch", key) + element("tpc", on_fifths(sounding.step, int(sounding.alter)))
    xml += element("tpc2", on_fifths(plain.step, int(plain.alter)))
    return xml + tuning


def _drum(drum: Drum, setting: Setting) -> str:
    """One that is not on the line that its drum set gives it is fixed to its own."""
    assert setting.drums
    line = line_of(drum)
    if setting.drum:
        line = -setting.place
    xml = element("pitch", drum.midi) + element("tpc", on_fifths("C", 0))
    if line != setting.drums.lines[drum.midi].line:
        xml += element("fixed", 1) + element("fixedLine", line)
    return xml
