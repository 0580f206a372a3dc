"""What the user asks of respelling."""

import re
from typing import NamedTuple

from ..errors import MetricsplitError
from ..style import Style

FORMATS = ("musicxml", "mxl")
_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:(-)\s*(\d{1,9})?\s*)?", re.ASCII)
_ENDLESS = 10**9


class Request(NamedTuple):
    style: Style
    everything: bool = False  # also the bars that are sound
    bars: tuple[range, ...] = ()  # by their printed numbers; none for all
    parts: tuple[str, ...] = ()  # by name or id; none for all

    def covers(self, number: int) -> bool:
        return not self.bars or any(number in each for each in self.bars)


def parse_bars(text: str) -> tuple[range, ...]:
    """`5-12`, `3,7` or `20-`."""
    ranges = []
    for piece in text.split(",") if text else ():
        found = _RANGE.fullmatch(piece)
        if found:
            last = int(found[3] or _ENDLESS) if found[2] else int(found[1])
            ranges.append(range(int(found[1]), last + 1))
        if not (found and ranges[-1]):
            raise MetricsplitError(f"'{text[:40]}' is not a range of bars", remedy="Write it like 5-12, or 3,7,20-.")
    return tuple(ranges)


def checked_format(name: str) -> str:
    if name and name.lower() not in FORMATS:
        remedy = "Choose musicxml or mxl; `metricsplit convert` writes the other formats."
        raise MetricsplitError(f"respell cannot write '{name[:40]}'", remedy=remedy)
    return name.lower()
