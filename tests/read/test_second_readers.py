"""A sample of benchmarks/reading.py: tunes beside abc2midi, and Humdrum beside Verovio."""

import os
import shutil

import pytest
from foreign import assert_survives, benchmark
from support import quietly

import metricsplit

TUNES = [
    "josquin/milleRegrets.abc",
    "essenFolksong/testd.abc",
    "nottingham-dataset/reelsa-c.abc",
    "oneills1850/0732-0758_mh.abc",
    "ryansMammoth/AnnieHughesJig.abc",
    "ryansMammoth/DublinLassesReel.abc",
    "ryansMammoth/StarOfTheEastHornpipe.abc",
]
KERN = ["bach/bwv366.krn", "chopin/mazurka06-2.krn", "palestrina/Agnus_III_b.krn"]


def in_corpus(names):
    return [benchmark("reading").corpus() / name for name in names]


def differences(format, names, scratch):
    comparisons = list(benchmark(f"reading_{format}").compare(in_corpus(names), scratch))
    assert len(comparisons) >= len(names)
    return [f"{each.path.name}{each.piece}: {each.difference}" for each in comparisons if not each.agrees]


def test_abc2midi_finds_the_same_onsets_and_pitches(tmp_path):
    if not shutil.which("abc2midi"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("abc2midi is not installed; .ci/run installs it")
    assert differences("abc", TUNES, tmp_path) == []


def test_verovio_finds_the_same_onsets_and_pitches(tmp_path):
    assert differences("humdrum", KERN, tmp_path) == []


@pytest.mark.parametrize("name", [*TUNES, *KERN])
def test_what_is_read_survives_every_format(name):
    assert_survives(quietly(metricsplit.load, *in_corpus([name])))
