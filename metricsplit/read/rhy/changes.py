"""The directives that hold from where they stand: `tempo:`, `key:`, `clef:`, `beams:` and `pin:`."""

from collections.abc import Sequence
from fractions import Fraction

from ...music.pitch import Key, parse_clef, parse_key
from ...notation.shorthand import from_text, to_text
from ...piece import ZERO, Change, Direction, Pin, Sign, Tempo
from . import signs
from .part_voices import PartVoices
from .syntax import Directive


class ChangeReader:
    def __init__(self, voices: PartVoices, keys: Sequence[Change]) -> None:
        """`keys` are those that an earlier reading has found."""
        self._voices, self._keys_found = voices, keys
        self._changes: dict[tuple[object, ...], Change] = {}
        self.tempo_words: dict[Fraction, Direction] = {}
        self.late_keys: list[Change] = []  # given after a voice that they concern

    def changes(self) -> tuple[Change, ...]:
        return tuple(sorted(self._changes.values(), key=lambda change: (change.at, change.staff is not None)))

    def open_with(self, sign: Key | Tempo) -> None:
        self._changes[ZERO, type(sign), None] = Change(ZERO, sign)

    def tell_keys(self) -> None:
        """A new voice spells its MIDI numbers by the keys that the others give."""
        voice = self._voices.current
        voice.list.keys_ahead = signs.keys_of([*self._changes.values(), *self._keys_found], voice.staff)
        voice.list.reach_keys()

    def clef(self, directive: Directive) -> None:
        self._change(directive, parse_clef(directive.value), staff=self._voices.current.staff or None)

    def tempo(self, directive: Directive, obey: bool) -> None:
        """It is checked even where it is not obeyed."""
        words, tempo = signs.tempo_words(directive), signs.metronome(directive, self._voices.current.list.decimals)
        if not obey:
            return
        if words:
            self.tempo_words[self._voices.now] = Direction(self._voices.now, words, place=directive.value_place)
        if tempo:
            self._change(directive, tempo)

    def key(self, directive: Directive) -> None:
        value, scope = signs.scoped(directive.value)
        key, events = parse_key(value), self._voices.current.list
        events.reach_keys()
        events.set_context(events.unit, key)
        staff = self._voices.current.staff if scope == signs.THIS_STAFF else None
        self._change(directive, key, staff=staff)
        if self._voices.index > 0:
            self.late_keys.append(Change(self._voices.now, key, staff=staff))

    def beams(self, directive: Directive) -> None:
        value, scope = signs.scoped(directive.value)
        voice = self._voices.index if self._voices.is_named and not scope else None
        staff = self._voices.current.staff if scope == signs.THIS_STAFF else None
        self._change(directive, signs.beaming(value, voice), voice, staff)

    def pin(self, directive: Directive) -> None:
        if directive.value == "R":  # what a silent bar gets anyway
            return
        start = directive.value_place.offset
        notation = to_text(from_text(directive.place.source, start, start + len(directive.value)))
        self._change(directive, Pin(self._voices.index, notation), self._voices.index)

    def _change(self, directive: Directive, sign: Sign, voice: int | None = None, staff: int | None = None) -> None:
        whose = voice if staff is None else ("staff", staff)
        kind = Tempo if isinstance(sign, Tempo) else type(sign)
        self._changes[self._voices.now, kind, whose] = Change(self._voices.now, sign, directive.value_place, staff)
