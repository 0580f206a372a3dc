"""The names of variables. They follow from the names of parts alone, so they stay when the music changes."""

import re
import unicodedata

from ...score import ScorePart

DIGITS = ("Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
STAVES = {2: ("Upper", "Lower"), 3: ("Upper", "Middle", "Lower")}


def in_letters(number: int | str) -> str:
    """A name may have no digits: 2 is `Two`, and 12 is `OneTwo`."""
    return "".join(DIGITS[int(digit)] for digit in str(number))


class Names:
    """Hands out each name once. A second `violin` is `violinTwo`."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._counts: dict[str, int] = {}

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._counts[wanted] = self._counts.get(wanted, 1) + 1
            name = wanted + in_letters(self._counts[wanted])
        self._taken.add(name)
        return name

    def of_part(self, part: ScorePart, number: int) -> str:
        """`Violin 1` is `violinOne`, and `Flûte II` is `fluteII`. With no name, the third part is `partThree`."""
        plain = unicodedata.normalize("NFKD", part.name or part.instrument.name).encode("ascii", "ignore").decode()
        words = re.findall(r"[A-Za-z]+|[0-9]+", plain) or ["part", str(number)]
        first, *others = (in_letters(word) if word.isdigit() else word for word in words)
        return self.new(first.lower() + "".join(word[0].upper() + word[1:] for word in others))

    def of_staves(self, part: str, count: int) -> list[str]:
        if count == 1:
            return [part]
        endings = STAVES.get(count) or [f"Staff{in_letters(number + 1)}" for number in range(count)]
        return [self.new(part + ending) for ending in endings]
