"""The lines of a tune. Fields before its music hold for all voices, and later ones for the voice at hand."""

import re

from lark import Token

from ...errors import MetricsplitError, Place
from ...music.marks import Mark
from ...piece import Change, Credits
from ...text import limits
from ...text.parsing import position
from ..transcript.model import Lost, Transcript
from .book import DIRECTIVE, MUSIC, TuneLine
from .decorations import SYMBOLS
from .fields import meter_of, tempo_of, unit_of, usual_unit
from .pitches import REACHES
from .setup import Setup, with_key, with_properties
from .staves import parts_of
from .syntax import Sign, signs_in
from .text import readable
from .voice import TuneVoice

_LOST_FIELDS = {"W": "words after the tune", "m": "macros", "s": "lines of symbols", "d": "lines of symbols"}
_LOST_DIRECTIVES = {
    "MIDI": "%%MIDI commands",
    "transpose": "%%transpose",
    **dict.fromkeys(("text", "center", "begintext"), "prose inside the tune"),
}
_LINE_BREAK = "!"  # of older books
_MOST_NAMED = 40  # things that are lost


class TuneReader:
    def __init__(self, lost: Lost) -> None:
        self._lost = lost
        self._opening = Setup()
        self._has_key = False
        self._declared: dict[str, list[TuneLine]] = {}  # the voices in order, with what the header says of them
        self._voices: dict[str, TuneVoice] = {}
        self._current: TuneVoice | None = None
        self._for_first_voice: list[TuneLine] = []  # the tempo and the like, from before there is a voice
        self._symbols = dict(SYMBOLS)
        self._reach, self._layout = REACHES[0], ""
        self._texts: dict[str, list[str]] = {"T": [], "C": [], "copyright": []}
        self._row = 0
        self._stray: Place | None = None

    def read(self, lines: list[TuneLine]) -> Transcript:
        for line in lines:
            if line.kind == MUSIC:
                self._music(line)
            else:
                self._field(line)
        if self._stray:
            self._lost.add(
                f"characters that mean nothing there (from line {self._stray.line}, column {self._stray.column})"
            )
        if len(self._lost) > _MOST_NAMED:
            self._lost.difference_update(sorted(self._lost, key=lambda each: "'" in each)[_MOST_NAMED:])
            self._lost.add("various other signs")
        voices = {name: self._voices[name] for name in self._declared if name in self._voices}
        title, *subtitles = self._texts["T"] or [""]
        credits = Credits(
            "; ".join(subtitles), ", ".join(self._texts["C"]), copyright=" ".join(self._texts["copyright"])
        )
        return Transcript(parts_of(voices, self._layout, self._lost), title, credits)

    def _voice(self) -> TuneVoice:
        return self._current or self._switch(next(iter(self._declared), "1"))

    def _switch(self, name: str) -> TuneVoice:
        if name not in self._voices:
            self._end_header()
            self._voices[name] = TuneVoice(self._opening, self._symbols, self._lost)
            self._current = self._voices[name]
            self._current.accidentals.reach = self._reach
            waiting, self._for_first_voice = self._for_first_voice, []
            for line in [*self._declare(name), *waiting]:
                self._field(line)
        self._current = self._voices[name]
        return self._current

    def _declare(self, name: str) -> list[TuneLine]:
        limits.PARTS.check(len(self._declared))
        return self._declared.setdefault(name, [])

    def _end_header(self) -> None:
        self._has_key = True
        self._opening = self._opening._replace(unit=self._opening.unit or usual_unit(self._opening.meter))

    def _music(self, line: TuneLine) -> None:
        source, start = line.place
        for sign in signs_in(line):
            try:
                self._sign(sign, line)
            except MetricsplitError as error:
                token = sign if isinstance(sign, Token) else sign.edge
                raise error.located(Place(source, start + position(token))) from None
        if not line.text.partition("%")[0].rstrip().endswith("\\"):
            self._row += 1

    def _sign(self, sign: Sign, line: TuneLine) -> None:
        if isinstance(sign, Token) and sign.type in ("FIELD", "STRAY", "LONG_OVERLAY"):
            place = Place(line.place.source, line.place.offset + position(sign))
            if sign.type == "FIELD":
                self._field(TuneLine(sign[1], sign[3:-1].strip(), place))
            elif sign.type == "LONG_OVERLAY":
                raise MetricsplitError("an overlay of several bars is not read", remedy="Write & in each bar.")
            elif sign != _LINE_BREAK:
                self._stray = self._stray or place
        else:
            voice = self._voice()
            voice.row = self._row
            voice.take(sign)

    def _field(self, line: TuneLine) -> None:
        kind, text, place = line
        try:
            if kind in "KLM":
                self._change(kind, text)
            elif kind == "V":
                self._voice_field(line)
            elif kind == DIRECTIVE:
                self._directive(line)
            elif kind == "w":
                self._voice().singer.sing(text)
            elif kind == "U" and (symbol := re.fullmatch(r'([~H-Wh-w]) *= *(?:[!+](.+)[!+]|(".*")|(\w+))', text)):
                self._symbols[symbol[1]] = symbol[2] or symbol[3] or symbol[4]
            elif text and kind not in "Xr":
                self._words(line)
        except MetricsplitError as error:
            raise error.located(place) from None

    def _change(self, kind: str, text: str) -> None:
        setup = self._current.setup if self._current else self._opening
        if kind == "K":
            setup = with_key(setup, text, self._lost)
        elif kind == "L":
            setup = setup._replace(unit=unit_of(text))
        else:
            setup = setup._replace(meter=meter_of(text, self._lost))
        if self._current:
            self._current.change(setup)
        else:
            self._opening = setup
            if kind == "K":
                self._end_header()

    def _voice_field(self, line: TuneLine) -> None:
        name, properties = [*line.text.split(None, 1), "", ""][:2]
        if self._has_key:
            voice = self._switch(name)
            voice.change(with_properties(voice.setup, properties, self._lost))
        else:
            self._declare(name).append(line)

    def _words(self, line: TuneLine) -> None:
        kind, text = line.kind, readable(line.text)
        has_begun = any(voice.stems for voice in self._voices.values())
        if not text:
            return
        if kind in "TC" and not has_begun:
            self._texts[kind].append(text)
        elif kind == "P" and not self._has_key:
            self._lost.add("the order of sections (P:)")
        elif kind not in "TPQ":
            self._lost.add(_LOST_FIELDS.get(kind, "remarks on the tune and its source"))
        elif not self._current:
            self._for_first_voice.append(line)
        elif kind == "Q":
            words, tempo = tempo_of(line.text, self._current.unit, self._lost)
            if tempo:
                self._current.music.changes.append(Change(self._current.now, tempo))
            if words:
                self._current.direct(Mark("tempo", words))
        else:
            self._current.direct(Mark("rehearsal" if kind == "P" else "words", text))

    def _directive(self, line: TuneLine) -> None:
        """Those on the layout of the page are passed over."""
        name, value = [*line.text.split(None, 1), "", ""][:2]
        if (name, value) == ("MIDI", "nobarlines"):  # of early music, where an accidental is for one note
            name, value = "propagate-accidentals", "not"
        program = re.fullmatch(r"program +(?:[0-9]+ +)?([0-9]{1,3})", value)
        if name in ("score", "staves"):
            self._layout = value
        elif name == "abc-copyright":
            self._texts["copyright"].append(readable(value))
        elif name == "propagate-accidentals" and value in REACHES:
            self._reach = value
            for voice in self._voices.values():
                voice.accidentals.reach = value
        elif name == "MIDI" and program and int(program[1]) < 128:
            if self._current:
                self._current.program = int(program[1]) + 1
            else:
                self._for_first_voice.append(line)
        elif name in _LOST_DIRECTIVES:
            self._lost.add(_LOST_DIRECTIVES[name])
