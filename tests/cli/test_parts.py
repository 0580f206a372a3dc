"""`convert --parts` and `convert --update`."""

import os

import pytest
from support import cli, score_of

import metricsplit
from metricsplit.adapt.multi_bar_rests import multi_bar_rests
from metricsplit.adapt.parts import part_scores

DUO = """set: concert_pitch=true
key: F major
group: Winds
part: Flute 1/2
tempo: Allegro 1/4 = 120
|: 3*1:F5 :|
mark: A
1/2:F5!"pizz."
tempo: 1/4 = 60
1/2 2*1 @!"D.C. al Fine"
part: Clarinet
instrument: clarinet in Bb
r5 1:F4
"""


def normalized(score):
    return " ".join(metricsplit.export(score, "ly").split())


@pytest.mark.parametrize("suffix", ["rhy", "json"])
def test_a_part_is_transposed_and_has_all_that_holds_for_everyone(suffix, tmp_path):
    (tmp_path / "duo.rhy").write_text(DUO)
    metricsplit.save(metricsplit.notate(DUO), tmp_path / "duo.json")
    done = cli("convert", f"duo.{suffix}", "--parts", "--to", "ly", "--to", "json", "-o", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert sorted(path.name for path in tmp_path.glob("*.ly")) == ["duo-Clarinet.ly", "duo-Flute_1_2.ly"]
    source = (tmp_path / "duo-Clarinet.ly").read_text()
    for wanted in (r"\key g \major", "g'1", "R1*3", '"Allegro" 4 = 120', "4 = 60", '"A"', '":|."', "D.C. al Fine"):
        assert wanted in source
    assert "pizz." not in source and "StaffGroup" not in source
    assert metricsplit.export(metricsplit.load(tmp_path / "duo-Clarinet.json"), "ly") == source


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("1 r4 1", {1: 4}),
        ("r2;mark: A;r3", {0: 2, 2: 3}),
        ("1:C4!ped r3 @!/ped", {1: 2}),
        ("r2 || r2", {0: 2, 2: 2}),
        ("r2 r1!fermata r1", {0: 2}),
        ("r2;time: 3/4;r3/2", {0: 2, 2: 2}),
        ("r1;tempo: 1/4 = 50 !hidden;r1", {0: 2}),
        ("r3/2;tempo: 50;r5/2", {2: 2}),
        ("part: Piano;r4;staff:;r2 1:C3", {0: 2}),
    ],
)
def test_a_multi_bar_rest_swallows_nothing(text, counts):
    assert multi_bar_rests(score_of(text, multi_bar_rests=True)) == counts
    assert multi_bar_rests(score_of(text)) == {}


def test_a_scaled_part_reads_its_own_tempo():
    score = score_of("tempo: 60;part: A;time: 2/4;3*1/2;part: B;time: 3/4;scale: 2/3;2*3/4;time: 2/4;scale: 1;1/2")
    source = normalized(part_scores(score)[1])
    assert r"\tempo 4 = 90 c2. | c2. | \time 2/4 \tempo 4 = 60 c2 |" in source


def test_parts_of_one_name_are_told_apart_and_never_land_on_an_input(tmp_path):
    (tmp_path / "a.rhy").write_text("part: Horn\n1\npart: horn\n1\npart: ../..\n1")
    assert cli("convert", "a.rhy", "--parts", "-o", "out/b.txt", cwd=tmp_path).returncode == 0
    assert sorted(os.listdir(tmp_path / "out")) == ["b-3.txt", "b-Horn.txt", "b-horn_2.txt"]
    (tmp_path / "a-Horn.rhy").write_text("1/2")
    done = cli("convert", "a.rhy", "a-Horn.rhy", "--parts", "--to", "rhy", "-o", ".", cwd=tmp_path)
    assert done.returncode == 1 and "a-Horn.rhy is an input" in done.stderr
    assert (tmp_path / "a-Horn.rhy").read_text() == "1/2"
    assert cli("convert", "a.rhy", "--parts", cwd=tmp_path).returncode == 2


def test_update_tries_a_failed_input_again_and_survives_a_damaged_record(tmp_path):
    (tmp_path / "good.rhy").write_text("1")
    (tmp_path / "bad.rhy").write_text("1/0")

    def converted():
        return cli("convert", ".", "--update", "-o", "out", cwd=tmp_path).stderr.splitlines()[0]

    assert [converted(), converted()] == [f"metricsplit: {count} of 2 inputs to convert" for count in (2, 1)]
    [record] = (tmp_path / "out/.metricsplit").iterdir()
    record.write_text("[")
    assert converted() == "metricsplit: 2 of 2 inputs to convert"


def test_update_notices_another_format_under_the_same_name(tmp_path):
    (tmp_path / "a.rhy").write_text("1")
    for format in ("ly", "text"):
        assert cli("convert", "a.rhy", "--update", "--to", format, "-o", "a.out", cwd=tmp_path).returncode == 0
    assert (tmp_path / "a.out").read_text() == "1\n"
