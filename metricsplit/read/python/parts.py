"""Parts as a Piece: their notes are put in time, and then dealt into chords and voices."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, cycle

from ...arrange.voices import filled
from ...errors import MetricsplitError, Place, Source, did_you_mean
from ...meter.parsing import parse_signatures
from ...music.instruments import NO_INSTRUMENT, parse_instrument
from ...music.marks import Mark, bar_sign_marks, checked_mark
from ...music.pitch import C_MAJOR, Key, parse_clef, parse_key
from ...music.transposition import parse_transposition
from ...notes import Note, Part
from ...piece import ONE, ZERO, Change, Direction, Group, MeterChange, Piece, PiecePart, Sign, Voice
from ...text import limits
from ...text.arguments import Number
from ...text.numbers import Decimals
from ...timing.notes import TimedNote
from ..options import ReadOptions, opening, parse_tempo
from .hairpins import hairpins, without_hairpins
from .listing import described, with_listing
from .notes import as_note, event_of, has_only_numbers, time_of
from .voices import NamedLine, Voices, line_of

DIRECTIVES = ("key", "clef", "time", "tempo", "ending", "mark")  # that may stand among a note's marks
_DIRECTIVE = re.compile(r"([A-Za-z]+)\s*:(.*)", re.DOTALL)
_REPEAT_END = re.compile(r":\|")  # also of `:|x3` and `:|:`


def read_parts(parts: Sequence[Part], options: ReadOptions, decimals: Decimals) -> Piece:
    limits.PARTS.check(len(parts))
    readers = []
    for index, part in enumerate(parts):
        try:
            reader = _PartReader(
                part, options if index == 0 else replace(options, tempo=None, tempo_words=""), decimals
            )
        except MetricsplitError as error:
            raise error.located(prefix=f"{part.name or f'part {index + 1}'}: ") from None
        reader.read_notes()
        readers.append(reader)
    decimals.report()
    piece = Piece(tuple(_grouped([reader.filled(is_alone=len(readers) == 1) for reader in readers], parts)))
    return with_listing(piece, [reader.listing for reader in readers])


def _grouped(frames: Sequence[PiecePart], parts: Sequence[Part]) -> Iterator[PiecePart]:
    group = None
    seen: Counter[str] = Counter()
    for frame, part in zip(frames, parts, strict=True):
        if not part.group:
            group = None
        elif not group or group.name != part.group:
            seen[part.group] += 1
            group = Group(part.group, seen[part.group])
        yield replace(frame, group=group)


class _PartReader:
    def __init__(self, part: Part, options: ReadOptions, decimals: Decimals) -> None:
        self._part, self._decimals, self._unit = part, decimals, options.note_unit or ONE
        self._items = list(map(as_note, part.notes))
        self._voices = Voices(self._items)
        self._lines = list(map(described, self._items))
        self.listing = Source(f"<{part.name or 'rhythm'}>", "".join(self._lines))
        self.scale = time_of(part.scale, decimals)
        if self.scale <= 0:
            raise MetricsplitError("a scale must be more than zero", remedy="Give a ratio such as 2/3.")
        if part.time:
            options = replace(options, meters=parse_signatures(str(part.time)))
        self._opening = opening(options)
        self._meters = {ZERO: self._opening.meters[0].cycle}
        self._changes: dict[tuple[Fraction, type, int | None], Change] = {}
        if options.tempo:
            self._change(ZERO, options.tempo)
        self._directions = list(self._opening.directions)
        self._instrument = parse_instrument(part.instrument) if part.instrument else NO_INSTRUMENT
        if part.transposition:
            self._instrument = self._instrument._replace(transposition=parse_transposition(part.transposition))
        if key := parse_key(part.key) if part.key else options.key:
            self._change(ZERO, key)
        if part.clef:
            self._change(ZERO, parse_clef(part.clef), staff=0)
        self._dealt = cycle(options.pitches)
        self.notes: list[TimedNote] = []
        self.end = ZERO

    def _change(self, at: Fraction, sign: Sign, staff: int | None = None, place: Place | None = None) -> None:
        self._changes[at, type(sign), staff] = Change(at, sign, place, staff)

    def filled(self, is_alone: bool) -> PiecePart:
        frame = replace(
            self._opening,
            voices=(Voice((), staff=self._voices.lowest_staff),),
            name=self._part.name,
            short=self._part.short,
            instrument=self._instrument,
            meters=tuple(MeterChange(at, meters, self.scale) for at, meters in sorted(self._meters.items())),
            changes=tuple(sorted(self._changes.values(), key=lambda change: change.at)),
            directions=tuple(sorted(self._directions, key=lambda direction: direction.at)),
        )
        return filled(Piece((frame,)), [self.notes], self.end, is_whole=is_alone).parts[0]

    def read_notes(self) -> None:
        """Keys come first, since a key that one voice gives also spells the MIDI numbers of the others."""
        places = [Place(self.listing, at) for at in accumulate(map(len, self._lines), initial=0)]
        onsets = []
        clocks: dict[NamedLine, Fraction] = {}
        for item, place in zip(self._items, places, strict=False):
            with _at(place):
                onset = clocks.get(line_of(item), ZERO) if item.onset is None else self._onset(item.onset)
                clocks[line_of(item)] = onset + time_of(item.duration, self._decimals) * self._unit
                onsets.append(onset)
                staff = self._voices.staff_of(item)
                for name, value in _directives(item.marks):
                    self._obey(name, value, onset, staff, place)
                for sign in filter(_REPEAT_END.match, item.marks):
                    self._directions += [
                        Direction(clocks[line_of(item)], mark, place=place) for mark in bar_sign_marks(sign)
                    ]
        self.end = max(clocks.values(), default=ZERO)
        self._place_notes(onsets, places)

    def _onset(self, given: Number) -> Fraction:
        if (onset := time_of(given, self._decimals) * self._unit) < 0:
            raise MetricsplitError("an onset cannot be negative", remedy="Start at 0, and give pickup=.")
        return onset

    def _obey(self, name: str, value: str, at: Fraction, staff: int, place: Place) -> None:
        if name == "key":
            self._change(at, parse_key(value), place=place)
        elif name == "clef":
            self._change(at, parse_clef(value), staff, place)
        elif name == "time":
            self._meters[at] = parse_signatures(value)
        elif name == "tempo":
            words, tempo = parse_tempo(value)
            if tempo:
                self._change(at, tempo, place=place)
            if words:
                self._directions.append(Direction(at, Mark("tempo", words), place=place))
        elif name in ("ending", "mark"):
            mark = checked_mark(Mark("rehearsal" if name == "mark" else name, value))
            self._directions.append(Direction(at, mark, place=place))
        else:
            raise MetricsplitError(f"unknown directive '{name}'", remedy=did_you_mean(name, DIRECTIVES))

    def _place_notes(self, onsets: Sequence[Fraction], places: Sequence[Place]) -> None:
        keys = sorted((change.at, change.sign) for change in self._changes.values() if isinstance(change.sign, Key))
        notes = []
        for item, onset, place in zip(self._items, onsets, places, strict=False):
            index = bisect_right(keys, onset, key=lambda timed: timed[0])
            if isinstance(item, Note) and item.pitch is None:
                item = replace(item, pitch=next(self._dealt, None))
            with _at(place):
                words = [word for word in item.marks if not (_DIRECTIVE.match(word) or _REPEAT_END.match(word))]
                event = event_of(item, words, self._unit, keys[index - 1][1] if index else C_MAJOR, self._decimals)
            note = self._voices.placed(item, event, onset)._replace(offset=place.offset)
            if isinstance(item, Note) and note.line is None:
                note = note._replace(numbered=has_only_numbers(item))
            notes.append(note)
        self._directions += hairpins(notes, self.listing)
        self.notes = [note for note in map(without_hairpins, notes) if not note.rest or note.payload.marks]
        self._voices.check_slurs(self.notes, self.listing)


@contextmanager
def _at(place: Place) -> Iterator[None]:
    try:
        yield
    except MetricsplitError as error:
        raise MetricsplitError(error.problem, place, error.remedy) from None


def _directives(marks: Iterable[str]) -> Iterator[tuple[str, str]]:
    return ((match[1].lower(), match[2].strip()) for match in map(_DIRECTIVE.match, marks) if match)
