"""The files that come with music21: the MusicXML test suite, whole and damaged, and a sample of its corpus."""

import copy
import random
import shutil
import sys

import pytest
from lxml import etree
from support import ROOT

import metricsplit
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions

sys.path.insert(0, str(ROOT / "benchmarks"))
import reading_musicxml
from attacks import attacks_of
from reading import corpus

pytestmark = pytest.mark.filterwarnings("ignore::metricsplit.MetricsplitWarning")

SUITE = sorted((corpus().parent / "musicxml/lilypondTestSuite").glob("*.*ml"))
SAMPLE = ["bach/bwv66.6.mxl", "mozart/k155/movement2.mxl", "schoenberg/opus19/movement2.mxl"]
TEXTS = ["", "0", "-1", "1", "2", "3", "7", "1.5", "999", "1e9", "x", "²", "1/0", "start", "stop", "yes", "no", "none"]


def read(data):
    return read_data(data, "a.xml", ReadOptions())


def test_every_file_of_the_test_suite_converts_and_keeps_its_notes():
    assert len(SUITE) > 100
    for path in SUITE:
        piece = metricsplit.load(path)
        again = read(metricsplit.export(metricsplit.notate(piece), "musicxml").encode())
        assert attacks_of(again) == attacks_of(piece), path.name


@pytest.mark.parametrize("format", ["rhy", "json"])
@pytest.mark.parametrize("work", ["schumann_robert/dichterliebe_no2.xml", "demos/drum_sample.xml"])
def test_a_real_score_survives_our_own_formats(work, format, tmp_path):
    score = metricsplit.notate(metricsplit.load(corpus() / work))
    metricsplit.save(score, tmp_path / f"a.{format}")
    again = metricsplit.notate(metricsplit.load(tmp_path / f"a.{format}"))
    assert metricsplit.export(again, "musicxml") == metricsplit.export(score, "musicxml")


@pytest.mark.skipif(not shutil.which("mscore3"), reason="MuseScore 3 is not installed")
def test_a_sample_of_the_corpus_is_read_as_musescore_reads_it(tmp_path):
    comparisons = list(reading_musicxml.compare([corpus() / work for work in SAMPLE], tmp_path))
    assert [each.difference for each in comparisons] == [""] * len(SAMPLE)


def damaged(rng):
    """A file of the suite in which some elements are dropped, doubled or moved, or say something else."""
    root = etree.parse(rng.choice(SUITE), etree.XMLParser(remove_comments=True, resolve_entities=False)).getroot()
    for _ in range(rng.choice((1, 3, 12))):
        elements = list(root.iterdescendants(etree.Element)) or [etree.SubElement(root, "part")]
        element, other, harm = rng.choice(elements), rng.choice(elements), rng.randrange(5)
        if harm == 0:
            element.getparent().remove(element)
        elif harm == 1:
            element.addnext(copy.deepcopy(element))
        elif harm == 2:
            rng.choice([each for each in elements if each.getparent().tag == other.getparent().tag]).addnext(
                copy.deepcopy(other)
            )
        elif harm == 3 and element.attrib:
            element.set(rng.choice(element.keys()), rng.choice(TEXTS))
        else:
            element.text = rng.choice(TEXTS)
    return etree.tostring(root)


def check_damaged(seed):
    """Whatever the reader accepts, the engine must too. Only a format may still have no way to write it."""
    try:
        piece = read(damaged(random.Random(seed)))
    except metricsplit.MetricsplitError:
        return False
    score = metricsplit.notate(piece)
    try:
        written = metricsplit.export(score, "musicxml")
    except metricsplit.MetricsplitError:
        return False
    assert attacks_of(read(written.encode())) == attacks_of(piece), seed
    return True


def test_damaged_files_give_a_score_or_our_own_error():
    assert 100 < sum(map(check_damaged, range(200))) < 200
