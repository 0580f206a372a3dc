"""The slurs of one voice: which are open, and which `)` belongs to which `(`."""

from typing import NamedTuple

from ...errors import MetricsplitError, Place, Source
from ...music.marks import Mark

NUMBERS = ("", "2", "3", "4", "5", "6")


class SlurEnd(NamedTuple):
    event: int
    grace: int | None = None  # which of its grace notes, if it is on one


class SlurSpan(NamedTuple):
    number: str
    start: SlurEnd
    stop: SlurEnd


class _OpenSlur(NamedTuple):
    start: SlurEnd
    offset: int


class Slurs:
    """Parentheses nest, and each takes the first free number. Slurs that cross name theirs: `!slur=2`."""

    def __init__(self) -> None:
        self.open: dict[str, _OpenSlur] = {}
        self.closed: list[SlurSpan] = []

    def start(self, end: SlurEnd, offset: int, number: str | None = None) -> Mark:
        if number is None:
            number = next((each for each in NUMBERS if each not in self.open), "")
        if number in self.open:
            raise MetricsplitError("a slur is already open", remedy="End that one first.")
        self.open[number] = _OpenSlur(end, offset)
        return Mark("slur", number)

    def stop(self, end: SlurEnd, number: str | None = None) -> Mark:
        if number is None:
            number = next(reversed(self.open), "")
        if number not in self.open:
            raise MetricsplitError("no slur is open", remedy="Add a '(' before its first note.")
        start = self.open.pop(number).start
        if _order(start) >= _order(end):
            raise MetricsplitError("a slur needs two notes", remedy="Remove it, or extend it.")
        self.closed.append(SlurSpan(number, start, end))
        return Mark("slur_stop", number)

    def follow(self, mark: Mark, end: SlurEnd, offset: int) -> None:
        """Takes note of `!slur` or `!slur_stop`."""
        if mark.closes:
            self.stop(end, mark.text)
        else:
            self.start(end, offset, mark.text)

    def move_back(self, event: int) -> None:
        """The slurs that were to start on this event start on the one before."""
        for number, slur in self.open.items():
            if slur.start.event == event:
                self.open[number] = slur._replace(start=SlurEnd(event - 1))

    def check_closed(self, source: Source) -> None:
        for slur in self.open.values():
            raise MetricsplitError("this slur never ends", Place(source, slur.offset), "Add a ')' after its last note.")


def _order(end: SlurEnd) -> tuple[int, bool, int]:
    return end.event, end.grace is None, end.grace or 0
