"""Feathered beams: a beam fans out where the tempo curve rises, and closes where it falls (3.3)."""

from collections.abc import Callable, Sequence

from ...errors import Place, warn
from ...score import Symbol
from .pipeline import beam_groups


def feathered(symbols: Sequence[Symbol], place: Callable[[int], Place | None]) -> list[Symbol]:
    result = list(symbols)
    drawn = set()
    for group in beam_groups([symbol.stem for symbol in symbols]):
        first, last = symbols[group[0]].payload.pace, symbols[group[-1]].payload.pace
        if first and last and all(symbols[index].stem.right_beams > 1 for index in group[:-1]):
            drawn.update(group)
            if first != last:
                result[group[0]] = symbols[group[0]]._replace(feather="accel" if last > first else "rit")
    paced = [index for index, symbol in enumerate(symbols) if symbol.payload.pace and not symbol.rest]
    if len({symbols[index].payload.pace for index in paced}) > 1 and drawn.isdisjoint(paced):
        remedy = "Feathering needs a whole group of sixteenths or shorter under the curve; join one with [ and ]."
        warn("no beam here can show the tempo curve", place(paced[0]), remedy)
    return result
