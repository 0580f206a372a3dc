"""The directives that give a part its bars: `time:`, `mts:`, `pickup:`, `bar:` and `scale:`."""

from collections.abc import Sequence

from ...errors import MetricsplitError, did_you_mean
from ...meter.parsing import parse_signatures, parse_tree
from ...meter.signature import Meter
from ...piece import AutoScale, MeterChange
from ...text.numbers import exact
from .meters import MeterReader, OddBar
from .part_voices import PartVoices
from .quoting import unquoted
from .syntax import Directive


class BarringReader:
    def __init__(self, voices: PartVoices, part: int, names: Sequence[str]) -> None:
        """`part` is the index of this one among the `names` of all."""
        self._voices, self._part, self._names = voices, part, names
        self.meters = MeterReader()
        self.signature: tuple[Meter, ...] = ()  # of the statement before, if that was a time: line

    def time(self, directive: Directive) -> None:
        self.signature = parse_signatures(directive.value, directive.value_place)
        self._set_meters(directive, self.signature)

    def mts(self, directive: Directive) -> None:
        meter = parse_tree(directive.value, directive.value_place, self.signature)
        standing = self.meters.cycles.get(self._voices.now)
        if not self.signature and standing and standing.place and not standing.cycle[0].mts:
            # A tree also keeps a signature that was given a little earlier, if it fits.
            fits = [each.length for each in standing.cycle] == [meter.length]
            meter = meter._replace(terms=standing.cycle[0].terms) if fits else meter
        self._set_meters(directive, (meter,))

    def _set_meters(self, directive: Directive, cycle: tuple[Meter, ...]) -> None:
        now = self._voices.now
        if self._voices.index > 0 and (standing := self.meters.cycles.get(now)):
            if [meter.length for meter in standing.cycle] != [meter.length for meter in cycle]:
                remedy = "Voices share their staff's bars. For another meter, start a new part:."
                raise MetricsplitError(f"this part already has {standing.cycle[0]} here", directive.place, remedy)
            if not cycle[0].mts:
                return
        self.meters.cycles[now] = MeterChange(now, cycle, place=directive.place)

    def pickup(self, directive: Directive) -> None:
        if self._voices.now:
            self.odd_bar(directive)
        else:
            self.meters.pickup = self._voices.current.one_number(directive), directive.value_place

    def odd_bar(self, directive: Directive) -> None:
        upbeat = directive.name == "pickup"
        self.meters.odd_bars[self._voices.now] = OddBar(
            self._voices.current.one_number(directive), upbeat, directive.value_place
        )

    def scale(self, directive: Directive, in_header: bool) -> None:
        word, _, name = " ".join(directive.value.split()).partition(" ")
        if word.lower() != "auto":
            ratio = exact(directive.value) if "/" in word else self._voices.current.list.decimals.read(directive.value)
            if ratio <= 0:
                raise MetricsplitError("a scale must be more than zero", remedy="Write a ratio such as 2/3, or auto.")
            self.meters.scales[self._voices.now] = ratio, directive.value_place
            return
        names = [" ".join(each.lower().split()) for each in self._names]
        if name and unquoted(name).lower() not in names:
            known = did_you_mean(name, filter(None, self._names)) if any(names) else "Name the parts with part:."
            raise MetricsplitError(f"there is no part '{unquoted(name)}'", remedy=known)
        reference = names.index(unquoted(name).lower()) if name else 0
        if reference != self._part:
            self.meters.scales[self._voices.now] = AutoScale(reference), directive.value_place
        elif not in_header:
            raise MetricsplitError("a part cannot be its own reference", remedy="Name another: 'scale: auto Viola'.")
