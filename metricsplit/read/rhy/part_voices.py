"""The voices of one part, as `voice:` and `staff:` start them."""

from fractions import Fraction

from ...text import limits
from .events import EventList
from .voice import VoiceReader


class PartVoices:
    def __init__(self, first: EventList) -> None:
        self.all = [VoiceReader(first)]
        self.is_named = False  # the current voice has a voice: line
        self._in_staff = False

    @property
    def current(self) -> VoiceReader:
        return self.all[-1]

    @property
    def index(self) -> int:
        return len(self.all) - 1

    @property
    def now(self) -> Fraction:
        return self.current.list.now

    def new_voice(self) -> None:
        """Before any music, it only names the first voice of its staff."""
        if self._has_begun():
            self._add(self.current.staff)
        self.is_named = True

    def new_staff(self) -> None:
        if self._has_begun() or self._in_staff:
            self._add(self.current.staff + 1)
        self._in_staff, self.is_named = True, False

    def _has_begun(self) -> bool:
        return bool(self.current.list.events or self.current.seconds or self.is_named)

    def _add(self, staff: int) -> None:
        limits.VOICES.check(len(self.all) + 1)
        before = self.current.list
        self.all.append(VoiceReader(EventList(before.source, before.decimals, before.unit), staff))
