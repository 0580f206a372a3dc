"""Random meters, rhythms and styles. Each takes a `random.Random`, so Hypothesis or a plain seed can drive it."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from metricsplit.meter.mts import mts_shape
from metricsplit.music.marks import DYNAMICS, KINDS
from metricsplit.style import PARAMETERS, PRESETS

ARTICULATIONS = [name for name, kind in KINDS.items() if kind.family == "articulation"]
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
PITCHES = ["A2", "Eb3", "G3", "C4", "D4", "F#4", "Ab4", "Bb4", "C#5", "E5", "F5", "B5"]  # rising


class RandomNote(NamedTuple):
    onset: Fraction
    length: Fraction
    pitches: tuple[str, ...]
    dynamic: str
    articulations: frozenset[str]
    graces: int


class RandomPiece(NamedTuple):
    """The text of a rhythm file, and the notes of each voice of its one part."""

    text: str
    voices: list[list[RandomNote]]

    def times(self, voice=0):
        return [(note.onset, note.length) for note in self.voices[voice]]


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


def random_piece(rng, bars=3, depth=2, voices=None):
    """One to three voices, mostly with pitches and chords, and with marks, slurs and grace notes."""
    directives, lengths = map(list, zip(*(random_meter(rng) for _ in range(bars)), strict=True))
    first_bar = random_durations(rng, lengths[0], depth)
    if len(first_bar) > 1 and rng.random() < 0.2:
        first_bar = first_bar[1:]
        lengths[0] = sum(first_bar)
        directives[0] += f"\npickup: {lengths[0]}"
    pitched = rng.random() < 0.7
    rhythm = [first_bar, *(random_durations(rng, length, depth) for length in lengths[1:])]
    text, notes = _random_voice(rng, rhythm, directives, pitched)
    texts, all_notes = [text], [notes]
    for _ in range(1, voices or rng.choice([1, 1, 2, 3])):
        rhythm = [random_durations(rng, length, depth) for length in lengths]
        text, notes = _random_voice(rng, rhythm, [""] * bars, pitched)
        texts.append(text)
        all_notes.append(notes)
    return RandomPiece("\nvoice:\n".join(texts), all_notes)


def _random_voice(rng, rhythm, directives, pitched):
    lines, notes, now, tie = [], [], Fraction(0), False
    end = sum(map(sum, rhythm))
    untied = []  # the lines where a slur may start or stop
    for directive, durations in zip(directives, rhythm, strict=True):
        lines.append(directive)
        for duration in durations:
            continued, rest = tie, not tie and rng.random() < 0.2
            tie = not rest and now + duration < end and rng.random() < 0.2
            if rest:
                word = f"r{duration}"
            elif continued:
                notes[-1] = notes[-1]._replace(length=notes[-1].length + duration)
                word = str(duration)
            else:
                notes.append(_random_note(rng, now, duration, pitched))
                word = _written(notes[-1])
                if not tie and not notes[-1].graces:
                    untied.append(len(lines))
            if tie:
                word += "~"
            lines.append(word)
            now += duration
        lines.append("|")
    if len(untied) > 1 and rng.random() < 0.5:
        start, stop = sorted(rng.sample(untied, 2))
        lines[start], lines[stop] = f"({lines[start]}", f"{lines[stop]})"
    return "\n".join(lines), notes


def _random_note(rng, onset, length, pitched):
    pitches, dynamic = (), ""
    if pitched:
        pitches = tuple(sorted(rng.sample(PITCHES, rng.choice([1, 1, 1, 2, 3])), key=PITCHES.index))
    if rng.random() < 0.15:
        dynamic = rng.choice(DYNAMICS)
    articulations = frozenset(rng.sample(ARTICULATIONS, rng.choice([0, 0, 0, 0, 1, 2])))
    [graces] = rng.choices([0, 1, 2, 3], weights=[40, 1, 1, 1])
    return RandomNote(onset, length, pitches, dynamic, articulations, graces)


def _written(note):
    word = str(note.length)
    if note.pitches:
        word += ":" + "+".join(note.pitches)
    word += "".join(f"!{mark}" for mark in (note.dynamic, *sorted(note.articulations)) if mark)
    if note.graces:
        word = f"{{{' '.join(['x'] * note.graces)}}} {word}"
    return word


def random_polymeter(rng):
    scales = [rng.choice(["1", "1", "2/3", "3/2", "6/5"]) for _ in range(2)]
    return "".join(f"part: {n}\nscale: {scale}\n{random_piece(rng, 3, 1).text}\n" for n, scale in enumerate(scales))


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
