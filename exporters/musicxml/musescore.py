"""The warning for a file that is right, and whose rhythm MuseScore will get wrong all the same."""

from collections.abc import Iterator, Sequence

from ...adapt.complete_tuplets import is_complete
from ...adapt.flat_tuplets import is_nested
from ...adapt.for_musescore import MOST_VOICES
from ...adapt.shared_measures import SharedMeasure
from ...errors import warn
from ...score import Bar, Bracket, symbols

FINEST_BAR = 64  # it rounds a measure's length up to a multiple of this part of a whole note
BARS_NAMED = 8


def warn_of_musescore(measures: Sequence[Sequence[SharedMeasure]]) -> None:
    """`measures` has those of each staff."""
    bars_by_fault: dict[str, list[Bar]] = {}
    for measure in (measure for staff in measures for measure in staff):
        for fault, bar in _faults(measure):
            bars_by_fault.setdefault(fault, []).append(bar)
    if bars_by_fault:
        faults = " and ".join(f"{fault} ({_named(bars)})" for fault, bars in bars_by_fault.items())
        first = next(iter(bars_by_fault.values()))[0]
        warn(f"MuseScore misreads {faults} in MusicXML", first.place, "For MuseScore, write mscz.")


def _faults(measure: SharedMeasure) -> Iterator[tuple[str, Bar]]:
    for bar in measure.bars:
        if FINEST_BAR % bar.length.denominator:
            yield "bars of an unusual length", bar
        elif brackets := [item for line in bar.voices for item in line if isinstance(item, Bracket)]:
            if is_nested(brackets):
                yield "nested tuplets", bar
            elif not all(map(is_complete, brackets)):
                yield "incomplete tuplets", bar
        for line in bar.voices[MOST_VOICES:]:
            if not all(symbol.rest for symbol in symbols(line)):
                yield "a fifth voice on a staff", bar


def _named(bars: Sequence[Bar]) -> str:
    numbers = sorted({bar.number for bar in bars})
    if len(numbers) == 1:
        return f"bar {numbers[0]}"
    named = ", ".join(map(str, numbers[:BARS_NAMED]))
    if len(numbers) > BARS_NAMED:
        return f"bars {named} and {len(numbers) - BARS_NAMED:,} more"
    return f"bars {named}"
