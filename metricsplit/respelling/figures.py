"""One voice of one bar as it is printed, apart from its pitches and its elements."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..meter.signature import Meter
from ..music.ticks import is_power_of_two

Ratio = tuple[int, int]  # so many notes in the time of so many
PLAIN: Ratio = (1, 1)
EIGHTH = 3
BEAM_GOES_ON = ("begin", "continue")
BEAM_ARRIVES = ("continue", "end")
# Reasons to keep a figure as it is, its beams included. Any other reason keeps only its value.
UNSEEN = "it has a gap or a hidden note"
ALTERNATION = "it has a tremolo of two notes"
STEMLESS = "it has notes without stems"
FEATHERED = "it has a feathered beam"
OVER_BAR_LINE = "a beam or tuplet crosses its bar line"
KEPT_WITH_BEAMS = (UNSEEN, ALTERNATION, STEMLESS, FEATHERED, OVER_BAR_LINE)


class BarFrame(NamedTuple):
    """Where a bar lies in its meter, in ticks. A pickup starts late, and the bar before a repeat may end early."""

    meter: Meter
    whole: int  # ticks in a whole note
    start: int
    end: int

    @property
    def is_full(self) -> bool:
        return self.start == 0 and Fraction(self.end, self.whole) == self.meter.length


class Figure(NamedTuple):
    """A note, chord or rest, or a gap in its voice."""

    onset: int
    duration: int
    rest: bool
    log: int | None = None  # as in a Symbol; None if the file names no value
    dots: int = 0
    ratio: Ratio = PLAIN  # of all the brackets around it
    opens: tuple[Ratio, ...] = ()  # the brackets that start on it, the outermost first
    closes: int = 0
    beams: tuple[str, ...] = ()  # as MusicXML names them, the main beam first
    tied: bool = False  # to what follows
    joins: bool = False  # it goes on with the sound or the silence before it, and nothing stands between them
    syllable: bool = False  # one starts here
    parts_beam: bool = False  # new beams must break before it
    bar_rest: bool = False
    hidden: bool = False  # a gap, or a note or rest that is not printed
    kept: str = ""  # why it must stay as it is
    is_new: bool = False

    @property
    def end(self) -> int:
        return self.onset + self.duration

    @property
    def flags(self) -> int:
        return max(0, (self.log or 0) - EIGHTH + 1)

    @property
    def main_beam(self) -> str:
        return self.beams[0] if self.beams else ""

    def printed_length(self, whole: int) -> Fraction:
        """The ticks that its value stands for."""
        if self.log is None:
            return Fraction(0)
        actual, normal = self.ratio
        # Counted from the maxima, of eight whole notes, so that no shift is negative.
        return Fraction(8 * whole * normal * ((2 << self.dots) - 1), actual << (self.log + 3 + self.dots))

    def looks_like(self, other: "Figure") -> bool:
        """Apart from beams."""
        if self.bar_rest or other.bar_rest:
            return self.bar_rest == other.bar_rest
        return (
            (self.duration, self.log, self.dots) == (other.duration, other.log, other.dots)
            and (self.opens, self.closes) == (other.opens, other.closes)
            and self.ratio[0] * other.ratio[1] == self.ratio[1] * other.ratio[0]
        )


Figures = Sequence[Figure]


def is_duplet(ratio: Ratio) -> bool:
    """Two, four or eight in the time of three, or of another odd number."""
    actual, normal = Fraction(*ratio).as_integer_ratio()
    return is_power_of_two(actual) and not is_power_of_two(normal)


def chains(figures: Figures) -> list[range]:
    """The figures of each sound and each silence: `4~ 8 8 r8 r8` has three chains."""
    starts = [index for index, figure in enumerate(figures) if not figure.joins]
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(figures)], strict=True)]


def depths(figures: Figures) -> Iterator[int]:
    """How many brackets reach each figure from the one before it."""
    depth = 0
    for figure in figures:
        yield depth
        depth = max(0, depth + len(figure.opens) - figure.closes)


def beamed_onsets(figures: Figures) -> set[int]:
    """The onsets of the figures, rests included, that a main beam reaches from the left."""
    reached: set[int] = set()
    passed: list[int] = []  # the rests since the last stem
    is_open = False
    for figure in figures:
        if figure.rest and not figure.beams:
            passed.append(figure.onset)
            continue
        if is_open and figure.main_beam in BEAM_ARRIVES:
            reached.update(passed, [figure.onset])
        is_open, passed = figure.main_beam in BEAM_GOES_ON, []
    return reached


@lru_cache(maxsize=4096)
def as_text(figures: tuple[Figure, ...]) -> str:
    """Text notation, with [ and ] around beams and `s` for a gap. `8(3:2)` is a triplet note that has no bracket."""
    words = []
    beamed = beamed_onsets(figures)
    for figure, depth in zip(figures, depths(figures), strict=True):
        words += [f"{actual}:{normal}{{" for actual, normal in figure.opens]
        if figure.end in beamed and figure.onset not in beamed:
            words.append("[")
        words.append(_word(figure, in_bracket=bool(depth or figure.opens)))
        if figure.onset in beamed and figure.end not in beamed:
            words.append("]")
        words += ["}"] * figure.closes
    return " ".join(words)


def _word(figure: Figure, in_bracket: bool) -> str:
    if figure.hidden:
        return "s"
    if figure.bar_rest:
        return "R"
    word = "?" if figure.log is None else str(Fraction(2) ** figure.log) + "." * figure.dots
    if figure.ratio != PLAIN and not in_bracket:
        word += "({}:{})".format(*figure.ratio)
    if figure.rest:
        return f"r{word}"
    return f"{word}~" if figure.tied else word
