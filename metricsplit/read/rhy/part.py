"""One part of a rhythm file: who obeys each directive, and the part that comes of it."""

import re
from collections.abc import Callable, Sequence

from ...errors import MetricsplitError, Place, Source, did_you_mean, warn
from ...music.marks import Mark, checked_mark
from ...music.pitch import Chord, parse_chord
from ...piece import ZERO, Change, Credits, Direction, Group, MeterChange, PiecePart
from ...text.numbers import Decimals
from ...timing.bars import check_bar_count
from ..options import ReadOptions
from . import player
from .barring import BarringReader
from .changes import ChangeReader
from .events import EventList
from .feather import read_curve
from .meters import check_bars
from .part_voices import PartVoices
from .quoting import unquoted
from .syntax import Directive, Statement
from .timed_marks import directions
from .tokens import add_token
from .voice import VoiceReader

WHOLE_PIECE = ("title", *Credits._fields, "style", "set", "group", "part", "beats")
_FRACTION = re.compile(r"[0-9]/[0-9]")


class PartTextReader:
    def __init__(
        self, source: Source, decimals: Decimals, index: int, names: Sequence[str], keys: Sequence[Change] = ()
    ) -> None:
        """`keys` are those that an earlier reading has found."""
        self._source, self._index, self._name = source, index, names[index]
        self._voices = PartVoices(EventList(source, decimals))
        self._barring = BarringReader(self._voices, index, names)
        self._signs = ChangeReader(self._voices, keys)
        self._player = player.PlayerReader()
        self._shared_pitches: list[Chord] = []
        self._in_header = False
        self._signs.tell_keys()
        self._actions: dict[str, Callable[[Directive], object]] = {
            "time": self._barring.time,
            "mts": self._barring.mts,
            "pickup": self._barring.pickup,
            "bar": self._barring.odd_bar,
            "staff": lambda directive: self._start(directive, self._voices.new_staff),
            "ending": lambda directive: self._form(directive, "ending"),
            "mark": lambda directive: self._form(directive, "rehearsal"),
            "verse": self._verse,
            **dict.fromkeys(player.DIRECTIVES, self._player.obey),
            "scale": lambda directive: self._barring.scale(directive, self._in_header),
            "unit": self._unit,
            "voice": lambda directive: self._start(directive, self._voices.new_voice),
            "tempo": lambda directive: self._signs.tempo(directive, obey=index == 0 or not self._in_header),
            "key": self._signs.key,
            "clef": self._signs.clef,
            "beams": self._signs.beams,
            "pin": self._signs.pin,
            "pitches": self._pitches,
            "onsets": lambda directive: self._voice.onsets(directive),
            "durations": lambda directive: self._voice.durations(directive),
            "seconds": lambda directive: self._voice.seconds.append(directive),
            "flags": lambda directive: self._voice.flags(directive),
            "lyrics": lambda directive: self._voice.lyrics(directive),
            "feather": lambda directive: self._voice.curves.append(read_curve(directive, self._voices.now)),
        }

    @property
    def _voice(self) -> VoiceReader:
        return self._voices.current

    @property
    def late_keys(self) -> list[Change]:
        return self._signs.late_keys

    @property
    def seconds(self) -> list[list[Directive]]:
        """The seconds: lines of each voice."""
        return [voice.seconds for voice in self._voices.all]

    def read(self, statements: Sequence[Statement], header: bool = False) -> None:
        self._in_header, self._barring.signature = header, ()
        for statement in statements:
            if not isinstance(statement, Directive):
                add_token(self._voice.list, statement)
                self._barring.signature = ()
            elif statement.name not in WHOLE_PIECE:
                self._obey(statement)

    def take(self, options: ReadOptions) -> None:
        """What the caller gives in place of the file's opening directives."""
        if options.meters:
            self._barring.meters.cycles[ZERO] = MeterChange(ZERO, options.meters, place=Place(self._source, 0))
        if options.pickup is not None:
            self._barring.meters.pickup = options.pickup, None
        if options.note_unit:
            self._voice.list.set_context(options.note_unit, self._voice.list.key)
        if options.tempo:
            self._signs.open_with(options.tempo)
        if options.tempo_words and not self._index:
            self._signs.tempo_words[ZERO] = Direction(ZERO, Mark("tempo", options.tempo_words))
        if options.key:
            self._voice.list.set_context(self._voice.list.unit, options.key)
            self._signs.open_with(options.key)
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
            self._barring.signature = ()

    def part(self, group: Group | None) -> PiecePart:
        voices = tuple(voice.voice(self._shared_pitches) for voice in self._voices.all)
        meters, pickup = self._barring.meters.finish()
        for events in (voice.list for voice in self._voices.all if voice.list.events):
            try:
                check_bar_count(meters, events.now)
            except MetricsplitError as error:
                longest = max(range(len(events.events)), key=lambda index: events.events[index].duration)
                raise error.located(Place(self._source, events.offsets[longest])) from None
            check_bars(meters, pickup, events.bar_checks, self._source)
        changes = self._signs.changes()
        name, played = self._name, self._player
        return PiecePart(
            voices, name, meters, pickup, changes, self._directions(), played.short, played.instrument, group
        )

    def _directions(self) -> tuple[Direction, ...]:
        found = list(self._signs.tempo_words.values())
        for voice in self._voices.all:
            found += directions(voice.list.timed_marks, voice.list.events, voice.staff)
        return tuple(sorted(found, key=lambda direction: direction.at))

    def _verse(self, directive: Directive) -> None:
        if len(directive.value.split()) > 1:
            warn("what follows 'verse:' is not sung", directive.value_place, "Put it in a lyrics: line below.")
        self._voice.new_verse()

    def _start(self, directive: Directive, voice_or_staff: Callable[[], None]) -> None:
        if _FRACTION.search(directive.value):
            problem = f"what follows '{directive.name}:' is only a name, and is not played"
            warn(problem, directive.value_place, "Start the music on the next line.")
        before = self._voice
        voice_or_staff()
        if self._voice is not before:
            self._signs.tell_keys()

    def _unit(self, directive: Directive) -> None:
        self._voice.list.set_context(self._voice.one_number(directive), self._voice.list.key)

    def _form(self, directive: Directive, kind: str) -> None:
        self._voice.list.mark_now(checked_mark(Mark(kind, unquoted(directive.value))), directive.value_place)

    def _pitches(self, directive: Directive) -> None:
        pitches = self._shared_pitches if self._in_header else self._voice.pitches
        pitches += self._voice.read_pitches(directive)
