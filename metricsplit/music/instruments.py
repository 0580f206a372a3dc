"""The instruments of the orchestra and the band."""

import re
from typing import NamedTuple

from ..errors import MetricsplitError, did_you_mean
from .drums import KIT, Drum
from .pitch import CLEFS, Clef
from .transposition import UNISON, Interval, parse_transposition


class Instrument(NamedTuple):
    name: str = ""  # as in the table; empty if a part only has a transposition or a program
    short: str = ""
    clefs: tuple[Clef, ...] = ()  # of its usual staves
    transposition: Interval = UNISON  # from written to sounding
    program: int | None = None  # of General MIDI, from 1
    sound: str = ""  # its name among MusicXML's standard sounds
    drum: Drum | None = None  # what it plays, if it is a single drum on a one-line staff


def _pitched(name: str, short: str, clefs: str, program: int, sound: str, sounds: str = "C4") -> Instrument:
    """`sounds` is what sounds when C4 is written."""
    return Instrument(
        name, short, tuple(CLEFS[each] for each in clefs.split()), parse_transposition(sounds), program, sound
    )


def _unpitched(name: str, short: str, drum: str, sound: str) -> Instrument:
    return Instrument(name, short, sound=sound, drum=KIT[drum])


NO_INSTRUMENT = Instrument()
DRUMS = Instrument("drums", "Dr.", (CLEFS["percussion"],), sound="drum.group.set")
_TABLE = (
    _pitched("piccolo", "Picc.", "treble", 73, "wind.flutes.flute.piccolo", sounds="C5"),
    _pitched("flute", "Fl.", "treble", 74, "wind.flutes.flute"),
    _pitched("alto flute", "A. Fl.", "treble", 74, "wind.flutes.flute.alto", sounds="G3"),
    _pitched("bass flute", "B. Fl.", "treble", 74, "wind.flutes.flute.bass", sounds="C3"),
    _pitched("recorder", "Rec.", "treble", 75, "wind.flutes.recorder"),
    _pitched("oboe", "Ob.", "treble", 69, "wind.reed.oboe"),
    _pitched("oboe d'amore", "Ob. d'a.", "treble", 69, "wind.reed.oboe-damore", sounds="A3"),
    _pitched("English horn", "E. Hn.", "treble", 70, "wind.reed.english-horn", sounds="F3"),
    _pitched("clarinet in Bb", "Cl.", "treble", 72, "wind.reed.clarinet.bflat", sounds="Bb3"),
    _pitched("clarinet in A", "Cl.", "treble", 72, "wind.reed.clarinet.a", sounds="A3"),
    _pitched("clarinet in C", "Cl.", "treble", 72, "wind.reed.clarinet"),
    _pitched("clarinet in Eb", "Eb Cl.", "treble", 72, "wind.reed.clarinet.eflat", sounds="Eb4"),
    _pitched("alto clarinet", "A. Cl.", "treble", 72, "wind.reed.clarinet.alto", sounds="Eb3"),
    _pitched("bass clarinet", "B. Cl.", "treble", 72, "wind.reed.clarinet.bass", sounds="Bb2"),
    _pitched("contrabass clarinet", "Cb. Cl.", "treble", 72, "wind.reed.clarinet.contrabass", sounds="Bb1"),
    _pitched("bassoon", "Bsn.", "bass", 71, "wind.reed.bassoon"),
    _pitched("contrabassoon", "Cbsn.", "bass", 71, "wind.reed.contrabassoon", sounds="C3"),
    _pitched("soprano saxophone", "S. Sax.", "treble", 65, "wind.reed.saxophone.soprano", sounds="Bb3"),
    _pitched("alto saxophone", "A. Sax.", "treble", 66, "wind.reed.saxophone.alto", sounds="Eb3"),
    _pitched("tenor saxophone", "T. Sax.", "treble", 67, "wind.reed.saxophone.tenor", sounds="Bb2"),
    _pitched("baritone saxophone", "Bar. Sax.", "treble", 68, "wind.reed.saxophone.baritone", sounds="Eb2"),
    _pitched("horn in F", "Hn.", "treble", 61, "brass.french-horn", sounds="F3"),
    _pitched("horn in Eb", "Hn.", "treble", 61, "brass.alto-horn", sounds="Eb3"),
    _pitched("trumpet in Bb", "Tpt.", "treble", 57, "brass.trumpet.bflat", sounds="Bb3"),
    _pitched("trumpet in C", "Tpt.", "treble", 57, "brass.trumpet.c"),
    _pitched("trumpet in D", "Tpt.", "treble", 57, "brass.trumpet.d", sounds="D4"),
    _pitched("cornet", "Cnt.", "treble", 57, "brass.cornet", sounds="Bb3"),
    _pitched("flugelhorn", "Flghn.", "treble", 57, "brass.flugelhorn", sounds="Bb3"),
    _pitched("trombone", "Tbn.", "bass", 58, "brass.trombone"),
    _pitched("bass trombone", "B. Tbn.", "bass", 58, "brass.trombone.bass"),
    _pitched("euphonium", "Euph.", "bass", 59, "brass.euphonium"),
    _pitched("tuba", "Tba.", "bass", 59, "brass.tuba"),
    _pitched("timpani", "Timp.", "bass", 48, "drum.timpani"),
    _pitched("glockenspiel", "Glk.", "treble", 10, "pitched-percussion.glockenspiel", sounds="C6"),
    _pitched("xylophone", "Xyl.", "treble", 14, "pitched-percussion.xylophone", sounds="C5"),
    _pitched("vibraphone", "Vib.", "treble", 12, "pitched-percussion.vibraphone"),
    _pitched("marimba", "Mrm.", "treble bass", 13, "pitched-percussion.marimba"),
    _pitched("tubular bells", "Tub. B.", "treble", 15, "pitched-percussion.tubular-bells"),
    _pitched("piano", "Pno.", "treble bass", 1, "keyboard.piano"),
    _pitched("electric piano", "El. Pno.", "treble bass", 5, "keyboard.piano.electric"),
    _pitched("harpsichord", "Hpd.", "treble bass", 7, "keyboard.harpsichord"),
    _pitched("celesta", "Cel.", "treble bass", 9, "keyboard.celesta", sounds="C5"),
    _pitched("organ", "Org.", "treble bass bass", 20, "keyboard.organ.pipe"),
    _pitched("accordion", "Acc.", "treble bass", 22, "keyboard.accordion"),
    _pitched("harp", "Hp.", "treble bass", 47, "pluck.harp"),
    _pitched("guitar", "Gtr.", "treble_8", 25, "pluck.guitar.nylon-string"),
    _pitched("electric guitar", "El. Gtr.", "treble_8", 28, "pluck.guitar.electric"),
    _pitched("bass guitar", "Bass", "bass", 34, "pluck.bass.electric", sounds="C3"),
    _pitched("mandolin", "Mdn.", "treble", 26, "pluck.mandolin"),
    _pitched("banjo", "Bjo.", "treble_8", 106, "pluck.banjo"),
    _pitched("voice", "V.", "", 54, "voice.vocals"),
    _pitched("soprano", "S.", "treble", 53, "voice.soprano"),
    _pitched("mezzo-soprano", "Mzs.", "treble", 53, "voice.mezzo-soprano"),
    _pitched("alto", "A.", "treble", 53, "voice.alto"),
    _pitched("tenor", "T.", "treble_8", 53, "voice.tenor"),
    _pitched("baritone", "Bar.", "bass", 53, "voice.baritone"),
    _pitched("bass", "B.", "bass", 53, "voice.bass"),
    _pitched("violin", "Vn.", "treble", 41, "strings.violin"),
    _pitched("viola", "Va.", "alto", 42, "strings.viola"),
    _pitched("cello", "Vc.", "bass", 43, "strings.cello"),
    _pitched("double bass", "Db.", "bass", 44, "strings.contrabass", sounds="C3"),
    DRUMS,
    _unpitched("snare drum", "S. D.", "sn", "drum.snare-drum"),
    _unpitched("bass drum", "B. D.", "bd", "drum.bass-drum"),
    _unpitched("cymbals", "Cym.", "crash", "metal.cymbal.crash"),
    _unpitched("triangle", "Tri.", "triangle", "metal.triangle"),
    _unpitched("tambourine", "Tamb.", "tamb", "drum.tambourine"),
    _unpitched("wood block", "W. B.", "hiblock", "wood.wood-block"),
    _unpitched("claves", "Clv.", "claves", "wood.claves"),
    _unpitched("cowbell", "Cwb.", "cowbell", "metal.bells.cowbell"),
    _unpitched("maracas", "Mrc.", "maracas", "rattle.maraca"),
    _unpitched("hand clap", "Clap", "clap", "effect.hand-clap"),
)
INSTRUMENTS = {instrument.name: instrument for instrument in _TABLE}
_OTHER_NAMES = {
    "clarinet": "clarinet in Bb",
    "bass clarinet in Bb": "bass clarinet",
    "trumpet": "trumpet in Bb",
    "horn": "horn in F",
    "French horn": "horn in F",
    "cor anglais": "English horn",
    "violoncello": "cello",
    "contrabass": "double bass",
    "electric bass": "bass guitar",
    "drum kit": "drums",
    "drum set": "drums",
    "pianoforte": "piano",
}


def _plain(name: str) -> str:
    """`Bb Clarinet`, `clarinet in B-flat` and `Clarinet in Bb` are one name."""
    name = re.sub(r"[- ]flat\b|\u266d", "b", " ".join(name.lower().split()))
    name = re.sub(r"^([a-g]b?) (.+)", r"\2 in \1", name)
    return re.sub(r"[- ]", "", re.sub(r"\bsax\b", "saxophone", name))


_BY_NAME = {_plain(name): INSTRUMENTS[_OTHER_NAMES.get(name, name)] for name in (*INSTRUMENTS, *_OTHER_NAMES)}


def find_instrument(name: str) -> Instrument | None:
    return _BY_NAME.get(_plain(name[:100]))


def parse_instrument(name: str) -> Instrument:
    if instrument := find_instrument(name):
        return instrument
    nearest = did_you_mean(name, [*INSTRUMENTS, *_OTHER_NAMES])
    raise MetricsplitError(f"unknown instrument '{name[:40]}'", remedy=f"{nearest} Or give clef: and transposition:.")
