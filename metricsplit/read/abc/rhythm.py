"""What makes a note longer or shorter than its own number says: tuplets and broken rhythm."""

from dataclasses import dataclass
from fractions import Fraction

from ...meter.signature import Meter
from ...text import limits
from .syntax import number

_IN_THE_TIME_OF = {2: 3, 3: 2, 4: 3, 6: 2, 8: 3}


@dataclass
class _UnfinishedTuplet:
    ratio: Fraction
    notes_left: int


class PendingRatios:
    """Those of the tuplets and the broken rhythm that have begun, and await their next note."""

    def __init__(self) -> None:
        self._tuplets: list[_UnfinishedTuplet] = []
        self._broken: Fraction | None = None

    def start_tuplet(self, sign: str, meter: Meter | None) -> None:
        """`(p:q:r` puts p notes into the time of q, for the next r notes. `(5` takes 3 in compound time, and else 2."""
        notes, time, count = [*sign[1:].split(":"), "", ""][:3]
        beats = sum(meter.terms[0].counts) if meter else 0
        usual = _IN_THE_TIME_OF.get(number(notes), 3 if beats in (6, 9, 12) else 2)
        self._tuplets.append(
            _UnfinishedTuplet(Fraction(number(time or str(usual)), number(notes)), number(count or notes))
        )
        limits.NESTING.check(len(self._tuplets))

    def break_rhythm(self, sign: str) -> Fraction:
        """The factor for the note before the sign. `>` dots that and halves the next, and `>>` does so twice."""
        limits.HALVINGS.check(len(sign))
        short = Fraction(1, 2 ** len(sign))
        first = 2 - short if sign[0] == ">" else short
        self._broken = 2 - first
        return first

    def of_next(self, duration: Fraction) -> Fraction:
        if self._broken:
            duration, self._broken = duration * self._broken, None
        if self._tuplets:
            for tuplet in self._tuplets:
                duration *= tuplet.ratio
                tuplet.notes_left -= 1
            self._tuplets = [tuplet for tuplet in self._tuplets if tuplet.notes_left]
        return duration
