"""The tokens that start with one star: clefs, keys, meters, tempos, instruments and lines."""

import re
from contextlib import suppress
from fractions import Fraction

from ...errors import MetricsplitError
from ...meter.signature import SYMBOLS, Meter, Term, checked_meter
from ...music.instruments import INSTRUMENTS
from ...music.marks import Mark
from ...music.pitch import CLEFS, FIFTHS, MODES, Clef, Key, parse_key
from ...music.transposition import Interval
from ...piece import Change, Direction, Tempo
from ..transcript.model import Lost
from .companions import readable
from .kern import reciprocal
from .spines import KernStaff

_INSTRUMENTS = {
    "soprn": "soprano",
    "cant": "soprano",
    "mezzo": "mezzo-soprano",
    "calto": "alto",
    "alto": "alto",
    "tenor": "tenor",
    "barit": "baritone",
    "bass": "bass",
    "vox": "voice",
    "violn": "violin",
    "viola": "viola",
    "cello": "cello",
    "cbass": "double bass",
    "guitr": "guitar",
    "piano": "piano",
    "forte": "piano",
    "cemba": "harpsichord",
    "organ": "organ",
    "arpa": "harp",
    "picco": "piccolo",
    "flt": "flute",
    "oboe": "oboe",
    "cangl": "English horn",
    "clar": "clarinet in Bb",
    "fagot": "bassoon",
    "cor": "horn in F",
    "tromp": "trumpet in Bb",
    "tromb": "trombone",
    "tuba": "tuba",
    "timpa": "timpani",
}
LINES = {
    "*8va": "8va",
    "*8ba": "8vb",
    "*15ma": "15ma",
    "*15ba": "15mb",
    "*ped": "ped",
    "*Xped": "ped_stop",
    **dict.fromkeys(("*X8va", "*X8ba", "*X15ma", "*X15ba"), "octave_stop"),
}
_MENSURATIONS = {"*met(c)": SYMBOLS["common"], "*met(c|)": SYMBOLS["cut"]}
_MODES = {name[:3]: name for name in MODES}
_LONGEST_TEMPO = 200  # characters
_METER = re.compile(r"\*M([1-9][0-9]{0,3}(?:\+[1-9][0-9]{0,3})*)/([0-9]+)(?:%([0-9]+))?")
_TONALITY = re.compile(r"\*([A-Ga-g])([#-]?):([a-z]{3}|)")
_OF_LAYOUT = re.compile(r"\*(X?(tuplet|beamtup|brackettup|tremolo|flip)|I[CG]|tb|stria|stem|above|below|\?:|o|Tr|$)")


def interpret(token: str, track: KernStaff, at: Fraction, lost: Lost) -> None:
    music = track.music
    if token.startswith("*clef"):
        if clef := _clef(token, lost):
            music.changes.append(Change(at, clef))
    elif token.startswith("*k[") or _TONALITY.fullmatch(token):
        music.changes.append(Change(at, _key(token, track, lost)))
    elif tempo := re.fullmatch(r"\*MM([1-9][0-9]{0,3}(?:\.[0-9]{1,9})?)", token):
        music.changes.append(Change(at, Tempo(Fraction(1, 4), Fraction(tempo[1]))))
    elif words := re.fullmatch(r"\*MM\[(.*\w.*)\]", token[:_LONGEST_TEMPO]):
        music.directions.append(Direction(at, Mark("tempo", readable(words[1]))))
    elif token.startswith("*MM"):
        lost.add("unusual metronome marks")
    elif token.startswith("*met("):
        symbol = _MENSURATIONS.get(token.lower())
        if symbol and track.meter and symbol.terms == track.meter.terms:
            music.meters[at] = symbol
        else:
            lost.add("mensuration signs")
    elif re.match(r"\*M[0-9X?]", token):
        music.meters[at] = track.meter = _meter(token, lost)
    elif token in LINES:
        music.directions.append(Direction(at, Mark(LINES[token])))
    elif token.startswith("*staff"):
        if track.staff not in ("", token):
            lost.add("changes of staff")
        track.staff = track.staff or token
    elif token.startswith("*part"):
        track.part = token
    elif not _OF_LAYOUT.match(token):
        _player(token, track, lost)


def _clef(token: str, lost: Lost) -> Clef | None:
    match = re.fullmatch(r"\*clef([GFC])([v^]?)([1-5])", token)
    clef = Clef(match[1], int(match[3]), {"v": -1, "^": 1, "": 0}[match[2]]) if match else None
    if clef in CLEFS.values():
        return clef
    lost.add("unusual clefs")
    return None


def _key(token: str, track: KernStaff, lost: Lost) -> Key:
    """The signature is `*k[b-]`. `*d:` or `*G:dor` only gives it a mode, if the two agree."""
    if token.startswith("*k["):
        signs = re.findall(r"[a-g][#-]+", token)
        sharps, flats = [f"{step}#" for step in FIFTHS.lower()], [f"{step}-" for step in FIFTHS.lower()[::-1]]
        if set(signs) == set(sharps[: len(signs)]):
            track.key = Key(len(set(signs)))
        elif set(signs) == set(flats[: len(signs)]):
            track.key = Key(-len(set(signs)))
        else:
            lost.add("unusual key signatures")
            track.key = Key()
    else:
        track.tonality = token
    if match := _TONALITY.fullmatch(track.tonality):
        mode = _MODES.get(match[3], "minor" if match[1].islower() else "major")
        with suppress(MetricsplitError):
            named = parse_key(f"{match[1]}{match[2].replace('-', 'b')} {mode}")
            if named.fifths == track.key.fifths:
                return named
    return track.key


def _meter(token: str, lost: Lost) -> Meter | None:
    if token in ("*MX", "*M?"):
        lost.add("free time (such bars get a signature)")
        return None
    match = _METER.fullmatch(token)
    if not match:
        raise MetricsplitError(f"'{token[:40]}' is not a time signature", remedy="Write it like *M3/4.")
    beat = reciprocal(match[2], match[3] or "")
    counts = tuple(int(count) * beat.numerator for count in match[1].split("+"))
    return checked_meter(Meter((Term(counts, beat.denominator),)))


def _player(token: str, track: KernStaff, lost: Lost) -> None:
    """The notes are the sounding ones. `*ITrd1c2` has them printed a step and two semitones higher."""
    if interval := re.fullmatch(r"\*ITrd(-?[0-9]{1,2})c(-?[0-9]{1,2})", token):
        steps, semitones = int(interval[1]), int(interval[2])
        if abs(semitones) > 48 or abs(steps - semitones * 7 / 12) > 1.5:
            raise MetricsplitError(f"'{token}' is not an interval", remedy="Write it like *ITrd1c2.")
        track.transposition = Interval(steps, semitones).inverted
    elif token.startswith(('*I"', "*I:")):
        track.name = readable(token[3:].strip("[]"))
    elif token.startswith("*I'"):
        track.short = readable(token[3:])
    elif token.startswith("*I") and token[2:] in _INSTRUMENTS:
        track.instrument = INSTRUMENTS[_INSTRUMENTS[token[2:]]]
    elif token.startswith("*I"):
        track.name = track.name or readable(token[2:])
    else:
        lost.add("unknown interpretations")
