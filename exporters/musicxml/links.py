"""Slurs and glissandos, which lead from one note to another. Those that overlap in a part need different numbers."""

from ...adapt.falls import GLISSANDO
from ...errors import MetricsplitError
from ...score import Symbol

MOST_NUMBERS = 16


class _Numbers:
    """Gives out the lowest number that is free both in time and in the order of the file.

    Voices are written one after another, so a number that one gives back is free for the others from the next bar on.
    """

    def __init__(self, what: str) -> None:
        self._what = what
        self.open: dict[tuple[int, str], int] = {}  # by voice and name
        self.resting: dict[int, int] = {}  # with the voice that gave each back in this bar

    def take(self, voice: int, name: str) -> int:
        if (voice, name) not in self.open:
            self.open[voice, name] = self._lowest_free(voice)
        return self.open[voice, name]

    def give_back(self, voice: int, name: str) -> int:
        number = self.open.pop((voice, name))
        self.resting[number] = voice
        return number

    def _lowest_free(self, voice: int) -> int:
        for number in range(1, MOST_NUMBERS + 1):
            if number not in self.open.values() and self.resting.get(number, voice) == voice:
                return number
        problem = f"MusicXML cannot tell more than {MOST_NUMBERS} {self._what} apart"
        raise MetricsplitError(problem, remedy="Give some of the voices a part of their own.")


class Links:
    """The open slurs and glissandos of one part."""

    def __init__(self) -> None:
        self._slurs, self._slides = _Numbers("slurs"), _Numbers("glissandos")
        self.sliding = self._slides.open

    def next_measure(self) -> None:
        self._slurs.resting.clear()
        self._slides.resting.clear()

    def on(self, symbol: Symbol, voice: int) -> str:
        """What ends and what starts on this note, for its <notations>."""
        xml = ""
        if (voice, "") in self.sliding and not symbol.rest:
            xml += f'<slide type="stop" number="{self._slides.give_back(voice, "")}"/>'
        for mark in symbol.payload.marks:
            if mark.kind == "slur_stop" and (voice, mark.text) in self._slurs.open:
                xml += f'<slur type="stop" number="{self._slurs.give_back(voice, mark.text)}"/>'
            elif mark.kind == "slur":
                xml += f'<slur type="start" number="{self._slurs.take(voice, mark.text)}"/>'
            elif mark == GLISSANDO:
                xml += f'<slide type="start" number="{self._slides.take(voice, "")}" line-type="solid"/>'
        return xml
