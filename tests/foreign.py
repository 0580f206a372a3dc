"""What the tests of the ABC and Humdrum readers share."""

import importlib
import random
import warnings

import pytest
from support import ROOT, quietly

import metricsplit
from metricsplit.read.files import read_data
from metricsplit.read.options import parse_options


def read(text, name, **options):
    return read_data(text.encode(), name, parse_options(**options))


def said(text, name, **options):
    """The warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        read(text, name, **options)
    return [warning.message.problem for warning in caught]


def as_rhy(piece):
    return quietly(metricsplit.export, quietly(metricsplit.notate, piece), "rhy")


def assert_same(piece, rhythm_file):
    """';' stands for a line break."""
    assert as_rhy(piece) == as_rhy(rhythm_file.replace(";", "\n"))


def benchmark(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "benchmarks")
        return importlib.import_module(name)


def assert_survives(piece):
    """Each format that we also read gives the same attacks back."""
    attacks_of = benchmark("attacks").attacks_of
    score = quietly(metricsplit.notate, piece)
    assert quietly(metricsplit.export, score, "ly")
    assert read(metricsplit.export(score, "json"), "a.json") == score
    for format in ("rhy", "musicxml"):
        again = quietly(read, quietly(metricsplit.export, score, format), f"a.{format}")
        assert attacks_of(again) == attacks_of(piece), format


def damaged(text, pieces, seed):
    chance, letters = random.Random(seed), list(text)
    for _ in range(chance.randint(1, 5)):
        at = chance.randrange(len(letters))
        letters[at : at + chance.choice((0, 0, 1, 1, 3))] = [chance.choice(pieces)]
    return "".join(letters)


def outcome(text, name):
    """We refuse it as we read it, or else it is a score that can be written. Any other exception is a fault."""
    try:
        piece = quietly(read, text, name)
    except metricsplit.MetricsplitError:
        return "error"
    if sum(event.duration for event in piece.parts[0].voices[0].events) < 100:
        try:
            score = quietly(metricsplit.notate, piece)
            for format in ("rhy", "ly", "musicxml"):
                quietly(metricsplit.export, score, format)
        except metricsplit.MetricsplitError as error:
            assert "limit" in error.problem or "cannot" in error.problem, error
    return "score"
