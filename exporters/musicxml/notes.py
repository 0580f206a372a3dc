"""Symbols and brackets as <note> elements."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...errors import MetricsplitError
from ...music.payload import NO_PAYLOAD, Payload, Syllable
from ...music.pitch import Chord, Pitch
from ...music.ticks import WHOLE, base_log, dots
from ...score import BarRest, Bracket, Item, Line, StemEnd, Symbol

_NAMES = "breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
TYPES = dict(enumerate(_NAMES.split(), -1))
ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
UNPITCHED = "<unpitched><display-step>{}</display-step><display-octave>4</display-octave></unpitched>"
SYLLABIC = {(False, False): "single", (False, True): "begin", (True, True): "middle", (True, False): "end"}
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Characters that XML cannot hold at all become the replacement character."""
    return _NOT_XML.sub("\ufffd", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class Context(NamedTuple):
    whole: int  # divisions in a whole note
    voice: int
    stems: str
    instrument: str  # on a one-line staff
    step: str  # there: E is on the line, F above it and D below
    actual: int = 1  # of all the brackets around
    normal: int = 1


class VoiceWriter:
    """Remembers, from bar to bar, whether a word is still being sung."""

    def __init__(self) -> None:
        self._in_word = False

    def line(self, line: Line, context: Context, signs: list[tuple[Fraction, str]]) -> list[str]:
        """Each of `signs`, timed in divisions, goes before the first note that does not start earlier."""
        if isinstance(line[0], BarRest):
            return [_bar_rest(line[0], context), *(xml for _, xml in signs)]
        elements = []
        now = 0
        for symbol, inner, tuplets in _placed(line, context, 1, "", ""):
            while signs and signs[0][0] <= now:
                elements.append(signs.pop(0)[1])
            syllable = symbol.payload.syllable
            xml, duration = _note(symbol, inner, tuplets, self._in_word if syllable else False)
            elements.append(xml)
            now += duration
            if syllable:
                self._in_word = syllable.hyphen
        return elements + [xml for _, xml in signs]


def _placed(
    items: Iterable[Item | BarRest], context: Context, depth: int, opening: str, closing: str
) -> Iterator[tuple[Symbol, Context, str]]:
    """Each symbol with its context and the tuplets that start and stop on it."""
    items = tuple(items)
    last = len(items) - 1
    for index, item in enumerate(items):
        stops = closing if index == last else ""
        if isinstance(item, Symbol):
            yield item, context, opening + stops
        elif isinstance(item, Bracket):
            inner = Context(*context[:5], context.actual * item.actual, context.normal * item.normal)
            start = _tuplet(item.actual, item.normal, item.unit.as_integer_ratio(), item.label, depth)
            stop = f'<tuplet type="stop" number="{depth}"/>'
            yield from _placed(item.items, inner, depth + 1, opening + start, stop + stops)
        opening = ""


@lru_cache(maxsize=1024)
def _tuplet(actual: int, normal: int, unit: tuple[int, int], label: str, depth: int) -> str:
    ticks = max(1, unit[0] * WHOLE // unit[1])
    count, name = dots(ticks), TYPES.get(base_log(ticks))
    value = f"<tuplet-type>{name}</tuplet-type>{'<tuplet-dot/>' * count}" if name and count is not None else ""
    shown = {"number": 'bracket="yes"', "ratio": 'bracket="yes" show-number="both"'}
    looks = shown.get(label, 'bracket="no" show-number="none"')
    return (
        f'<tuplet type="start" number="{depth}" {looks}>'
        f"<tuplet-actual><tuplet-number>{actual}</tuplet-number>{value}</tuplet-actual>"
        f"<tuplet-normal><tuplet-number>{normal}</tuplet-number>{value}</tuplet-normal></tuplet>"
    )


def _bar_rest(rest: BarRest, context: Context) -> str:
    duration = f"<duration>{int(rest.length * context.whole)}</duration><voice>{context.voice}</voice>"
    body = f'<rest measure="yes"/>{duration}{_wrapped("notations", _marks(rest.payload, context))}'
    return _dynamic(rest.payload, context) + _element(body, rest.hidden)


@lru_cache(maxsize=2**14)
def _note(symbol: Symbol, context: Context, tuplets: str, in_word: bool) -> tuple[str, int]:
    payload = symbol.payload
    written = context.whole * context.normal * (2 ** (symbol.dots + 2) - 2)
    duration = written // (context.actual << (symbol.log + symbol.dots + 1))
    ties = ["stop"] * symbol.continued + ["start"] * symbol.tie
    body = f"<duration>{duration}</duration>" + "".join([f'<tie type="{kind}"/>' for kind in ties])
    body += ("" if symbol.rest else _instrument(context)) + f"<voice>{context.voice}</voice>"
    body += f"<type>{TYPES[symbol.log]}</type>{'<dot/>' * symbol.dots}"
    looks = ""
    if context.actual != context.normal or tuplets:
        ratio = f"<actual-notes>{context.actual}</actual-notes><normal-notes>{context.normal}</normal-notes>"
        looks = f"<time-modification>{ratio}</time-modification>"
    if (stem := payload.stem or context.stems) and not symbol.rest:
        looks += f"<stem>{stem}</stem>"
    tied = "".join([f'<tied type="{kind}"/>' for kind in ties])
    xml = _dynamic(payload, context) + _graces(payload, context) if payload is not NO_PAYLOAD else ""
    for index, head in enumerate(["<rest/>"] if symbol.rest else _heads(payload.pitches, context)):
        shown = payload.pitches[index].alter if index in symbol.accidentals and payload.pitches else None
        accidental = "" if shown is None else f"<accidental>{ACCIDENTALS[shown]}</accidental>"
        if index:
            extras = _wrapped("notations", tied)
        else:
            extras = _beams(symbol.stem, symbol.feather) + _wrapped(
                "notations", tied + tuplets + _marks(payload, context)
            )
            extras += _lyric(payload.syllable, in_word) if payload.syllable else ""
        xml += _element(head + body + accidental + looks + extras, symbol.hidden)
    return xml, duration


def _element(body: str, hidden: bool = False) -> str:
    return f'<note print-object="no">{body}</note>\n' if hidden else f"<note>{body}</note>\n"


def _wrapped(tag: str, content: str) -> str:
    return content and f"<{tag}>{content}</{tag}>"


def _instrument(context: Context) -> str:
    return context.instrument and f'<instrument id="{context.instrument}"/>'


def _heads(chord: Chord, context: Context) -> list[str]:
    heads = ["<chord/>" * (index > 0) + _pitch(pitch) for index, pitch in enumerate(chord)]
    return heads or [UNPITCHED.format(context.step)]


def _pitch(pitch: Pitch) -> str:
    if pitch.octave < 0:
        raise MetricsplitError(f"MusicXML has no {pitch}", remedy="Use C0 (MIDI number 12) or higher.")
    alter = f"<alter>{pitch.alter}</alter>" if pitch.alter else ""
    return f"<pitch><step>{pitch.step}</step>{alter}<octave>{pitch.octave}</octave></pitch>"


@lru_cache(maxsize=1024)
def _beams(stem: StemEnd, feather: str = "") -> str:
    beams = []
    for level in range(1, max(stem.left, stem.right) + 1):
        if level <= stem.left_beams:
            kind = "continue" if level <= stem.right_beams else "end"
        else:
            kind = "begin" if level <= stem.right_beams else "backward hook" if level <= stem.left else "forward hook"
        fan = f' fan="{feather}"' if feather and level == 1 else ""
        beams.append(f'<beam number="{level}"{fan}>{kind}</beam>')
    return "".join(beams)


def _marks(payload: Payload, context: Context) -> str:
    slurs = ["stop"] * payload.slur_stop + ["start"] * payload.slur_start
    xml = "".join([f'<slur type="{kind}" number="{(context.voice - 1) % 16 + 1}"/>' for kind in slurs])
    names = ["strong-accent" if mark == "marcato" else mark for mark in payload.articulations if mark != "fermata"]
    return (
        xml
        + _wrapped("articulations", "".join([f"<{name}/>" for name in names]))
        + "<fermata/>" * ("fermata" in payload.articulations)
    )


def _dynamic(payload: Payload, context: Context) -> str:
    mark = f"<direction-type><dynamics><{payload.dynamic}/></dynamics></direction-type><voice>{context.voice}</voice>"
    return payload.dynamic and f'<direction placement="below">{mark}</direction>\n'


def _graces(payload: Payload, context: Context) -> str:
    """One is a slashed eighth, several are beamed sixteenths."""
    last = len(payload.graces) - 1
    grace, value = ("<grace/>", "16th") if last else ('<grace slash="yes"/>', "eighth")
    body = f"{_instrument(context)}<voice>{context.voice}</voice><type>{value}</type>"
    xml = ""
    for index, chord in enumerate(payload.graces):
        beams = _beams(StemEnd(0, 2 * (index > 0), 0, 2 * (index < last), 0))
        chord = () if context.instrument else chord or payload.pitches
        for number, head in enumerate(_heads(chord, context)):
            alter = chord[number].alter if chord else 0
            accidental = f"<accidental>{ACCIDENTALS[alter]}</accidental>" if alter else ""
            xml += _element(grace + head + body + accidental + beams * (number == 0))
    return xml


def _lyric(syllable: Syllable, in_word: bool) -> str:
    extend = "<extend/>" if syllable.melisma and not syllable.hyphen else ""
    text = f"<syllabic>{SYLLABIC[in_word, syllable.hyphen]}</syllabic><text>{escaped(syllable.text)}</text>"
    return f'<lyric number="1">{text}{extend}{"<end-line/>" * syllable.ends_line}</lyric>'
