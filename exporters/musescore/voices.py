"""The brackets and symbols of one voice, measure by measure."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from ...adapt.for_musescore import PlainMeasure
from ...music.payload import Payload
from ...music.ticks import odd_part
from ...notation.musicxml_names import SYLLABIC, TYPES
from ...piece import ONE, ZERO
from ...score import BARE_STEM, BarRest, Bracket, Item, Staff, Symbol, timed
from ..common import SHORTEST_LOG, cannot_write
from ..xml_text import escaped
from .chords import Setting, bar_rest, beam_mode, chord, drawn_on, rest
from .directions import OctaveLines, dynamic
from .elements import element, fraction
from .names import PAUSES
from .parts import DrumSet
from .spanners import Spot, VoiceLinks

MOST_DOTS = 4
BREVE = 2  # the longest unit of a tuplet
TICKS = 1920  # in a whole note
FEATHERS = {"accel": (0, 1), "rit": (1, 0)}  # how far the beams are spread at the left and at the right


class MuseScoreVoice:
    """Remembers from measure to measure whether a beam is open, and in which verses a word is being sung."""

    def __init__(
        self,
        staff: Staff,
        measures: Sequence[PlainMeasure],
        voice: int,
        drums: DrumSet | None,
        octaves: Sequence[OctaveLines],
    ) -> None:
        """`octaves` has those of each staff of its part."""
        self._measures, self._voice, self._octaves = measures, voice, octaves
        self._setting = Setting(VoiceLinks(measures, voice), staff.index, staff.transposition, drums)
        if drums and drums.of_voices:
            self._setting = self._setting._replace(drum=drums.of_voices[voice])
        if staff.places:
            self._setting = self._setting._replace(place=staff.places[voice])
        self._last_stem: Symbol | None = None
        self._in_word: set[int] = set()
        self._spot = Spot(0, ZERO)

    def measure(self, index: int) -> str:
        bar = self._measures[index].bar
        line = bar.voices[self._voice]
        if self._voice and all(each.hidden and not each.payload.dynamic for each, _ in timed(line)):
            return ""
        self._spot, self._setting = Spot(index, ZERO), self._setting._replace(stems=bar.stems[self._voice])
        return "".join(self._items(line, ONE))

    def _items(self, items: Iterable[Item | BarRest], factor: Fraction) -> Iterator[str]:
        for item in items:
            if isinstance(item, Bracket):
                yield self._tuplet(item)
                yield from self._items(item.items, factor * item.normal / item.actual)
                yield "<endTuplet/>\n"
                continue
            yield from _before(item.payload)
            if isinstance(item, BarRest):
                yield bar_rest(item)
            else:
                yield from self._symbol(item)
            yield from _after(item.payload)
            self._spot = self._spot._replace(at=self._spot.at + item.length * factor)

    def _tuplet(self, bracket: Bracket) -> str:
        """Its unit must be undotted, so three dotted eighths in the time of two are 9:6."""
        unit = bracket.length / bracket.normal
        times = odd_part(unit.numerator)
        if unit > BREVE:
            times = unit.numerator
        unit /= times
        log = unit.denominator.bit_length() - unit.numerator.bit_length()
        actual, normal = bracket.actual * times, bracket.normal * times
        if log > SHORTEST_LOG:
            raise cannot_write(self._measures[self._spot.measure].bar, f"MuseScore has no tuplet of 1/{2**log} notes")
        xml = element("normalNotes", normal) + element("actualNotes", actual) + element("baseNote", TYPES[log])
        if bracket.label == "none":
            return f"<Tuplet><numberType>2</numberType><bracketType>2</bracketType>{xml}</Tuplet>\n"
        if bracket.label == "ratio" or times > 1:
            return f"<Tuplet><numberType>1</numberType>{xml}{_number(f'{actual}:{normal}')}</Tuplet>\n"
        return f"<Tuplet>{xml}{_number(actual)}</Tuplet>\n"

    def _symbol(self, symbol: Symbol) -> Iterator[str]:
        if symbol.log > SHORTEST_LOG or symbol.dots > MOST_DOTS:
            problem = f"MuseScore has no value shorter than 1/{2**SHORTEST_LOG}, or with more than {MOST_DOTS} dots"
            raise cannot_write(self._measures[self._spot.measure].bar, problem)
        mode = beam_mode(symbol, self._last_stem)
        if symbol.stem != BARE_STEM:
            self._last_stem = symbol
        if symbol.rest:
            yield rest(symbol, self._setting, mode)
            return
        before = None
        for index, grace in enumerate(symbol.graces):
            if grace.payload.staff is None:
                grace = grace._replace(payload=grace.payload._replace(staff=symbol.payload.staff))
            yield chord(grace, self._spot._replace(grace=index), self._setting_of(grace), beam_mode(grace, before))
            before = grace
        if symbol.feather:
            left, right = FEATHERS[symbol.feather]
            yield f"<Beam><growLeft>{left}</growLeft><growRight>{right}</growRight></Beam>"
        yield chord(symbol, self._spot, self._setting_of(symbol), mode, "".join(self._lyrics(symbol.payload)))

    def _setting_of(self, note: Symbol) -> Setting:
        """It is read under the octave line of the staff on which it is drawn."""
        octaves = self._octaves[drawn_on(note, self._setting.staff)]
        return self._setting._replace(octave_shift=octaves.shift_at(self._spot))

    def _lyrics(self, payload: Payload) -> Iterator[str]:
        for verse, syllable in enumerate(payload.lyrics):
            if not syllable:
                continue
            xml = element("no", verse) + element("syllabic", SYLLABIC[verse in self._in_word, syllable.hyphen])
            if melisma := self._setting.links.melismas.get((self._spot, verse)):
                xml += element("ticks", round(melisma * TICKS)) + element("ticks_f", fraction(melisma))
            if syllable.hyphen:
                self._in_word.add(verse)
            else:
                self._in_word.discard(verse)
            yield f"<Lyrics>{xml}<text>{escaped(syllable.text)}</text></Lyrics>"


def _number(text: object) -> str:
    return f"<Number><style>Tuplet</style><text>{text}</text></Number>"


def _before(payload: Payload) -> Iterator[str]:
    if payload.dynamic:
        yield dynamic(payload.dynamic)
    if "fermata" in payload.articulations:
        yield "<Fermata><subtype>fermataAbove</subtype></Fermata>"


def _after(payload: Payload) -> Iterator[str]:
    for mark in payload.marks:
        if mark.kind in PAUSES:
            yield element("Breath", element("symbol", PAUSES[mark.kind]))
