"""Random meters, rhythms and styles. Each takes a `random.Random`, so Hypothesis or a plain seed can drive it."""

from fractions import Fraction
from itertools import pairwise

from metricsplit.meter.mts import mts_shape
from metricsplit.style import PARAMETERS, PRESETS

SIGNATURES = [
    "2/4",
    "3/4",
    "4/4",
    "5/4",
    "2/2",
    "3/2",
    "6/4",
    "3/8",
    "5/8",
    "6/8",
    "7/8",
    "9/8",
    "12/8",
    "6/16",
    "7/16",
]
SIGNATURES += ["3+2+2/8", "3/8+2/4", "5/12", "4/3", "7/10", "1/4", "4/2", "11/8", "13/16"]


def random_mts(rng, depth=2):
    """A tree without a duration of its own."""
    kind = rng.randrange(5 if depth else 2)
    if kind < 2:
        return str(rng.choice([1, 2, 2, 3, 3, 4, 5, 6]))
    if kind == 2:
        return f"{rng.randint(2, 3)}*({random_mts(rng, depth - 1)})"
    return f"({random_mts(rng, depth - 1)}{'+|'[kind - 3]}{random_mts(rng, depth - 1)})"


def random_meter(rng):
    """A directive, and the length of its bar."""
    if rng.random() < 0.6:
        signature = rng.choice(SIGNATURES)
        terms = {"3+2+2/8": "7/8"}.get(signature, signature).split("+")
        return f"time: {signature}", sum(map(Fraction, terms))
    lengths = [
        rng.choice(["1/4", "1/4", "3/8", "1/8", "1/2", "1/6", "1/12", "5/16", "1/5"]) for _ in range(rng.randint(1, 3))
    ]
    mts = "+".join(f"{length}({random_mts(rng, 1)})" for length in lengths)
    mts = f"{rng.randint(2, 3)}*({mts})" if rng.random() < 0.3 else mts
    return f"mts: {mts}", mts_shape(mts).length


def random_durations(rng, length, depth=2, shortest=Fraction(1, 64)):
    count = rng.choice([2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 11])
    if not depth or length / count < shortest or rng.random() < 0.15:
        return [length]
    cuts = [0, *sorted(rng.sample(range(1, count), rng.randint(1, count - 1))), count]
    return [d for a, b in pairwise(cuts) for d in random_durations(rng, length * (b - a) / count, depth - 1, shortest)]


def random_piece(rng, bars=3, depth=2):
    """The text of a rhythm file, and the onset and length of each of its notes."""
    lines, notes, now, tie = [], [], Fraction(0), False
    for bar in range(bars):
        directive, length = random_meter(rng)
        durations = random_durations(rng, length, depth)
        lines.append(directive)
        if bar == 0 and len(durations) > 1 and rng.random() < 0.2:
            durations = durations[1:]
            lines.append(f"pickup: {sum(durations)}")
        for index, duration in enumerate(durations):
            rest = not tie and rng.random() < 0.2
            if tie:
                notes[-1] = (notes[-1][0], notes[-1][1] + duration)
            elif not rest:
                notes.append((now, duration))
            tie = not rest and rng.random() < 0.2 and (bar, index) != (bars - 1, len(durations) - 1)
            lines.append("r" * rest + str(duration) + "~" * tie)
            now += duration
        lines.append("|")
    return "\n".join(lines), notes


def random_polymeter(rng):
    scales = [rng.choice(["1", "1", "2/3", "3/2", "6/5"]) for _ in range(2)]
    return "".join(f"part: {n}\nscale: {scale}\n{random_piece(rng, 3, 1)[0]}\n" for n, scale in enumerate(scales))


def random_style(rng, phases=("cover", "search", "report", "merge", "brackets", "beams")):
    settings = {}
    for name, parameter in PARAMETERS.items():
        if parameter.metadata["phase"] not in phases or name == "unforeseen" or rng.random() < 0.7:
            continue
        if name == "beam_rules":
            settings[name] = rng.choice(["genuine", "modern", "neusidler", "1 1 9 9, 2 -1 0 0, 3 2 9 9, 4 -2 1 1"])
        elif parameter.metadata["choices"]:
            settings[name] = rng.choice(parameter.metadata["choices"])
        elif parameter.type in (bool, bool | None):
            settings[name] = rng.random() < 0.5
        elif parameter.type is int and not name.startswith("approximation"):
            settings[name] = rng.randint(0, 3)
    return rng.choice(list(PRESETS.values())).with_settings(settings)
