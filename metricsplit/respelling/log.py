"""What became of the bars of a file: the changes, and what must be said in warnings."""

from ..errors import warn
from .names import bar_list, one_line, some_of
from .parts import BarOutcome
from .results import Correction
from .sound import BarSound


class Log:
    """It holds no element, so that the tree is gone before the result is read. A bar may be added more than once."""

    def __init__(self) -> None:
        self.sounds: dict[tuple[int, int], BarSound] = {}  # of the changed bars as they were, by part and bar
        self.has_chosen_groups = False  # in a bar that changed
        self._changes: dict[tuple[int, int, int], Correction] = {}  # by bar, part and strand
        self._left_alone: dict[str, dict[str, dict[tuple[int, int], str]]] = {}  # bar numbers, by reason and part
        self._lost_ids: list[str] = []

    @property
    def changes(self) -> tuple[Correction, ...]:
        return tuple(self._changes[place] for place in sorted(self._changes))

    def add(self, outcome: BarOutcome, part_name: str, part: int, bar: int) -> None:
        number = one_line(outcome.bar.timed.element.get("number", "")) or str(bar + 1)
        for obstacle in outcome.obstacles:
            self._left_alone.setdefault(obstacle, {}).setdefault(part_name, {})[part, bar] = number
        for strand, voice, faults, before, after in outcome.changes:
            if earlier := self._changes.get((bar, part, strand)):
                faults, before = earlier.faults, earlier.before
            change = Correction(number, part_name, one_line(voice), faults, before, after, (part, bar, strand))
            self._changes[bar, part, strand] = change
        self._lost_ids += outcome.lost_ids
        if outcome.sound and outcome.bar.frame:
            self.sounds.setdefault((part, bar), outcome.sound)
            self.has_chosen_groups |= bool(outcome.bar.frame.meter.groups)

    def give_warnings(self, file: str) -> None:
        for obstacle, places in self._left_alone.items():
            where = "; ".join(f"{bar_list(list(numbers.values()))} of {part}" for part, numbers in places.items())
            warn(f"left alone, since {obstacle}: {where}", file=file)
        if self._lost_ids:
            warn(f"ids are left out with what was joined or written anew: {some_of(self._lost_ids)}", file=file)
