"""A file, line by line. What stands on one line sounds together, as soon as all of its spines are free."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...errors import MetricsplitError, Place, Source, warn
from ...music.marks import Mark
from ...music.payload import Syllable
from ...piece import ZERO, Direction
from ...text import limits
from ..transcript.model import Lost
from ..transcript.running import BarLine
from .companions import Sections, bar_marks, dynamics_in, readable, syllable_of, words_in
from .interpretations import LINES, interpret
from .notes import KernNoteReader
from .spines import DYNAMICS, KERN, LYRICS, MANIPULATORS, KernStaff, Spine, Spines

NULL = "."
_RECORD = re.compile(r"^.*\S", re.MULTILINE)
_REFERENCE = re.compile(r"!!!(?P<code>[A-Za-z]{3})(?P<number>[0-9]*)(?:@@?[A-Za-z]+)?:(?P<text>.*)")
_HOW_TO_START = "Start it with a line such as **kern, with a tab between the spines."


@dataclass
class KernContents:
    tracks: list[KernStaff]
    lines: dict[Fraction, BarLine] = field(default_factory=dict)
    form: list[Direction] = field(default_factory=list)
    references: dict[str, dict[str, str]] = field(default_factory=dict)  # by code and number, as in COM2


class _Record(NamedTuple):
    start: int
    text: str
    tokens: list[str]
    spines: Sequence[Spine]


class RecordReader:
    def __init__(self, source: Source, lost: Lost) -> None:
        self._source, self._lost = source, lost
        self._spines, self._notes, self._sections = Spines(lost), KernNoteReader(lost), Sections()
        self._contents = KernContents(self._spines.tracks)
        self._waiting: list[_Record] = []  # bar lines and signs, which get the time of the next note
        self._now = ZERO  # of the latest line with notes
        self._has_gaps = False

    def read(self) -> KernContents:
        text = self._source.text
        limits.KERN_TOKENS.check(text.count("\t") + text.count("\n") + text.count(" "))
        for match in _RECORD.finditer(text):
            if match[0].startswith("!!"):
                self._comment(match[0], match.start())
            elif self._spines.open or not self._spines.tracks:
                self._record(match[0], match.start())
            else:
                self._lost.add("whatever follows the end of the first piece")
                break
        if not self._spines.tracks:
            raise MetricsplitError("this file has no **kern spine", remedy=_HOW_TO_START)
        if self._spines.open:
            warn("this file ends without *-", remedy="Check that it is complete.")
        entries = (entry for track in self._spines.tracks for entry in track.music.entries)
        self._place_signs(max((entry.onset + entry.duration for entry in entries), default=ZERO))
        repeats = [each for each in self._contents.form if each.mark.kind == "repeat_stop"]
        self._lost.update(self._sections.left_out(len(repeats)))
        return self._contents

    def _comment(self, text: str, start: int) -> None:
        reference = _REFERENCE.match(text)
        if reference and reference["code"] != "OMD":
            numbered = self._contents.references.setdefault(reference["code"], {})
            numbered.setdefault(reference["number"], readable(reference["text"]))
        elif (reference and (self._spines.open or not self._spines.tracks)) or text.startswith("!!LO:"):
            self._waiting.append(_Record(start, text, [], ()))

    def _record(self, text: str, start: int) -> None:
        tokens = [token.strip() for token in text.split("\t") if token.strip()]
        if not self._spines.open:
            if text.startswith("!"):
                return
            if not all(token.startswith("**") and " " not in token for token in tokens):
                raise MetricsplitError("this is not how Humdrum begins", Place(self._source, start), _HOW_TO_START)
            limits.SPINES.check(len(tokens))
            self._spines.open = [Spine("") for _ in tokens]
        record = _Record(start, text, tokens, self._spines.open)
        if len(tokens) != len(record.spines) and tokens[0][0] != "!":
            problem = f"this line has {len(tokens)} tokens for {len(record.spines)} spines"
            raise MetricsplitError(problem, Place(self._source, start), "Part them with tabs, and write . for none.")
        if tokens[0][0] not in "!=*":
            self._data(record)
        elif tokens[0][0] == "*":
            self._tandem(record)
        else:
            self._waiting.append(record)

    def _place(self, record: _Record, index: int) -> Place:
        tokens = list(re.finditer(r"[^\t\s][^\t]*", record.text))
        return Place(self._source, record.start + tokens[index].start())

    @contextmanager
    def _reading_token(self, record: _Record, index: int) -> Iterator[None]:
        try:
            yield
        except MetricsplitError as error:
            raise error.located(self._place(record, index)) from None

    def _tandem(self, record: _Record) -> None:
        for index, token in enumerate(record.tokens):
            with self._reading_token(record, index):
                if not token.startswith("*"):
                    raise MetricsplitError(f"'{token[:40]}' stands among interpretations", remedy="Write * for none.")
                if token.startswith("**"):
                    self._spines.name(index, token)
        self._waiting.append(record)
        if any(token in MANIPULATORS for token in record.tokens):
            with self._reading_token(record, 0):
                self._spines.rearrange(record.tokens)

    def _data(self, record: _Record) -> None:
        cells = [
            (index, token, spine)
            for index, (token, spine) in enumerate(zip(record.tokens, record.spines, strict=True))
            if token != NULL and spine.track
        ]
        clocks = [spine.busy_until for _, _, spine in cells if spine.kind == KERN]
        at = self._time_of(clocks, record)
        verses: dict[KernStaff | None, dict[int, Syllable]] = defaultdict(dict)
        for _, token, spine in cells:
            if spine.kind in LYRICS and (syllable := syllable_of(token)):
                verses[spine.track][spine.number] = syllable
            elif spine.kind in DYNAMICS and spine.track:
                spine.track.music.directions += [Direction(at, mark) for mark in dynamics_in(token)]
        for index, token, spine in cells:
            if spine.kind == KERN:
                try:
                    self._notes.take(token, spine, at, verses[spine.track])
                except MetricsplitError as error:
                    raise error.located(self._place(record, index)) from None
        if any(verses.values()):
            self._lost.add("syllables with no note")

    def _time_of(self, clocks: Sequence[Fraction], record: _Record) -> Fraction:
        """`clocks` say when the spines with a note are free. A line with none stands halfway to the next."""
        if not clocks:
            later = [each.busy_until for each in record.spines if each.busy_until > self._now]
            if self._waiting and any(each.text[0] == "=" for each in self._waiting[-3:]):
                return min(later, default=self._now)
            return (self._now + min(later, default=self._now)) / 2
        self._now = max(self._now, *clocks)
        limits.SCORE_TICK_BITS.check(self._now.denominator.bit_length())
        if not self._has_gaps and any(clock and clock != self._now for clock in clocks):
            self._has_gaps = True
            remedy = "Rests fill the gaps, here and later, so that the notes of a line stay together."
            warn("the durations before this line do not add up", Place(self._source, record.start), remedy)
        if self._waiting:
            self._place_signs(self._now)
        return self._now

    def _place_signs(self, at: Fraction) -> None:
        for record in self._waiting:
            first = record.text.lstrip()[0]
            if first == "=":
                self._bar_line(record.tokens[0], at)
            elif first == "*":
                self._interpretations(record, at)
            elif record.tokens:
                for token, spine in zip(record.tokens, record.spines, strict=False):
                    if spine.track and (words := words_in(token)):
                        spine.track.music.directions.append(Direction(at, words))
            elif reference := _REFERENCE.match(record.text):
                if tempo := readable(reference["text"]):
                    self._contents.form.append(Direction(at, Mark("tempo", tempo)))
            elif words := words_in(record.text):
                self._contents.form.append(Direction(at, words))
        self._waiting = []

    def _bar_line(self, token: str, at: Fraction) -> None:
        number = re.search(r"[0-9]{1,9}", token)
        self._contents.lines[at] = BarLine(number[0] if number else "", drawn="-" not in token)
        self._contents.form += [Direction(at, mark) for mark in bar_marks(token)]
        if ";" in token:
            self._lost.add("fermatas on bar lines")

    def _interpretations(self, record: _Record, at: Fraction) -> None:
        if label := next((token for token in record.tokens if token.startswith("*>")), ""):
            self._contents.form += [Direction(at, mark) for mark in self._sections.marks(label)]
        for index, (token, spine) in enumerate(zip(record.tokens, record.spines, strict=True)):
            is_for_staff = spine.kind == KERN or token in LINES  # a pedal may stand among the dynamics
            if spine.track and is_for_staff and token not in MANIPULATORS and token[:2] not in ("*>", "**"):
                with self._reading_token(record, index):
                    interpret(token, spine.track, at, self._lost)
            elif spine.kind in DYNAMICS and token.startswith("*staff") and "/" in token:
                self._spines.brace(token)
