"""How strong each point of a bar is."""

from functools import lru_cache
from itertools import accumulate

from ..meter.signature import Meter
from ..meter.tree import beat_lengths, tree_of
from ..music.ticks import is_power_of_two

OFF_THE_TREE = 1000  # the level of a point that only a tuplet reaches


class BarWeights:
    """`pulses` are the points that a reader counts: the beats, and the quarters in a longer beat."""

    def __init__(self, meter: Meter, whole: int) -> None:
        self._tree, self._whole = tree_of(meter), whole
        self._levels: dict[int, int] = {}
        lengths = beat_lengths(meter)
        ticks = [int(length * whole) for length in lengths]
        self.beats = frozenset(accumulate(ticks, initial=0))
        self.has_dotted_beats = not all(is_power_of_two(length.numerator) for length in lengths)
        self.has_short_beats = 4 * max(ticks) < whole
        in_quarters = all((4 * length).denominator == 1 for length in lengths)
        self.pulses = frozenset(range(0, sum(ticks) + 1, whole // 4)) if in_quarters else self.beats

    def level(self, tick: int) -> int:
        """0 at a bar line, 1 in the middle of 4/4, 2 on its second beat: the lower, the stronger."""
        if tick not in self._levels:
            point, left_over = divmod(tick * self._tree.resolution, self._whole)
            if point == self._tree.root.end:
                self._levels[tick] = 0
            elif left_over or not self._tree.has(point):
                self._levels[tick] = OFF_THE_TREE
            else:
                self._levels[tick] = self._tree.node_at(point).level
        return self._levels[tick]


weights_of = lru_cache(maxsize=256)(BarWeights)
