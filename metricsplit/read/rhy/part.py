"""One part of a rhythm file: what each directive does to it."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from ...errors import MetricsplitError, Place, Source, did_you_mean
from ...meter.parsing import parse_signatures, parse_tree
from ...meter.signature import Meter
from ...music.marks import Mark, checked_mark
from ...music.pitch import Chord, Key, parse_chord, parse_clef, parse_key
from ...notation.shorthand import from_text, to_text
from ...piece import ZERO, AutoScale, Change, Credits, Direction, Group, MeterChange, PiecePart, Pin, Sign, Tempo
from ...text import limits
from ...text.numbers import Decimals, exact
from ...timing.bars import check_bar_count
from ..options import ReadOptions
from . import player, signs
from .events import EventList
from .feather import read_curve
from .meters import MeterReader, OddBar, check_bars
from .quoting import unquoted
from .syntax import Directive, Statement
from .timed_marks import directions
from .voice import VoiceReader

WHOLE_PIECE = ("title", *Credits._fields, "style", "set", "group", "part", "beats")


class PartReader:
    def __init__(
        self, source: Source, decimals: Decimals, index: int, names: Sequence[str], keys: Sequence[Change] = ()
    ) -> None:
        """`keys` are those that an earlier reading has found."""
        self._keys_found = keys
        self._source, self._index, self._names = source, index, names
        self._voices = [VoiceReader(EventList(source, decimals))]
        self._meters = MeterReader()
        self._changes: dict[tuple[object, ...], Change] = {}
        self._player = player.PlayerReader()
        self._tempo_words: dict[Fraction, Direction] = {}
        self._shared_pitches: list[Chord] = []
        self._signature: tuple[Meter, ...] = ()  # of the statement before, if that was a time: line
        self._in_header = self._in_voice = self._in_staff = False
        self.late_keys: list[Change] = []  # given after a voice that they concern
        self._tell_keys(self._voice)
        self._actions: dict[str, Callable[[Directive], object]] = {
            "time": self._time,
            "mts": self._mts,
            "pickup": self._pickup,
            "bar": self._odd_bar,
            "staff": self._new_staff,
            "ending": lambda directive: self._form(directive, "ending"),
            "mark": lambda directive: self._form(directive, "rehearsal"),
            "verse": lambda _: self._voice.new_verse(),
            **dict.fromkeys(player.DIRECTIVES, self._player.obey),
            "scale": self._scale,
            "unit": self._unit,
            "voice": self._new_voice,
            "tempo": self._tempo,
            "key": self._key,
            "clef": lambda directive: self._change(
                directive, parse_clef(directive.value), staff=self._voice.staff or None
            ),
            "beams": self._beams,
            "pin": self._pin,
            "pitches": self._pitches,
            "onsets": lambda directive: self._voice.onsets(directive),
            "durations": lambda directive: self._voice.durations(directive),
            "seconds": lambda directive: self._voice.seconds.append(directive),
            "flags": lambda directive: self._voice.flags(directive),
            "lyrics": lambda directive: self._voice.lyrics(directive),
            "feather": lambda directive: self._voice.curves.append(read_curve(directive, self._now)),
        }

    @property
    def _voice(self) -> VoiceReader:
        return self._voices[-1]

    @property
    def _now(self) -> Fraction:
        return self._voice.list.now

    @property
    def seconds(self) -> list[list[Directive]]:
        """The seconds: lines of each voice."""
        return [voice.seconds for voice in self._voices]

    def read(self, statements: Sequence[Statement], header: bool = False) -> None:
        self._in_header, self._signature = header, ()
        add = self._voice.list.add
        for statement in statements:
            if not isinstance(statement, Directive):
                add(statement)
                self._signature = ()
            elif statement.name not in WHOLE_PIECE:
                self._obey(statement)
                add = self._voice.list.add

    def take(self, options: ReadOptions) -> None:
        """What the caller gives in place of the file's opening directives."""
        if options.meters:
            self._meters.cycles[ZERO] = MeterChange(ZERO, options.meters, place=Place(self._source, 0))
        if options.pickup is not None:
            self._meters.pickup = options.pickup, None
        if options.note_unit:
            self._voice.list.set_context(options.note_unit, self._voice.list.key)
        if options.tempo:
            self._changes[ZERO, Tempo, None] = Change(ZERO, options.tempo)
        if options.tempo_words and not self._index:
            self._tempo_words[ZERO] = Direction(ZERO, Mark("tempo", options.tempo_words))
        if options.key:
            self._voice.list.set_context(self._voice.list.unit, options.key)
            self._changes[ZERO, Key, None] = Change(ZERO, options.key)
        if options.pitches:
            self._shared_pitches = [parse_chord(text, self._voice.list.key) for text in options.pitches]

    def _obey(self, directive: Directive) -> None:
        if directive.name not in self._actions:
            remedy = did_you_mean(directive.name, [*self._actions, *WHOLE_PIECE])
            raise MetricsplitError(f"unknown directive '{directive.name}'", directive.place, remedy)
        try:
            self._actions[directive.name](directive)
        except MetricsplitError as error:
            raise error.located(directive.value_place) from None
        if directive.name != "time":
            self._signature = ()

    def part(self, group: Group | None) -> PiecePart:
        voices = tuple(voice.voice(self._shared_pitches) for voice in self._voices)
        meters, pickup = self._meters.finish()
        for events in (voice.list for voice in self._voices if voice.list.events):
            try:
                check_bar_count(meters, events.now)
            except MetricsplitError as error:
                longest = max(range(len(events.events)), key=lambda index: events.events[index].duration)
                raise error.located(Place(self._source, events.offsets[longest])) from None
            check_bars(meters, pickup, events.bar_checks, self._source)
        changes = tuple(sorted(self._changes.values(), key=lambda change: (change.at, change.staff is not None)))
        name, played = self._names[self._index], self._player
        return PiecePart(
            voices, name, meters, pickup, changes, self._directions(), played.short, played.instrument, group
        )

    def _directions(self) -> tuple[Direction, ...]:
        found = list(self._tempo_words.values())
        for voice in self._voices:
            found += directions(voice.list.timed_marks, voice.list.events, voice.staff)
        return tuple(sorted(found, key=lambda direction: direction.at))

    def _time(self, directive: Directive) -> None:
        self._signature = parse_signatures(directive.value, directive.value_place)
        self._set_meters(directive, self._signature)

    def _mts(self, directive: Directive) -> None:
        meter = parse_tree(directive.value, directive.value_place, self._signature)
        standing = self._meters.cycles.get(self._now)
        if not self._signature and standing and standing.place and not standing.cycle[0].mts:
            # A tree also keeps a signature that was given a little earlier, if it fits.
            fits = [each.length for each in standing.cycle] == [meter.length]
            meter = meter._replace(terms=standing.cycle[0].terms) if fits else meter
        self._set_meters(directive, (meter,))

    def _set_meters(self, directive: Directive, cycle: tuple[Meter, ...]) -> None:
        now = self._now
        if len(self._voices) > 1 and (standing := self._meters.cycles.get(now)):
            if [meter.length for meter in standing.cycle] != [meter.length for meter in cycle]:
                remedy = "Voices share their staff's bars. For another meter, start a new part:."
                raise MetricsplitError(f"this part already has {standing.cycle[0]} here", directive.place, remedy)
            if not cycle[0].mts:
                return
        self._meters.cycles[now] = MeterChange(now, cycle, place=directive.place)

    def _one_number(self, directive: Directive) -> Fraction:
        value = self._voice.number(directive, 0)
        if len(directive.tokens) > 1 or value < 0 or (not value and (directive.name != "pickup" or self._now)):
            raise MetricsplitError(f"{directive.name}: takes one positive number", remedy="Write it like 1/4.")
        return value

    def _pickup(self, directive: Directive) -> None:
        if self._now:
            self._odd_bar(directive)
        else:
            self._meters.pickup = self._one_number(directive), directive.value_place

    def _odd_bar(self, directive: Directive) -> None:
        upbeat = directive.name == "pickup"
        self._meters.odd_bars[self._now] = OddBar(self._one_number(directive), upbeat, directive.value_place)

    def _unit(self, directive: Directive) -> None:
        self._voice.list.set_context(self._one_number(directive), self._voice.list.key)

    def _scale(self, directive: Directive) -> None:
        word, _, name = " ".join(directive.value.split()).partition(" ")
        if word.lower() != "auto":
            ratio = exact(directive.value) if "/" in word else self._voice.list.decimals.read(directive.value)
            if ratio <= 0:
                raise MetricsplitError("a scale must be more than zero", remedy="Write a ratio such as 2/3, or auto.")
            self._meters.scales[self._now] = ratio, directive.value_place
            return
        names = [" ".join(each.lower().split()) for each in self._names]
        if name and unquoted(name).lower() not in names:
            known = did_you_mean(name, filter(None, self._names)) if any(names) else "Name the parts with part:."
            raise MetricsplitError(f"there is no part '{unquoted(name)}'", remedy=known)
        reference = names.index(unquoted(name).lower()) if name else 0
        if reference != self._index:
            self._meters.scales[self._now] = AutoScale(reference), directive.value_place
        elif not self._in_header:
            raise MetricsplitError("a part cannot be its own reference", remedy="Name another: 'scale: auto Viola'.")

    def _new_voice(self, _: Directive) -> None:
        """Before any music, it only names the first voice of its staff."""
        if self._has_begun():
            self._add_voice(self._voice.staff)
        self._in_voice = True

    def _new_staff(self, _: Directive) -> None:
        if self._has_begun() or self._in_staff:
            self._add_voice(self._voice.staff + 1)
        self._in_staff, self._in_voice = True, False

    def _has_begun(self) -> bool:
        return bool(self._voice.list.events or self._voice.seconds or self._in_voice)

    def _add_voice(self, staff: int) -> None:
        limits.VOICES.check(len(self._voices) + 1)
        events = EventList(self._source, self._voice.list.decimals, self._voice.list.unit)
        self._voices.append(VoiceReader(events, staff))
        self._tell_keys(self._voice)

    def _tell_keys(self, voice: VoiceReader) -> None:
        voice.list.keys_ahead = signs.keys_of([*self._changes.values(), *self._keys_found], voice.staff)
        voice.list.reach_keys()

    def _change(self, directive: Directive, sign: Sign, voice: int | None = None, staff: int | None = None) -> None:
        whose = voice if staff is None else ("staff", staff)
        kind = Tempo if isinstance(sign, Tempo) else type(sign)
        self._changes[self._now, kind, whose] = Change(self._now, sign, directive.value_place, staff)

    def _form(self, directive: Directive, kind: str) -> None:
        self._voice.list.mark_now(checked_mark(Mark(kind, unquoted(directive.value))), directive.value_place)

    def _tempo(self, directive: Directive) -> None:
        words, tempo = signs.tempo_words(directive), signs.metronome(directive, self._voice.list.decimals)
        if self._index and self._in_header:
            return
        if words:
            self._tempo_words[self._now] = Direction(self._now, words, place=directive.value_place)
        if tempo:
            self._change(directive, tempo)

    def _key(self, directive: Directive) -> None:
        value, scope = signs.scoped(directive.value)
        key, events = parse_key(value), self._voice.list
        events.reach_keys()
        events.set_context(events.unit, key)
        staff = self._voice.staff if scope == signs.THIS_STAFF else None
        self._change(directive, key, staff=staff)
        if len(self._voices) > 1:
            self.late_keys.append(Change(self._now, key, staff=staff))

    def _beams(self, directive: Directive) -> None:
        value, scope = signs.scoped(directive.value)
        voice = len(self._voices) - 1 if self._in_voice and not scope else None
        staff = self._voice.staff if scope == signs.THIS_STAFF else None
        self._change(directive, signs.beaming(value, voice), voice, staff)

    def _pin(self, directive: Directive) -> None:
        if directive.value == "R":  # what a silent bar gets anyway
            return
        start = directive.value_place.offset
        notation = to_text(from_text(self._source, start, start + len(directive.value)))
        self._change(directive, Pin(len(self._voices) - 1, notation), len(self._voices) - 1)

    def _pitches(self, directive: Directive) -> None:
        pitches = self._shared_pitches if self._in_header else self._voice.pitches
        pitches += self._voice.read_pitches(directive)
