"""The columns of a file, which split, join, change places, begin and end."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count

from ...errors import MetricsplitError
from ...meter.signature import Meter
from ...music.instruments import NO_INSTRUMENT, Instrument
from ...music.pitch import C_MAJOR, Key
from ...music.transposition import UNISON, Interval
from ...piece import ZERO
from ...text import limits
from ..transcript.model import Lost
from ..transcript.running import Running

KERN, DYNAMICS, LYRICS = "**kern", ("**dynam", "**dyn"), ("**text", "**silbe")
MANIPULATORS = ("*^", "*v", "*x", "*+", "*-")


@dataclass(eq=False)
class KernStaff:
    """A `**kern` spine with all that splits from it, and the words and dynamics to its right."""

    music: Running = field(default_factory=Running)
    name: str = ""
    short: str = ""
    instrument: Instrument = NO_INSTRUMENT
    transposition: Interval = UNISON
    part: str = ""  # as in *part1
    staff: str = ""  # as in *staff2
    key: Key = C_MAJOR
    tonality: str = ""  # as in *G:mix
    meter: Meter | None = None
    verses: int = 0


@dataclass(eq=False)
class Spine:
    kind: str  # empty after *+, until a line names it
    track: KernStaff | None = None
    number: int = 0  # of its voice or its verse, from 0
    busy_until: Fraction = ZERO


class Spines:
    def __init__(self, lost: Lost) -> None:
        self.open: list[Spine] = []
        self.tracks: list[KernStaff] = []  # from left to right
        self._lost = lost

    def name(self, index: int, kind: str) -> None:
        """Any other spine than `**kern` belongs to the nearest such on its left."""
        spine = self.open[index]
        spine.kind = kind
        if kind == KERN:
            spine.track, spine.number = KernStaff(), 0
            self.tracks.append(spine.track)
            limits.PARTS.check(len(self.tracks))
            return
        spine.track = next((each.track for each in reversed(self.open[:index]) if each.kind == KERN), None)
        if not spine.track or kind not in (*DYNAMICS, *LYRICS):
            spine.track = None
            self._lost.add(f"{kind[:20]} spines")
        elif kind in LYRICS:
            spine.number = spine.track.verses
            spine.track.verses += 1
            limits.VERSES.check(spine.track.verses)

    def brace(self, token: str) -> None:
        """Dynamics marked `*staff1/2` stand between those staves, which are therefore one player's."""
        staves = {f"*staff{number}" for number in token.removeprefix("*staff").split("/")}
        for track in self.tracks:
            if track.staff in staves:
                track.part = track.part or token

    def rearrange(self, tokens: Sequence[str]) -> None:
        exchanged = [index for index, token in enumerate(tokens) if token == "*x"]
        if len(exchanged) % 2:
            raise MetricsplitError("*x has no partner on this line", remedy="Put it in both spines that change places.")
        for left, right in zip(exchanged[::2], exchanged[1::2], strict=True):
            self.open[left], self.open[right] = self.open[right], self.open[left]
        spines: list[Spine] = []
        for spine, token, before in zip(self.open, tokens, ["", *tokens], strict=False):
            if token == before == "*v":
                spines[-1] = _joined(spines[-1], spine)
            elif token != "*-":
                spines.append(spine)
            if token == "*^":
                spines.append(_split(spine, [*self.open, *spines]))
            elif token == "*+":
                spines.append(Spine(""))
        limits.SPINES.check(len(spines))
        self.open = spines


def _split(spine: Spine, others: Sequence[Spine]) -> Spine:
    """It takes the first voice that is free."""
    if spine.kind != KERN:
        return replace(spine)
    taken = {each.number for each in others if each.track is spine.track and each.kind == KERN}
    return replace(spine, number=next(number for number in count() if number not in taken))


def _joined(left: Spine, right: Spine) -> Spine:
    if left.kind != right.kind:
        raise MetricsplitError("*v joins spines of different kinds", remedy="Join each pair on a line of its own.")
    number = min(left.number, right.number) if left.track is right.track else left.number
    return replace(left, number=number, busy_until=max(left.busy_until, right.busy_until))
