"""The fixtures against their saved output. After a deliberate change, run `pytest --regenerate` and read the diff."""

import json

import pytest
from support import FIXTURES, ROOT, quietly, score_of

import metricsplit
from metricsplit.fixtures import trio
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions


def fixture_score(path):
    return quietly(metricsplit.notate, metricsplit.load(path))


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_lilypond_source(path, request):
    saved = ROOT / "fixtures/expected" / f"{path.stem}.ly"
    if request.config.getoption("--regenerate"):
        metricsplit.save(fixture_score(path), saved)
    assert metricsplit.export(fixture_score(path), "ly") == saved.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_json_reads_back_whole(path):
    score = fixture_score(path)
    assert read_data(metricsplit.export(score, "json").encode(), "x.json", ReadOptions()) == score


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_the_normalized_file_gives_the_same_page(path):
    score = fixture_score(path)
    again = quietly(metricsplit.notate, metricsplit.export(score, "rhy"))
    assert metricsplit.export(again, "ly") == metricsplit.export(score, "ly")


def test_the_trio_is_what_its_script_generates(request):
    saved = ROOT / "fixtures/trio.rhy"
    if request.config.getoption("--regenerate"):
        saved.write_text(trio.rhythm_file(), encoding="utf-8")
    assert saved.read_text(encoding="utf-8") == trio.rhythm_file()
    assert fixture_score(saved) == trio.trio()


def test_a_score_of_format_version_1_still_opens():
    score = metricsplit.load(ROOT / "tests/exporters/version-1.json")
    assert metricsplit.export(score, "text").startswith("Voice: 8 | 4 8 8 8 8 | 4.~ 8 r8 8 |")


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ('"version": 2', '"version": 3', "format version 3"),
        ('"value": "1/2"', '"value": "1/4"', "adds up to"),
        ('"text": "f"', '"text": "f #(exit)"', "is not a dynamic"),
        ('"tie": true', '"tie": false', "tie has only one end"),
        ("]}", "]", "not valid JSON"),
    ],
)
def test_a_damaged_score_is_refused(old, new, problem):
    text = metricsplit.export(score_of("1/2!f 1"), "json")
    assert old in text
    with pytest.raises(metricsplit.MetricsplitError, match=problem):
        read_data(text.replace(old, new).encode(), "x.json", ReadOptions())


def test_awkward_text_survives_json_and_the_rhythm_file():
    title = ' "a" # \\ \n b'
    score = score_of(f'title: {json.dumps(title)};3*1/4;lyrics: "a b" "_" "x-y"')
    assert score.title == json.loads(metricsplit.export(score, "json"))["title"] == title
    assert metricsplit.notate(metricsplit.export(score, "rhy")) == score
