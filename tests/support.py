"""What many tests share: short ways to spell a rhythm, and to run the command line."""

import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import pytest

import metricsplit
from metricsplit.notation.shorthand import to_text
from metricsplit.score import BarRest, Bracket, symbols, timed

ROOT = Path(__file__).parent.parent
FIXTURES = sorted([*ROOT.glob("fixtures/*.rhy"), *ROOT.glob("fixtures/beam-options/*.rhy")])


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore", category=metricsplit.MetricsplitWarning):
        return function(*arguments, **options)


def score_of(text, style=None, **settings):
    """';' stands for a line break."""
    return quietly(metricsplit.notate, text.replace(";", "\n"), style=style, settings=settings)


def spelled(text, style=None, **settings):
    return metricsplit.export(score_of(text, style, **settings), "text").strip()


def beamed(text, style=None, voice=0, **settings):
    """Text notation with [ and ] around each main beam."""

    def words(items):
        for item in items:
            if isinstance(item, Bracket):
                yield from [f"{item.actual}:{item.normal}{{", *words(item.items), "}"]
            elif isinstance(item, BarRest):
                yield "R"
            else:
                stem = item.stem
                yield from ["["] * (stem.right_beams > 0 == stem.left_beams)
                yield "s" if item.hidden else to_text([item])
                yield from ["]"] * (stem.left_beams > 0 == stem.right_beams)

    bars = score_of(text, style, **settings).staves[0].bars
    return " | ".join(" ".join(words(bar.voices[voice])) for bar in bars)


def symbols_of(score, staff=0, voice=0):
    return [symbol for bar in score.staves[staff].bars for symbol in symbols(bar.voices[voice])]


def stems(text, style=None, **settings):
    return [tuple(symbol.stem) for symbol in symbols_of(score_of(text, style, **settings))]


def directions_of(text, staff=0, **settings):
    """Each as `kind@time`, or `kind=text@time`, with times from the start of the part."""
    found, start = [], 0
    for bar in score_of(text, **settings).staves[staff].bars:
        for each in bar.directions:
            found.append(f"{each.mark.kind}={each.mark.text}".removesuffix("=") + f"@{start + each.at}")
        start += bar.length
    return " ".join(found)


def error_of(text, style=None, **settings):
    with pytest.raises(metricsplit.MetricsplitError) as caught:
        score_of(text, style, **settings)
    return caught.value


def heard(staff, voice=0):
    """The onset and length of every note on the common time line, read from the printed symbols."""
    notes, now, held = [], Fraction(0), False
    for bar in staff.bars:
        for symbol, length in timed(bar.voices[voice], bar.scale):
            silent = isinstance(symbol, BarRest) or symbol.rest
            if held:
                notes[-1] = (notes[-1][0], notes[-1][1] + length)
            elif not silent:
                notes.append((now, length))
            held = not silent and symbol.tie
            now += length
    return notes


def cli(*arguments, cwd=None, **options):
    command = [sys.executable, "-m", "metricsplit", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=300, **options)


def is_printable(score):
    """No value is shorter than a 1024th, where LilyPond and MusicXML end."""
    lines = [line for staff in score.staves for bar in staff.bars for line in bar.voices]
    return all(symbol.log <= 10 for line in lines for symbol in symbols(line))
