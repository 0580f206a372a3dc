"""music21's pitches, marks and signs in our terms. What has no counterpart is noted in `lost`."""

from fractions import Fraction
from typing import Any

from music21 import clef, expressions, key, note, tempo

from ...meter.signature import Meter, Term, checked_meter
from ...music.marks import KINDS as MARK_KINDS
from ...music.marks import Mark
from ...music.payload import Payload, Syllable
from ...music.pitch import CLEFS, MODES, Chord, Clef, Key, Pitch, pitch_from_midi
from ...piece import Sign, Tempo

KINDS = {
    "Repeat": "repeats",
    "RepeatBracket": "repeats",
    "RepeatExpression": "repeats",
    "Ornament": "ornaments",
    "TrillExtension": "ornaments",
    "TremoloSpanner": "ornaments",
    "ArpeggioMark": "arpeggios",
    "ArpeggioMarkSpanner": "arpeggios",
    "TextExpression": "text",
    "TempoText": "text",
    "RehearsalMark": "rehearsal marks",
    "Harmony": "chord symbols",
    "DynamicWedge": "hairpins",
    "Dynamic": "some dynamics",
    "Fingering": "fingerings",
    "Articulation": "some articulations",
    "Ottava": "octave lines",
    "PedalMark": "pedal marks",
    "Slur": "some slurs",
    "Spanner": "lines",
}


def kind(element: Any) -> str:
    return next((KINDS[name] for name in element.classes if name in KINDS), "other marks")


def wholes(quarters: Any) -> Fraction:
    return Fraction(quarters) / 4


def meter_of(signature: Any) -> Meter:
    parts = [tuple(map(int, each.split("/"))) for each in signature.ratioString.split("+")]
    if len({unit for _, unit in parts}) == 1:
        return checked_meter(Meter((Term(tuple(count for count, _ in parts), parts[0][1]),)))
    return checked_meter(Meter(tuple(Term((count,), unit) for count, unit in parts)))


def sign_of(element: Any, lost: set[str]) -> Sign | None:
    """For a clef, a key signature or a metronome mark."""
    if isinstance(element, clef.Clef):
        ours = Clef(element.sign or "", element.line or 3, element.octaveChange)
        if ours in CLEFS.values():
            return ours
        lost.add("unusual clefs")
    elif isinstance(element, key.KeySignature):
        mode = getattr(element, "mode", "major")
        if element.sharps is not None and abs(element.sharps) <= 7:
            return Key(element.sharps, mode if mode in MODES else "major")
        lost.add("unusual key signatures")
    elif isinstance(element, tempo.MetronomeMark):
        number = element.number or element.numberSounding
        if element.text and not element.textImplicit:
            lost.add("text")
        if number and number >= 1 and not element.numberImplicit and element.referent.quarterLength:
            return Tempo(wholes(element.referent.quarterLength), round(Fraction(number), 2))
    return None


def chord_of(element: Any, lost: set[str]) -> Chord:
    pitches = []
    for pitch in getattr(element, "pitches", ()):
        if not pitch.isTwelveTone():
            lost.add("microtones")
        ours = Pitch(pitch.step, int(pitch.alter), pitch.implicitOctave)
        pitches.append(ours if abs(ours.alter) <= 2 and 0 <= ours.midi <= 127 else pitch_from_midi(pitch.midi))
    return tuple(pitches)


def payload_of(element: Any, lost: set[str]) -> Payload:
    """Its syllable and articulations."""
    marks = []
    for mark in (*element.articulations, *element.expressions):
        name = "fermata" if isinstance(mark, expressions.Fermata) else type(mark).__name__.lower()
        name = {"strongaccent": "marcato"}.get(name, name)
        if name in MARK_KINDS and MARK_KINDS[name].family == "articulation":
            marks.append(name)
        else:
            lost.add(kind(mark))
    verses: list[note.Lyric] = [lyric for lyric in element.lyrics if lyric.text]
    if any(lyric.number > 1 for lyric in verses) or len(verses) > 1:
        lost.add("verses after the first")
    first = next((lyric for lyric in verses if lyric.number <= 1), None)
    syllable = Syllable(first.text, first.syllabic in ("begin", "middle")) if first else None
    return Payload(lyrics=(syllable,) if syllable else ()).with_marks(*map(Mark, marks))
