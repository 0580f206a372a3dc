"""An irregular meter is grouped by the rhythm of each bar."""

import random

import pytest
from support import beamed, score_of, spelled

import metricsplit
from metricsplit.meter.groupings import groupings
from metricsplit.meter.parsing import parse_signatures
from metricsplit.playground.actions import perform

THREE_FIRST, THREE_LAST = "[ 8 8 8 ] [ 8 8 ] [ 8 8 ]", "[ 8 8 ] [ 8 8 ] [ 8 8 8 ]"


@pytest.mark.parametrize(
    ("signature", "expected"),
    [
        ("5/4", [(3, 2), (2, 3)]),
        ("7/8", [(2, 2, 3), (3, 2, 2), (2, 3, 2)]),
        ("15/8", [(9, 6), (6, 9)]),
        *[(fixed, []) for fixed in ("4/4", "9/8", "18/16", "3+2/8", "5/8 as 3+2", "3/8+2/4", "5/12", "101/8")],
    ],
)
def test_the_groupings_of_a_meter(signature, expected):
    assert [each.counts for each in groupings(*parse_signatures(signature))] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time: 7/8;3/8 1/2", "4. 2"),
        ("time: 10/4;5*1/2", "2 2 2 2 2"),
        ("time: 15/8;3/8 3/8 3/4 3/8", "4. 4. 2. 4."),
        ("time: 5/8;1/4 r3/8", "4 r8 r4"),
        ("time: 7/8;pickup: 1/2;1/4 1/4 7/8", "4 4 | 4.~ 2"),
        ("time: 7/8;mts: 7/8(2/8(2)+2/8(2)+3/8(3));3/8 1/4 1/4", "4~ 8 8~ 8 4"),
        ("time: 2+2+3/8;3/8 1/4 1/4", "4~ 8 8~ 8 4"),
        ("style: paper;time: 5/8;1/4 3/8", "4 8~ 4"),
        ("set: group_by_rhythm=false;time: 5/8;1/4 3/8", "4 8~ 4"),
    ],
)
def test_values_follow_the_rhythm_unless_the_file_or_the_style_says_otherwise(text, expected):
    assert spelled(text) == expected


def test_a_tuplet_is_not_cut_at_its_rest():
    assert beamed("time: 5/8;2*1/8 1/12 r1/12 1/12 1/8 | 5*1/8").endswith("[ 8 8 ] [ 8 8 8 ]")


def test_all_parts_agree():
    assert beamed("time: 7/8;part: A;7*1/8;part: B;3/8 1/4 1/4") == THREE_FIRST
    outvoted = "time: 7/8;part: A;3/8 1/4 1/4;part: B;1/4 1/4 3/8;part: C;1/4 1/4 3/8;part: D;1/4 1/4 3/8"
    assert beamed(outvoted) == "4~ [ 8 8~ ] 8 4"


def test_a_bar_that_does_not_care_takes_what_prevails_under_its_time():
    bars = beamed("time: 7/8;7*1/8 3/8 1/4 1/4 1/4 1/4 3/8 3/8 1/2 7*1/8;time: 7/8;7*1/8").split(" | ")
    assert bars == [THREE_FIRST, "4. 4 4", "4 4 4.", "4. 2", THREE_FIRST, THREE_LAST]
    assert beamed("time: 7/8 1/4;3/8 1/4 1/4 1/4 7*1/8") == f"4. 4 4 | 4 | {THREE_FIRST}"


def test_a_stream_knows_only_the_bars_so_far():
    bars = list(metricsplit.iter_bars(["7*1/8", "3/8 1/4 1/4", "7*1/8"], "7/8"))
    first, _, _ = score_of("time: 7/8;7*1/8;time: 7/8;3/8 1/4 1/4 7*1/8").staves[0].bars
    _, *others = score_of("time: 7/8;7*1/8 3/8 1/4 1/4 7*1/8").staves[0].bars
    assert [bar.voices for bar in bars] == [bar.voices for bar in (first, *others)]
    assert {str(bar.meter) for bar in bars} == {"7/8"}


def test_a_pin_does_not_move_the_groups_and_shifted_beams_keep_the_usual_ones():
    assert beamed("time: 7/8;pin: 4~ 8 8~ 8 4;3/8 1/4 1/4") == "4~ 8 [ 8~ 8 ] 4"
    assert spelled("time: 7/8;beams: shifted 1/8;3/8 1/4 1/4") == "4~ 8 8~ 8 4"


def test_a_chosen_grouping_is_written_out_only_if_it_would_be_lost():
    def times(text):
        return [line for line in metricsplit.export(score_of(text), "rhy").splitlines() if line.startswith("time:")]

    assert times("time: 7/8;3/8 1/4 1/4 1/4 3/8 1/4 7*1/8") == ["time: 7/8"]
    assert times("time: 7/8 1/4;3/8 1/4 1/4 1/4 7*1/8") == ["time: 7/8", "time: 1/4", "time: 7/8 as 3+2+2"]


def random_part(rng, lines):
    for signatures in lines:
        yield f"time: {' '.join(f'{count}/8' for count in signatures)}"
        for left in signatures * 2:
            while left:
                length = min(left, rng.choice([1, 1, 1, 2, 3]))
                left -= length
                yield f"{length}/8"


@pytest.mark.parametrize("seed", range(40))
def test_a_score_reads_back_equal(seed, tmp_path):
    rng = random.Random(seed)
    lines = [rng.choices([3, 5, 7, 7, 10], k=rng.choice([1, 1, 2])) for _ in range(4)]
    score = score_of(";".join(["part: A", *random_part(rng, lines), "part: B", *random_part(rng, lines)]))
    assert metricsplit.notate(metricsplit.export(score, "rhy")) == score
    assert metricsplit.notate(score, style="engraver") == score
    metricsplit.save(score, tmp_path / "score.json")
    assert metricsplit.load(tmp_path / "score.json") == score


def test_alternatives_and_the_playground_show_the_grouping():
    text = "time: 7/8\npart: A\n7*1/8\npart: B\n3/8 1/4 1/4"
    found = metricsplit.alternatives(text, k=1)
    assert found[0].groups == (3, 2, 2)
    assert str(found).endswith("grouped as 3+2+2\n")
    assert found[0].score.staves[0].bars[0].voices == metricsplit.notate(text).staves[0].bars[0].voices
    assert perform("bar", {"text": text, "bar": 1})["result"]["meter"] == "7/8 as 3+2+2"
    clicks = perform("score", {"text": text})["result"]["playback"]["clicks"]
    assert [time for time, _ in clicks] == [0, 0.75, 1.25]
