"""One voice, bar by bar. An event is cut into tied segments wherever a bar line or a cue falls inside it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...music.marks import BAR_SIGNS, Mark
from ...piece import ZERO, Event
from .bars import TypedBar
from .cues import TimedWord
from .notes import bar_sign_text, chord_text, graces_text, mark_text, marks_text
from .slurs import MAIN, NO_SLUR, slur_signs

BEAM_MARKS = {"break": " '", "join": " ="}
OCTAVE_STOP = Mark("octave_stop")


class EventPiece(NamedTuple):
    number: int  # of its event in the voice
    event: Event
    start: Fraction
    end: Fraction
    first: bool
    last: bool

    @property
    def is_tied(self) -> bool:
        """Plain rests are one silence anyway."""
        return not self.last and (not self.event.rest or self.event.payload.marked)

    def can_carry(self, mark: Mark) -> bool:
        """A dynamic on a first segment would be the note's own, and a crossing note takes its marks along."""
        if self.event.payload.staff is not None or mark == OCTAVE_STOP:
            return False
        return mark.kind != "dynamic" or not (self.first or self.event.rest)


def music_lines(
    events: Sequence[Event], bars: Sequence[TypedBar], cues: Sequence[TimedWord], with_meters: bool
) -> list[str]:
    writer = _VoiceWriter(events, cues)
    segments = _segments(events, sorted({*(bar.end for bar in bars), *(cue.at for cue in cues)} - {ZERO}))
    for bar in bars:
        if with_meters:
            writer.lines += bar.directives
        for segment in segments:
            writer.add(segment)
            if segment.end == bar.end:
                break
        writer.end_bar(bar, is_last=bar is bars[-1])
    return writer.lines


def _segments(events: Sequence[Event], cuts: Sequence[Fraction]) -> Iterator[EventPiece]:
    now, cut = ZERO, 0
    for number, event in enumerate(events):
        end, first, last = now + event.duration, True, False
        while not last:
            stop, last = min(end, cuts[cut]), end <= cuts[cut]
            yield EventPiece(number, event, now, stop, first, last)
            if stop == cuts[cut]:
                cut += 1
            now, first = stop, False


class _VoiceWriter:
    def __init__(self, events: Sequence[Event], cues: Sequence[TimedWord]) -> None:
        self.lines: list[str] = []
        self._words: list[str] = []
        self._slurs = slur_signs(events)
        self._directives: defaultdict[Fraction, list[str]] = defaultdict(list)
        self._marks: defaultdict[Fraction, list[Mark]] = defaultdict(list)
        for cue in cues:
            if cue.mark:
                self._marks[cue.at].append(cue.mark)
            else:
                self._directives[cue.at].append(cue.directive)

    def add(self, segment: EventPiece) -> None:
        self._close_bar_signs(segment.start)
        carried = self._cues(segment.start, segment)
        ends_octave_line = OCTAVE_STOP in self._marks.get(segment.end, ())
        if ends_octave_line and segment.last and segment.event.payload.staff is None:
            self._marks[segment.end].remove(OCTAVE_STOP)
            carried.append(OCTAVE_STOP)
        self._words += self._note(segment, carried)

    def end_bar(self, bar: TypedBar, is_last: bool) -> None:
        if is_last:
            loose = [mark for mark in self._marks[bar.end] if mark.family not in BAR_SIGNS]
            self._marks[bar.end] = [mark for mark in self._marks[bar.end] if mark not in loose]
            self._words += [f"@{mark_text(mark)}" for mark in loose]
        if not self._close_bar_signs(bar.end) and bar.reaches_bar_line:
            self._words.append("|")
        if is_last:
            self._cues(bar.end, None)
        self._end_line()

    def _close_bar_signs(self, time: Fraction) -> list[Mark]:
        signs = [mark for mark in self._marks.get(time, ()) if mark.closes and mark.family in BAR_SIGNS]
        for sign in signs:
            self._marks[time].remove(sign)
            self._words.append(bar_sign_text(sign))
        return signs

    def _cues(self, time: Fraction, segment: EventPiece | None) -> list[Mark]:
        """Writes what stands before the segment, and gives the marks that stand on it."""
        if directives := self._directives.pop(time, None):
            self._end_line()
            self.lines += directives
        carried = []
        for mark in self._marks.pop(time, ()):
            if mark.family in BAR_SIGNS:
                self._words.append(bar_sign_text(mark))
            elif segment and segment.can_carry(mark):
                carried.append(mark)
            else:
                self._words.append(f"@{mark_text(mark)}")
        return carried

    def _end_line(self) -> None:
        if self._words:
            self.lines.append(" ".join(self._words))
        self._words = []

    def _note(self, segment: EventPiece, carried: Sequence[Mark]) -> Iterator[str]:
        """In full: `{D5} (1/4:C5+E5!p!accent!< '~`."""
        payload, slurs = segment.event.payload, self._slurs.get((segment.number, MAIN), NO_SLUR)
        word = str(segment.end - segment.start)
        if segment.event.rest:
            word = f"r{word}"
        if payload.pitches:
            word += f":{chord_text(payload.pitches)}"
        if segment.first:
            word = slurs.before + word + _own_marks(segment.event)
        if segment.first and payload.grace_notes:
            signs = [self._slurs.get((segment.number, grace), NO_SLUR) for grace in range(len(payload.grace_notes))]
            yield graces_text(payload.grace_notes, signs)
        word += marks_text(carried, ())
        if segment.last:
            word += slurs.after + BEAM_MARKS.get(payload.beam, "")
        yield f"{word}~" if segment.is_tied else word


def _own_marks(event: Event) -> str:
    payload = event.payload
    words = marks_text(payload.marks, payload.pitches)
    if payload.stem and not event.rest:
        words += f"!{payload.stem}"
    if payload.staff is not None:
        words += f"!staff={payload.staff + 1}"
    if payload.tied:
        words += f"!tie={chord_text(payload.pitches[head] for head in payload.tied)}"
    return words


def curve_lines(events: Sequence[Event]) -> Iterator[str]:
    """A `feather:` line for each run of events that have a pace."""
    now = ZERO
    for paced, run in groupby(events, key=lambda event: event.payload.pace is not None):
        points = []
        for event in run:
            points.append(f"{now}={event.payload.pace}")
            now += event.duration
        if paced:
            yield f"feather: {' '.join(points)} {now}={points[-1].partition('=')[2]}"
