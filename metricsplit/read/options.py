"""What the command line or a Python caller tells a reader."""

from dataclasses import dataclass

from .syntax import Directive, option

UNIT_WORDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "seconds"),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), "ms"),
    **dict.fromkeys(("beat", "beats"), "beats"),
    **dict.fromkeys(("quarter", "quarters", "ql", "quarterlength", "crotchets"), "1/4"),
    **dict.fromkeys(("whole", "wholes"), "1"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each text but `encoding` is written as the directive of its name, and takes the place of the file's opening one.

    For a table, `unit` may also be one of UNIT_WORDS. `performed` lets a reader hand over times that are not exact.
    """

    time: str = ""
    mts: str = ""
    pickup: str = ""
    unit: str = ""
    encoding: str = ""
    tempo: str = ""
    performed: bool = False

    @property
    def plain_unit(self) -> str:
        return UNIT_WORDS.get(self.unit.lower(), self.unit)

    def directives(self) -> list[Directive]:
        unit = "" if self.plain_unit in ("seconds", "ms", "beats") else self.plain_unit
        given = {"time": self.time, "mts": self.mts, "pickup": self.pickup, "unit": unit, "tempo": self.tempo}
        return [option(name, value) for name, value in given.items() if value]
