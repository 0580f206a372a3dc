"""The cheapest way through a row of choices, where changing one's mind has a price."""

from collections.abc import Sequence


def cheapest_path(rows: Sequence[Sequence[float]], change: float, step: float = 0.0) -> list[int]:
    """An index into each row of costs. To take another than in the row before costs `change`, and `step` a place."""
    totals: list[list[float]] = []
    for row in rows:
        reached = _reached(totals[-1], change, step) if totals else [0.0] * len(row)
        totals.append([so_far + cost for so_far, cost in zip(reached, row, strict=True)])
    path: list[int] = []
    for row in reversed(totals):
        if path:
            chosen = path[-1]
            row = [cost + (change + step * abs(at - chosen) if at != chosen else 0) for at, cost in enumerate(row)]
        path.append(row.index(min(row)))
    return path[::-1]


def _reached(totals: Sequence[float], change: float, step: float) -> list[float]:
    """The least that it costs to come to each place."""
    moved = [total + change for total in totals]
    for at in range(1, len(moved)):
        moved[at] = min(moved[at], moved[at - 1] + step)
    for at in reversed(range(len(moved) - 1)):
        moved[at] = min(moved[at], moved[at + 1] + step)
    return list(map(min, totals, moved))
