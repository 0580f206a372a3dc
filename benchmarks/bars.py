"""Seeded bars to measure with: ordinary music, and what an algorithmic composer makes."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

Bar = tuple[str, list[tuple[Fraction, bool]]]  # a signature, and durations with whether each is a rest

# Figures in proportions of a beat, the common ones repeated.
SIMPLE = (
    ["1"] * 4 + ["11"] * 4 + ["31", "1111"] * 2 + ["211", "112", "121", "13", "111", "21", "611", "111111", "41111"]
)
COMPOUND = ["1", "1", "21", "21", "111", "111", "12", "312", "2112", "11112", "111111", "411"]
ORDINARY = {"4/4": 4, "3/4": 3, "2/4": 2, "2/2": 4, "5/4": 5, "6/8": 2, "9/8": 3, "12/8": 4}  # beats
COMPOSED = ["2/4", "3/4", "4/4", "5/4", "3/2", "5/8", "6/8", "7/8", "12/8", "7/16"]
PARTS = [2, 2, 3, 3, 4, 5, 5, 6, 7, 9, 11, 13]


def ordinary(count: int, seed: int = 1) -> list[Bar]:
    """All distinct, so that no cache of whole bars can help. The meter changes every sixteen bars."""
    rng = random.Random(seed)
    bars: dict[str, Bar] = {}
    while len(bars) < count:
        time = rng.choice(list(ORDINARY))
        beat = Fraction(time) / ORDINARY[time]
        for _ in range(16):
            figures = [list(map(int, rng.choice(COMPOUND if "/8" in time else SIMPLE))) for _ in range(ORDINARY[time])]
            bar = time, _played(rng, [beat * part / sum(figure) for figure in figures for part in figure])
            bars[as_text([bar])] = bar
    return list(bars.values())[:count]


def composed(count: int, seed: int = 1) -> list[Bar]:
    """Runs of one to three beats, each divided up to twice into as many as thirteen."""
    rng = random.Random(seed)
    bars = []
    for _ in range(count):
        time = rng.choice(COMPOSED)
        beats, unit = map(int, time.split("/"))
        cuts = [0]
        while cuts[-1] < beats:
            cuts.append(min(beats, cuts[-1] + rng.choice([1, 1, 2, 3])))
        durations = [each for a, b in pairwise(cuts) for each in _divided(rng, Fraction(b - a, unit), 2)]
        bars.append((time, _played(rng, durations)))
    return bars


def _divided(rng: random.Random, length: Fraction, levels: int) -> Iterator[Fraction]:
    parts = rng.choice(PARTS)
    if not levels or length < Fraction(parts, 100) or rng.random() < 0.25:
        yield length
        return
    inner = sorted(rng.sample(range(1, parts), rng.randrange(1, parts)))
    for start, end in pairwise([0, *inner, parts]):
        yield from _divided(rng, length * (end - start) / parts, levels - 1)


def _played(rng: random.Random, durations: list[Fraction]) -> list[tuple[Fraction, bool]]:
    """Some durations become rests, and some are tied to the one before."""
    events: list[tuple[Fraction, bool]] = []
    for duration in durations:
        rest = rng.random() < 0.15
        if events and ((rest and events[-1][1]) or rng.random() < 0.12):
            events[-1] = events[-1][0] + duration, events[-1][1]
        else:
            events.append((duration, rest))
    return events


def as_text(bars: list[Bar]) -> str:
    lines, before = [], ""
    for time, events in bars:
        lines += [f"time: {time}"] * (time != before)
        lines.append(" ".join("r" * rest + str(duration) for duration, rest in events) + " |")
        before = time
    return "\n".join(lines) + "\n"
