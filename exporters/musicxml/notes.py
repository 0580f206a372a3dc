"""A symbol as <note> elements, one for each head. The schema fixes the order of all that is in them."""

from functools import lru_cache
from typing import NamedTuple

from ...errors import MetricsplitError
from ...music.drums import Drum
from ...music.payload import Payload
from ...music.pitch import Pitch
from ...notation.musicxml_names import ACCIDENTALS, TYPES
from ...score import BarRest, Bracket, StemEnd, Symbol
from .directions import dynamic
from .elements import wrapped
from .marks import marks_of_head, notations, notehead
from .part_list import drum_id

OCTAVES = range(10)


class Seat(NamedTuple):
    """Where a voice is written."""

    part: str  # its id
    voice: int  # in its part, from 1
    staff: int  # likewise; 0 if the part has only one
    drum: Drum | None = None  # on a one-line staff: what it plays, and its place there


class Context(NamedTuple):
    """What a note's element depends on, besides its symbol."""

    seat: Seat
    whole: int  # divisions in a whole note
    stems: str
    actual: int = 1  # of all the brackets around
    normal: int = 1

    def inside(self, bracket: Bracket) -> "Context":
        return Context(self.seat, self.whole, self.stems, self.actual * bracket.actual, self.normal * bracket.normal)


def bar_rest(rest: BarRest, context: Context) -> str:
    seat = context.seat
    body = f'<rest measure="yes"/><duration>{int(rest.length * context.whole)}</duration><voice>{seat.voice}</voice>'
    body += _staff(rest.payload, seat) + wrapped("notations", notations(rest.payload.marks))
    return _dynamic(rest.payload, seat) + _element(body, rest.hidden)


@lru_cache(maxsize=2**14)
def note(symbol: Symbol, context: Context, links: str, lyrics: str) -> tuple[str, int]:
    """The elements, and their duration. `links` are the tuplets, slurs and glissandos that start or stop here."""
    duration = _duration(symbol, context)
    return _chord(symbol, context, duration, links, lyrics), duration


@lru_cache(maxsize=1024)
def grace_note(grace: Symbol, main: Payload, context: Context, links: str) -> str:
    """It takes no time, so no bracket concerns it. Unless it names a staff, it has its main note's."""
    if grace.payload.staff is None:
        grace = grace._replace(payload=grace.payload._replace(staff=main.staff))
    return _chord(grace, Context(context.seat, context.whole, context.stems), 0, links, lyrics="")


def _chord(symbol: Symbol, context: Context, duration: int, links: str, lyrics: str) -> str:
    """Only the first head has beams, links and text."""
    payload, seat = symbol.payload, context.seat
    value = f"<voice>{seat.voice}</voice>{_type(symbol)}"
    looks = _ratio_and_stem(symbol, context, in_bracket="<tuplet" in links)
    beams = _beams(symbol.stem, symbol.feather)
    xml = _dynamic(payload, seat)
    for index, head in enumerate(_heads(symbol, seat)):
        marks = marks_of_head(payload, index)
        body = _sound(symbol, index, head, duration, is_cue=any(mark.kind == "cue" for mark in marks))
        if isinstance(head, Drum):
            body += f'<instrument id="{drum_id(seat.part, head)}"/>'
        body += value
        if index in symbol.accidentals and head:
            body += f"<accidental>{ACCIDENTALS[head.alter]}</accidental>"
        body += looks + notehead(marks, head) + _staff(payload, seat) + beams
        body += wrapped("notations", _ties("tied", symbol, index) + links + notations(marks, max(0, symbol.log - 2)))
        xml += _element(body + lyrics, symbol.hidden)
        beams = links = lyrics = ""
    return xml


def _heads(symbol: Symbol, seat: Seat) -> tuple[Pitch | Drum | None, ...]:
    if symbol.rest:
        return (None,)
    return symbol.payload.pitches or (seat.drum,)


