"""A symbol as <note> elements, one for each head. The schema fixes the order of all that is in them."""

from functools import lru_cache
from typing import NamedTuple

from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.payload import Payload
from ...music.pitch import Chord, Pitch
from ...score import BarRest, Bracket, StemEnd, Symbol
from .elements import TYPES, wrapped
from .marks import dynamic, lyric, notations

ACCIDENTALS: dict[float, str] = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
UNPITCHED = "<unpitched><display-step>{}</display-step><display-octave>4</display-octave></unpitched>"


class Context(NamedTuple):
    """What a note's element depends on, besides its symbol."""

    whole: int  # divisions in a whole note
    voice: int
    stems: str
    instrument: str  # on a one-line staff
    step: str  # there: E is on the line, F above it and D below
    actual: int = 1  # of all the brackets around
    normal: int = 1

    def inside(self, bracket: Bracket) -> "Context":
        actual, normal = self.actual * bracket.actual, self.normal * bracket.normal
        return Context(self.whole, self.voice, self.stems, self.instrument, self.step, actual, normal)


def bar_rest(rest: BarRest, context: Context) -> str:
    duration = f"<duration>{int(rest.length * context.whole)}</duration><voice>{context.voice}</voice>"
    body = f'<rest measure="yes"/>{duration}{wrapped("notations", notations(rest.payload, context.voice))}'
    return dynamic(rest.payload, context.voice) + _element(body, rest.hidden)


@lru_cache(maxsize=2**14)
def note(symbol: Symbol, context: Context, tuplets: str, in_word: bool) -> tuple[str, int]:
    """The elements, and their duration. Every head of a chord is tied; only the first has beams, marks and text."""
    payload = symbol.payload
    duration = _duration(symbol, context)
    value = f"<duration>{duration}</duration>{_ties('tie', symbol)}"
    if not symbol.rest:
        value += _instrument(context)
    value += f"<voice>{context.voice}</voice><type>{TYPES[symbol.log]}</type>{'<dot/>' * symbol.dots}"
    looks = _ratio_and_stem(symbol, context, tuplets)
    tied = _ties("tied", symbol)
    extras = _beams(symbol.stem, symbol.feather)
    extras += wrapped("notations", tied + tuplets + notations(payload, context.voice))
    if payload.syllable:
        extras += lyric(payload.syllable, in_word)
    xml = dynamic(payload, context.voice)
    if payload.graces:
        xml += _graces(payload, context)
    heads = ["<rest/>"]
    if not symbol.rest:
        heads = _heads(payload.pitches, context)
    for index, head in enumerate(heads):
        accidental = ""
        if index in symbol.accidentals and payload.pitches:
            accidental = _accidental(payload.pitches[index])
        if index > 0:
            extras = wrapped("notations", tied)
        xml += _element(head + value + accidental + looks + extras, symbol.hidden)
    return xml, duration


def _duration(symbol: Symbol, context: Context) -> int:
    """The symbol's length in divisions, under its brackets. In integers, for speed."""
    numerator, denominator = (4 << symbol.dots) - 2, 1 << (symbol.log + symbol.dots + 1)
    return context.whole * numerator * context.normal // (denominator * context.actual)


def _ties(tag: str, symbol: Symbol) -> str:
    """MusicXML says each tie twice: <tie> for the sound and <tied> for the page."""
    xml = ""
    if symbol.continued:
        xml += f'<{tag} type="stop"/>'
    if symbol.tie:
        xml += f'<{tag} type="start"/>'
    return xml


def _ratio_and_stem(symbol: Symbol, context: Context, tuplets: str) -> str:
    xml = ""
    if context.actual != context.normal or tuplets:
        ratio = f"<actual-notes>{context.actual}</actual-notes><normal-notes>{context.normal}</normal-notes>"
        xml += f"<time-modification>{ratio}</time-modification>"
    if (stem := symbol.payload.stem or context.stems) and not symbol.rest:
        xml += f"<stem>{stem}</stem>"
    return xml


def _element(body: str, hidden: bool = False) -> str:
    if hidden:
        return f'<note print-object="no">{body}</note>\n'
    return f"<note>{body}</note>\n"


def _instrument(context: Context) -> str:
    if not context.instrument:
        return ""
    return f'<instrument id="{context.instrument}"/>'


def _heads(chord: Chord, context: Context) -> list[str]:
    if not chord:
        return [UNPITCHED.format(context.step)]
    return [_pitch(chord[0]), *[f"<chord/>{_pitch(pitch)}" for pitch in chord[1:]]]


def _pitch(pitch: Pitch | Drum) -> str:
    if pitch.octave < 0:
        raise MetricsplitError(f"MusicXML has no {pitch}", remedy="Use C0 (MIDI number 12) or higher.")
    name = f"<step>{pitch.step}</step>"
    if pitch.alter:
        name += f"<alter>{pitch.alter}</alter>"
    return f"<pitch>{name}<octave>{pitch.octave}</octave></pitch>"


def _accidental(pitch: Pitch | Drum) -> str:
    return f"<accidental>{ACCIDENTALS[pitch.alter]}</accidental>"


@lru_cache(maxsize=1024)
def _beams(stem: StemEnd, feather: str = "") -> str:
    beams = []
    for level in range(1, max(stem.left, stem.right) + 1):
        attributes = f'number="{level}"'
        if feather and level == 1:
            attributes += f' fan="{feather}"'
        beams.append(f"<beam {attributes}>{_beam_kind(stem, level)}</beam>")
    return "".join(beams)


def _beam_kind(stem: StemEnd, level: int) -> str:
    """On the sixteenth of `[8. 16]`, the first beam ends and the second is a backward hook."""
    from_left, to_right = level <= stem.left_beams, level <= stem.right_beams
    if from_left and to_right:
        return "continue"
    if from_left:
        return "end"
    if to_right:
        return "begin"
    if level <= stem.left:
        return "backward hook"
    return "forward hook"


def _graces(payload: Payload, context: Context) -> str:
    """`{D5}` is a slashed eighth, `{D5 E5}` are beamed sixteenths. Each sharp or flat is shown."""
    count = len(payload.graces)
    if count == 1:
        grace, value, stems = '<grace slash="yes"/>', "eighth", [StemEnd(flags=1)]
    else:
        grace, value = "<grace/>", "16th"
        middle = [StemEnd(left_beams=2, right_beams=2)] * (count - 2)
        stems = [StemEnd(right_beams=2), *middle, StemEnd(left_beams=2)]
    body = f"{_instrument(context)}<voice>{context.voice}</voice><type>{value}</type>"
    xml = ""
    for own, stem in zip(payload.graces, stems, strict=True):
        chord: Chord = ()
        if not context.instrument:
            chord = own or payload.pitches
        for index, head in enumerate(_heads(chord, context)):
            element = grace + head + body
            if chord and chord[index].alter:
                element += _accidental(chord[index])
            if index == 0:
                element += _beams(stem)
            xml += _element(element)
    return xml
