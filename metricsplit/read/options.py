"""What the command line or a Python caller tells a reader."""

from dataclasses import dataclass

from .syntax import Directive, option


@dataclass(frozen=True)
class ReadOptions:
    """Each but `encoding` is written as the directive of its name, and takes the place of the file's opening one."""

    time: str = ""
    mts: str = ""
    pickup: str = ""
    unit: str = ""
    encoding: str = ""

    def directives(self) -> list[Directive]:
        given = {"time": self.time, "mts": self.mts, "pickup": self.pickup, "unit": self.unit}
        return [option(name, value) for name, value in given.items() if value]