def _sound(symbol: Symbol, index: int, head: Pitch | Drum | None, duration: int, is_cue: bool) -> str:
    """A cue note is silent, so it has no <tie>."""
    xml = _pitch(head)
    if index > 0:
        xml = "<chord/>" + xml
    if is_cue:
        xml = "<cue/>" + xml
    if duration:
        xml += f"<duration>{duration}</duration>"
    elif symbol.slashed:
        xml = '<grace slash="yes"/>' + xml
    else:
        xml = "<grace/>" + xml
    return xml if is_cue else xml + _ties("tie", symbol, index)


@lru_cache(maxsize=1024)
def _pitch(head: Pitch | Drum | None) -> str:
    if head is None:
        return "<rest/>"
    if head.octave not in OCTAVES:
        raise MetricsplitError(f"MusicXML has no {head}", remedy="Keep the written pitches between C0 and B9.")
    if isinstance(head, Drum):
        place = f"<display-step>{head.step}</display-step><display-octave>{head.octave}</display-octave>"
        return f"<unpitched>{place}</unpitched>"
    name = f"<step>{head.step}</step>"
    if head.alter:
        name += f"<alter>{head.alter:g}</alter>"
    return f"<pitch>{name}<octave>{head.octave}</octave></pitch>"


def _type(symbol: Symbol) -> str:
    if symbol.log not in TYPES:
        raise MetricsplitError("MusicXML has no such note value", remedy="Use one from a breve to a 1024th.")
    return f"<type>{TYPES[symbol.log]}</type>{'<dot/>' * symbol.dots}"


def _duration(symbol: Symbol, context: Context) -> int:
    """The symbol's length in divisions, under its brackets. In integers, for speed."""
    numerator, denominator = (4 << symbol.dots) - 2, 1 << (symbol.log + symbol.dots + 1)
    return context.whole * numerator * context.normal // (denominator * context.actual)


def _ties(tag: str, symbol: Symbol, head: int) -> str:
    """MusicXML says each tie twice: <tie> for the sound and <tied> for the page."""
    xml = ""
    if symbol.ends_tie(head):
        xml += f'<{tag} type="stop"/>'
    if symbol.starts_tie(head):
        xml += f'<{tag} type="start"/>'
    return xml


def _ratio_and_stem(symbol: Symbol, context: Context, in_bracket: bool) -> str:
    xml = ""
    if context.actual != context.normal or in_bracket:
        ratio = f"<actual-notes>{context.actual}</actual-notes><normal-notes>{context.normal}</normal-notes>"
        xml += f"<time-modification>{ratio}</time-modification>"
    if (stem := symbol.payload.stem or context.stems) and not symbol.rest:
        xml += f"<stem>{stem}</stem>"
    return xml


def _staff(payload: Payload, seat: Seat) -> str:
    if not seat.staff:
        return ""
    if payload.staff is None:
        return f"<staff>{seat.staff}</staff>"
    return f"<staff>{payload.staff + 1}</staff>"


def _dynamic(payload: Payload, seat: Seat) -> str:
    """A direction, which goes before its note."""
    if not payload.marks or not payload.dynamic:
        return ""
    return dynamic(payload.dynamic, f"<voice>{seat.voice}</voice>{_staff(payload, seat)}")


def _element(body: str, hidden: bool) -> str:
    if hidden:
        return f'<note print-object="no">{body}</note>\n'
    return f"<note>{body}</note>\n"


@lru_cache(maxsize=1024)
def _beams(stem: StemEnd, feather: str = "") -> str:
    beams = []
    for level in range(1, max(stem.left, stem.right) + 1):
        attributes = f'number="{level}"'
        if feather and level == 1:
            attributes += f' fan="{feather}"'
        beams.append(f"<beam {attributes}>{beam_kind(stem, level)}</beam>")
    return "".join(beams)


def beam_kind(stem: StemEnd, level: int) -> str:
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
