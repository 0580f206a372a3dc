"""Whatever has two ends. Each end says where the other one is, counted from itself."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...adapt.for_musescore import PlainMeasure
from ...piece import ZERO
from ...score import BarRest, Symbol, timed
from .elements import element, fraction

GLISSANDO = "<text></text><diagonal>1</diagonal><anchor>3</anchor><play>0</play>"


class Spot(NamedTuple):
    """A time in a measure. For a slur or tie, also which grace note there, and which head from the bottom."""

    measure: int
    at: Fraction
    grace: int | None = None
    head: int | None = None


def ends(kind: str, settings: str, start: Spot, stop: Spot) -> tuple[str, str]:
    return (
        f'<Spanner type="{kind}">{element(kind, settings)}<next>{_way(start, stop)}</next></Spanner>',
        f'<Spanner type="{kind}"><prev>{_way(stop, start)}</prev></Spanner>',
    )


def _way(here: Spot, there: Spot) -> str:
    xml = element("measures", there.measure - here.measure) + element("fractions", fraction(there.at - here.at))
    if there.grace is not None:
        xml += element("grace", there.grace)
    if there.head is not None and here.head is not None:
        xml += element("notes", there.head - here.head)
    return element("location", xml)


def from_the_bottom(symbol: Symbol) -> list[int]:
    """The indices of its heads, in MuseScore's order."""
    pitches = symbol.payload.pitches
    return sorted(range(len(pitches)), key=lambda index: pitches[index].midi) or [0]


class VoiceLinks:
    """The ties, glissandos and slurs of one voice, by the spot at which each end is written, and its melismas."""

    def __init__(self, measures: Sequence[PlainMeasure], voice: int) -> None:
        self.ends: defaultdict[Spot, str] = defaultdict(str)
        self.melismas: dict[tuple[Spot, int], Fraction] = {}  # by verse: the time until the last note under it
        notes = list(timed_notes(measures, voice))
        for (here, _, first), (there, _, second) in pairwise(notes):
            self._join_heads(first, here, second, there)
        self._join_slurs(notes)
        self._find_melismas(notes)

    def _join(self, kind: str, settings: str, start: Spot, stop: Spot) -> None:
        first, second = ends(kind, settings, start, stop)
        self.ends[start] += first
        self.ends[stop] += second

    def _join_heads(self, first: Symbol, here: Spot, second: Symbol, there: Spot) -> None:
        slides = any(mark.kind == "gliss" for mark in first.payload.marks)
        if not (first.tie or first.payload.tied or slides):
            return
        these, those = from_the_bottom(first), from_the_bottom(second)
        tied = [rank for rank, head in enumerate(these) if first.starts_tie(head)]
        held = [rank for rank, head in enumerate(those) if second.ends_tie(head)]
        for start, stop in zip(tied, held, strict=False):
            self._join("Tie", "", here._replace(head=start), there._replace(head=stop))
        if slides:
            for rank in range(min(len(these), len(those))):
                self._join("Glissando", GLISSANDO, here._replace(head=rank), there._replace(head=rank))

    def _join_slurs(self, notes: Sequence[tuple[Spot, Fraction, Symbol]]) -> None:
        opened: dict[str, Spot] = {}
        for spot, _, main in notes:
            graces = [(spot._replace(grace=index), grace) for index, grace in enumerate(main.graces)]
            for here, symbol in (*graces, (spot, main)):
                for mark in symbol.payload.marks:
                    if mark.kind == "slur":
                        opened[mark.text] = here
                    elif mark.kind == "slur_stop" and mark.text in opened:
                        self._join("Slur", "", opened.pop(mark.text), here)

    def _find_melismas(self, notes: Sequence[tuple[Spot, Fraction, Symbol]]) -> None:
        held: dict[int, tuple[Spot, Fraction]] = {}
        for spot, time, symbol in notes:
            for verse, syllable in enumerate(symbol.payload.lyrics):
                if syllable:
                    held.pop(verse, None)
            for verse, (start, since) in held.items():
                self.melismas[start, verse] = time - since
            for verse, syllable in enumerate(symbol.payload.lyrics):
                if syllable and syllable.melisma and not syllable.hyphen:
                    held[verse] = spot, time


def timed_notes(measures: Sequence[PlainMeasure], voice: int) -> Iterator[tuple[Spot, Fraction, Symbol]]:
    """Each note with its spot, and its time from the start of the piece."""
    start = ZERO
    for index, measure in enumerate(measures):
        at = ZERO
        for symbol, length in timed(measure.bar.voices[voice]):
            if not isinstance(symbol, BarRest) and not symbol.rest:
                yield Spot(index, at), start + at, symbol
            at += length
        start += measure.bar.length
