"""One voice, sign by sign."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from lark import Token

from ...errors import MetricsplitError
from ...meter.signature import COMMON_TIME
from ...music.harmony import transposed_symbol
from ...music.marks import HIDDEN, KINDS, SLUR, Goes, Mark, checked_mark
from ...music.payload import Grace
from ...music.transposition import UNISON, Interval
from ...piece import ZERO, Change, Direction
from ...text import limits
from ..transcript.model import Lost
from ..transcript.running import BarLine, Running
from .decorations import DECORATIONS, SILENT, quoted_mark
from .fields import usual_unit
from .lyrics import Singer
from .notes import SlurStack, Stem, Tone
from .pitches import Accidentals, alteration, head_of
from .rhythm import PendingRatios
from .setup import Setup
from .syntax import Cluster, Sign, ending_text, length, number

_BAR_MARKS = {"||": "double_bar", "[|": "double_bar", "|]": "final_bar"}
_INVISIBLE = ("[|]", "[]")


class TuneVoice:
    def __init__(self, setup: Setup, symbols: Mapping[str, str], lost: Lost) -> None:
        """`symbols` are the decorations that single letters stand for."""
        self.music, self.accidentals, self.singer = Running(), Accidentals(), Singer(lost)
        self.stems: list[Stem] = []
        self.lines: dict[Fraction, BarLine] = {}
        self.transpositions: dict[Interval, None] = {}  # under which it has notes, in order
        self.program: int | None = None
        self.row = 0
        self.now = self._bar_start = self._bar_end = ZERO
        self._symbols, self._lost = symbols, lost
        self._ratios, self._slurs = PendingRatios(), SlurStack(lost)
        self._layer = 0
        self._latest: dict[int, Stem] = {}  # by layer, without grace notes
        self._waiting: list[Mark] = []  # for the next note
        self._early_alter: float | None = None  # for the next note, as in ^~G
        self.setup = Setup()
        self.change(setup)

    @property
    def end(self) -> Fraction:
        return max(self.now, self._bar_end)

    @property
    def unit(self) -> Fraction:
        return self.setup.unit or usual_unit(self.setup.meter)

    def change(self, setup: Setup) -> None:
        before, self.setup = self.setup, setup
        self._interval = setup.transposition.in_key(setup.key)
        self.music.meters[self.now] = setup.meter
        if (setup.key, setup.alters, setup.transpose) != (before.key, before.alters, before.transpose):
            self.accidentals.forget()
            self.music.changes.append(Change(self.now, self._interval.key(setup.key)))
        if setup.clef and setup.clef != before.clef:
            self.music.changes.append(Change(self.now, setup.clef))

    def direct(self, mark: Mark) -> None:
        if mark.kind == "chord" and self._interval != UNISON:
            mark = mark._replace(text=transposed_symbol(mark.text, self._interval))
        self.music.directions.append(Direction(self.now, mark))

    def take(self, sign: Sign) -> None:
        if isinstance(sign, Cluster) and sign.type == "GRACES":
            self._graces(sign)
        elif isinstance(sign, Cluster) or sign.type == "NOTE":
            self._stem(sign)
        elif sign.type == "BAR":
            self._bar_line(sign)
        elif sign.type == "REST":
            self._rest(sign)
        elif sign.type == "BAR_RESTS":
            self._bar_rests(number(sign[1:] or "1"))
        elif sign.type == "ENDING":
            self.direct(checked_mark(Mark("ending", ending_text(sign))))
        elif sign.type == "NAMED_ENDING":
            self._lost.add("the brackets of endings that have a name")
        elif sign.type == "TUPLET":
            self._ratios.start_tuplet(sign, self.setup.meter)
        elif sign.type == "BROKEN":
            self._break_rhythm(sign)
        elif sign.type == "EARLY_ACCIDENTAL":
            self._early_alter = alteration(sign)
        elif sign.type == "JUMP":
            self.direct(Mark("words", str(sign)))
        elif sign.type == "OVERLAY":
            self._overlay()
        elif sign.type == "TIE":
            self._tie(self._latest[self._layer].tones if self._layer in self._latest else [])
        else:
            self._mark(sign, self._latest.get(self._layer))

    def finish(self) -> None:
        self._hand_over(None)

    def _stem(self, sign: Sign, grace: Grace | None = None) -> Stem:
        """A chord lasts as long as its first note or rest."""
        inside = sign.inside if isinstance(sign, Cluster) else [sign]
        tones: list[Tone] = []
        units, slur_ends = ZERO, 0
        for each in inside:
            assert isinstance(each, Token)
            if each.type == "NOTE":
                units = units or head_of(each).length
                tones.append(self._tone(each, units, is_grace=bool(grace)))
            elif each.type == "REST":
                units = units or length(each[1:])
            elif each.type == "TIE" and tones:
                tones[-1].tied = True
            elif each.type == "SLUR_END":
                slur_ends += 1
            elif each.type != "TIE":
                self._mark(each, None)
        if not tones:
            raise MetricsplitError("this chord has no notes", remedy="Write it like [CEG].")
        limits.OVERLAP.check(len(tones))
        if isinstance(sign, Cluster):
            units *= length(sign.edge[1:])
        stem = self._add(tones, ZERO if grace else self._ratios.of_next(units * self.unit), grace)
        for _ in range(slur_ends):
            self._slurs.stop(stem)
        return stem

    def _tone(self, note: str, usual_length: Fraction, is_grace: bool) -> Tone:
        head = head_of(note)
        if self._early_alter is not None:
            head, self._early_alter = head._replace(alter=self._early_alter), None
        written = sounding = self.accidentals.pitch(head, self.setup.alters, self.setup.octaves, is_grace)
        if self._interval != UNISON:
            sounding = self._interval.pitch(written)
        if not 0 <= sounding.midi <= 127:
            raise MetricsplitError("this pitch is out of range", remedy="Check its commas and apostrophes.")
        self.transpositions[self.setup.transposition] = None
        return Tone(written, sounding, None if head.length == usual_length else head.length / usual_length)

    def _rest(self, sign: str) -> None:
        stem = self._add([], self._ratios.of_next(length(sign[1:]) * self.unit))
        if sign[0] == "x":
            stem.marks.append(HIDDEN)

    def _add(self, tones: list[Tone], duration: Fraction, grace: Grace | None = None) -> Stem:
        stem = Stem(self.now, duration, tones, self._layer, len(self.lines), self.row, grace=grace)
        self.stems.append(stem)
        self._hand_over(stem)
        if not grace:
            self._latest[self._layer] = stem
            self.accidentals.tie([tone.written for tone in tones if tone.tied])
            if tones and not self._layer:
                self.singer.notes.append(stem)
            self.now += duration
            limits.SCORE_TICK_BITS.check(self.now.denominator.bit_length())
        return stem

    def _hand_over(self, stem: Stem | None) -> None:
        """The waiting marks go to the note or rest, or stand in time. Before a bar line there is none."""
        waiting, self._waiting = self._waiting, []
        for mark in waiting:
            if mark.goes is Goes.IN_TIME or mark.kind == "dynamic":
                self.direct(mark)
            elif mark == SLUR and not (stem and stem.tones):
                self._waiting = [SLUR]
            elif stem and mark == SLUR:
                self._slurs.start(stem)
            elif stem and (stem.tones or KINDS[mark.kind].on_rests):
                stem.marks.append(mark)
            else:
                self._lost.add("decorations on rests and bar lines")

    def _graces(self, graces: Cluster) -> None:
        """The marks before the brace are for the main note."""
        for_main, self._waiting = self._waiting, []
        latest = self._latest.get(self._layer)
        for sign in graces.inside:
            if isinstance(sign, Cluster) or sign.type == "NOTE":
                if isinstance(sign, Token) and head_of(sign).length != 1:
                    self._lost.add("the lengths of grace notes")
                latest = self._stem(sign, Grace(slashed="/" in graces.edge))
            elif sign.type == "TIE":
                self._lost.add("ties from grace notes")
            elif sign.type == "BROKEN":
                self._lost.add("the lengths of grace notes")
            else:
                self._mark(sign, latest)
        self._waiting = for_main + self._waiting

    def _mark(self, sign: Token, latest: Stem | None) -> None:
        if sign.type == "SLUR":
            self._waiting.append(SLUR)
        elif sign.type == "SLUR_END":
            self._slurs.stop(latest if latest and latest.tones else next(reversed(self.singer.notes), None))
        elif sign.type == "QUOTED":
            self._waiting += filter(None, [quoted_mark(sign)])
        else:
            name = self._symbols.get(sign, str(sign)) if sign.type == "SYMBOL" else sign[1:-1]
            if name.startswith('"'):
                self._waiting += filter(None, [quoted_mark(name)])
            elif name.lower() in DECORATIONS:
                self._waiting.append(DECORATIONS[name.lower()])
            elif name not in SILENT:
                self._lost.add(f"the decoration '{name[:40]}'")
        limits.MARKS_ON_A_NOTE.check(len(self._waiting))

    def _tie(self, tones: Sequence[Tone]) -> None:
        if not tones:
            self._lost.add("ties that lead to no note")
        for tone in tones:
            tone.tied = True
        self.accidentals.tie([tone.written for tone in tones])

    def _break_rhythm(self, sign: str) -> None:
        stem = self._latest.get(self._layer)
        if stem is None or stem.onset < self._bar_start or stem.onset + stem.duration != self.now:
            raise MetricsplitError(f"'{sign[:9]}' has no note before it in its bar", remedy="Write it like A>B.")
        stem.duration *= self._ratios.break_rhythm(sign)
        before, self.now = self.now, stem.onset + stem.duration
        for grace in reversed(self.stems):
            if not grace.grace or grace.onset != before:
                break
            grace.onset = self.now

    def _overlay(self) -> None:
        """Back to the start of the bar, in a further voice."""
        self._hand_over(None)
        self._bar_end, self.now = self.end, self._bar_start
        self._enter_layer(self._layer + 1)
        limits.VOICES.check(self._layer + 1)

    def _enter_layer(self, layer: int) -> None:
        self._layer = layer
        self.accidentals.forget()
        tones = self._latest[layer].tones if layer in self._latest else []
        self.accidentals.tie([tone.written for tone in tones if tone.tied])

    def _bar_line(self, sign: str) -> None:
        self.now = self._bar_start = self.end
        self._hand_over(None)
        self._enter_layer(0)
        self.lines[self.now] = BarLine(drawn=sign not in _INVISIBLE)
        if sign == "|":
            return
        sign = sign.lstrip(".")
        if closing := len(sign) - len(sign.lstrip(":")):
            passes = closing + 1 if sign.strip(":") else 2
            self.direct(checked_mark(Mark("repeat_stop", str(passes) if passes > 2 else "")))
        if sign.endswith(":"):
            self.direct(Mark("repeat"))
        if ":" not in sign and sign not in _INVISIBLE and sign[-2:] in _BAR_MARKS:
            self.direct(Mark(_BAR_MARKS[sign[-2:]]))

    def _bar_rests(self, count: int) -> None:
        limits.BARS.check(len(self.lines) + count)
        for _ in range(count):
            self._bar_line("|")
            self.now += (self.setup.meter or COMMON_TIME).length
