"""Who plays a part: `instrument:`, and the directives that overrule its table, in whatever order they stand."""

import re
from typing import Any

from ...errors import MetricsplitError
from ...music.instruments import NO_INSTRUMENT, Instrument, parse_instrument
from ...music.transposition import parse_transposition
from .quoting import unquoted
from .syntax import Directive

DIRECTIVES = ("instrument", "transposition", "program", "short")


class PlayerReader:
    def __init__(self) -> None:
        self.short = ""
        self._named = NO_INSTRUMENT
        self._overruled: dict[str, Any] = {}

    @property
    def instrument(self) -> Instrument:
        return self._named._replace(**self._overruled)

    def obey(self, directive: Directive) -> None:
        value = unquoted(directive.value)
        match directive.name:
            case "instrument":
                self._named = parse_instrument(value)
            case "transposition":
                self._overruled["transposition"] = parse_transposition(value)
            case "program":
                self._overruled["program"] = _program(value)
            case "short":
                self.short = value


def _program(text: str) -> int:
    if not re.fullmatch("[0-9]{1,3}", text) or not 1 <= int(text) <= 128:
        raise MetricsplitError(f"'{text[:40]}' is not a MIDI program", remedy="Give a number from 1 to 128.")
    return int(text)
