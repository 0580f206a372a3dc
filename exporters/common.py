"""What the exporters of notation share: the limits of their formats, the page, tremolos and metronome marks."""

from collections.abc import Iterable
from math import lcm
from typing import NamedTuple

from ..errors import MetricsplitError
from ..music.marks import Mark
from ..music.ticks import WHOLE, base_log, dots
from ..piece import Tempo
from ..score import Bar, BarRest, Bracket, Item, Layout, Symbol

SHORTEST_LOG = 10  # a 1024th
SHORTEST_BEAT_LOG = 6  # a 64th
MOST_BEAT_DOTS = 2
ROLL_STROKES = 3  # beams and flags count among them
PAPER = {  # in millimetres, upright
    "a3": (297, 420),
    "a4": (210, 297),
    "a5": (148, 210),
    "b4": (250, 353),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
}
MARGIN = 15  # millimetres
USUAL_STAFF = 20  # points
MILLIMETRES_IN_POINT = 25.4 / 72


def cannot_write(bar: Bar, problem: str) -> MetricsplitError:
    remedy = "Approximate the rhythm with --set unforeseen=approximate, or write it as text or json."
    return MetricsplitError(f"bar {bar.number}: {problem}", bar.place, remedy)


def resolution(bar: Bar, format: str) -> int:
    """Into how many parts a whole note must be cut to time this bar. Refuses values that are too short to print."""

    def finest(items: Iterable[Item | BarRest]) -> int:
        log, others = 0, 1
        for item in items:
            if isinstance(item, Symbol):
                if item.log > SHORTEST_LOG:
                    raise cannot_write(bar, f"a 1/{2**item.log} note is too short for {format}, which ends at 1/1024")
                if item.log + item.dots > log:
                    log = item.log + item.dots
            elif isinstance(item, Bracket):
                others = lcm(others, item.actual * finest(item.items))
            else:
                others = item.length.denominator
        return lcm(others, 1 << log)

    return lcm(*map(finest, bar.voices))


def paper(layout: Layout) -> tuple[float, float]:
    """Its width and height, in millimetres."""
    width, height = PAPER[layout.paper_size]
    return (height, width) if layout.orientation == "landscape" else (width, height)


def staff_height(layout: Layout) -> float:
    """In millimetres."""
    return (layout.staff_size or USUAL_STAFF) * MILLIMETRES_IN_POINT


def tremolo_strokes(mark: Mark, flags: int) -> int:
    """A roll is in 32nds: three strokes on a quarter, and two on an eighth."""
    return int(mark.text or max(1, ROLL_STROKES - flags))


class Metronome(NamedTuple):
    log: int
    dots: int
    per_minute: str


def metronome(tempo: Tempo) -> Metronome:
    """`3/8 = 60` is a dotted quarter at 60. A beat that is no one symbol counts quarters: `5/8 = 60` is 150 of them."""
    ticks = tempo.beat * WHOLE
    if ticks.denominator == 1:
        log, count = base_log(ticks.numerator), dots(ticks.numerator)
        if count is not None and count <= MOST_BEAT_DOTS and log <= SHORTEST_BEAT_LOG:
            return Metronome(log, count, _decimal(float(tempo.per_minute)))
    return Metronome(log=2, dots=0, per_minute=_decimal(float(tempo.per_minute * tempo.beat * 4)))


def _decimal(number: float) -> str:
    return f"{number:.3f}".rstrip("0").rstrip(".")
