"""What is mended, and what is sound."""

import pytest
from scribbling import respelled, scribble

import metricsplit
from metricsplit import MetricsplitWarning

MENDED = [
    ("4/4", "4. 4. 4", "4. 8~ 4 4", "beat is hidden"),
    ("4/4", "16 4 8. 2", "[ 16 8.~ ] [ 16 8. ] 2", "beat is hidden"),
    ("6/8", "2 4", "4.~ 8 4", "beat is hidden"),
    ("4/4", "[ 8~ 8 ] 4 2", "4 4 2", "tie is needless"),
    ("4/4", "2~ 4 4", "2. 4", "tie is needless"),
    ("3/4", "4 4~ 4", "4 2", "tie is needless"),
    ("4/4", "4 r2 4", "4 r4 r4 4", "rest goes against"),
    ("4/4", "8 r4 8 2", "8 r8 r8 8 2", "rest goes against"),
    ("6/8", "8 r4 4.", "8 r8 r8 4.", "rest goes against"),
    ("4/4", "r4 r4 2", "r2 2", "rests can be joined"),
    ("3/4", "r2 r4", "R", "rests can be joined"),
    ("2/4", "[ 8(3:2) 8(3:2) 8(3:2) ] 4", "3:2{ [ 8 8 8 ] } 4", "no bracket"),
    ("2/4", "3:2{ 8 } 3:2{ 4 } 4", "3:2{ 8 4 } 4", "incomplete"),
    ("2/4", "3:2{ [ 8. 8. ] } 4", "[ 8 8 ] 4", "tuplet is needless"),
    ("3/4", "9:8{ 8. 8. 8. } 4", "3:2{ 4 4 4 } 4", "tuplet is needless"),
    ("2/4", "4=3/8 8", "4. 8", "printed value differs"),
    ("2/4", "16 16 8 4", "[ 16 16 8 ] 4", "beam is missing"),
    ("2/4", "[ 4 4 ]", "4 4", "does not fit"),
    ("4/4", "4 [ 8 8 8 8 ] 4", "4 [ 8 8 ] [ 8 8 ] 4", "crosses the meter"),
    ("6/8", "[ 8 8 ] [ 8 8 ] [ 8 8 ]", "[ 8 8 8 ] [ 8 8 8 ]", "crosses the meter"),
    ("3/4", "[ 16 8.~ 16 8. ] 4", "[ 16 8.~ ] [ 16 8. ] 4", "crosses the meter"),
    ("2/4", "[ 8 8 3:2{ 8 8 8 ] }", "[ 8 8 ] 3:2{ [ 8 8 8 ] }", "crosses the meter"),
    ("7/8", "[ 8 16 16~ 8. 16~ ] 4.", "[ 8 16 16~ ] [ 8. 16~ ] 4.", "crosses the meter"),
    ("2/4", "8!la 8 8!la 8!la", "[ 8 8 ] 8 8", "beam is missing"),
    ("3+2/8", "8 8 8 8 8", "[ 8 8 8 ] [ 8 8 ]", "beam is missing"),
    ("3/4", "r8. 8. 4.", "r8. 16~ [ 8 8~ ] 4", "beat is hidden"),
    ("6/8", "4 r4 r16 8.", "4 r8 r8 r16 8.", "rest goes against"),
    ("6/8", "8. r8. r8. 8.", "8. r16 r8 r8 r16 8.", "rest goes against"),
    ("3/4", "r8. 8. r8. 8.", "r8. 16~ 8 r8 r16 8.", "beat is hidden"),
    ("6/8", "2:3{ 8 } 2:3{ 8 } 4.", "2:3{ [ 8 8 ] } 4.", "tuplet is needless"),
    ("3/4", "4:3{ 8~ 8 4 4 4 }", "4:3{ 4 4 4 4 }", "tie is needless"),
    ("9/8", "4 4 4 4.", "4 8~ 8 4 4.", "beat is hidden"),
    ("7/8", "4~ 8 4 4", "4. 4 4", "tie is needless"),
    ("4/4", "[ 8 8~ ] [ 8 8 ] 4~ 4", "[ 8 8~ ] [ 8 8 ] 2", "tie is needless"),  # only what is wrong
    ("2/4", "4 3:2{ 8 } 3:2{ h4 }", "4 3:2{ 8 s s }", "incomplete"),
]
SOUND = [
    ("4/4", "4 2 4 | 4 4~ 4 4 | 8 4 8 [ 8 8~ ] [ 8 8 ] | 4.~ 16 r16 2"),
    ("4/4", "[ 8 8 ] [ 8 8 ] r8 r16 16 4 | 4~ 8 r8 r2 | r1"),
    ("3/4", "r2 4 | r1=3/4 | [ 8 8 ] [ 8 8 8 8 ]"),
    ("6/8", "r4 r8 r8 r8 8 | 2:3{ [ 8 8 ] } 4."),
    ("2/4", "8!la 8!la [ 8!la 8 ] | 8!la [ 8!la 8 ] 8!la"),
    ("2/4", "4 [ 8 8 | 2"),  # a beam that is never ended
    ("4/4", "8 4 | 2. 4 | 2 8 repeat | 8 4 | 1 | 2"),  # a pickup, a bar cut by a repeat, and a short last bar
    ("7/8", "[ 8 8 ] [ 8 8 8 ] [ 8 8 ] | [ 8 8 8~ ] [ 8 8 ] 4"),
    ("7/8", "[ 16 8. ] r4 [ 8. 8. ]"),  # no note starts on the sixth eighth, but the beam runs over it
    ("2/4", "[ 8. 16 8. 16 ] | [ 8 8~ 8 8 ]"),
    ("3/8", "[ 16. 16. 16. 16. ] | [ 8. 8. ]"),
    ("3/8", "[ 16 16~ 16 16 3:2{ 16 16 16 ] }"),
    ("9/8", "[ 8 8 ] [ 8 8 ] [ 8 8 ] [ 8 8 8 ] | 4 4 4 4."),
    ("4/4", "1 & s4 4 h4 h4"),
]


@pytest.mark.parametrize(("time", "before", "after", "fault"), MENDED)
def test_a_fault_is_named_and_mended(time, before, after, fault):
    (change,) = respelled(scribble(before, time=time)).changes
    assert change.after == after
    assert fault in change.faults[0]


@pytest.mark.parametrize(("time", "music"), SOUND)
def test_sound_bars_keep_their_bytes(time, music):
    xml = scribble(music, time=time)
    assert respelled(xml).data == xml


def test_all_writes_sound_bars_in_the_style():
    xml = scribble("4 4~ 4 4 | [ 8 8 ] [ 8 8 ] 2 | 8 4 8 2")
    assert [change.after for change in respelled(xml, all=True).changes] == ["4 2 4", "[ 8 8 8 8 ] 2"]
    assert respelled(xml, all=True, style="strict").changes[-1].after == "[ 8 8~ 8 8 ] 2"


def test_an_irregular_bar_is_grouped_as_another_part_shows():
    for other, beams in [("4 4.", "[ 8 8 ] [ 8 8 8 ]"), ("[ 8 8 8 ] 4", "[ 8 8 8 ] [ 8 8 ]")]:
        (change,) = respelled(scribble("8 8 8 8 8", other, time="5/8"), part="Part1").changes
        assert change.after == beams


@pytest.mark.parametrize(
    ("time", "before", "after"), [("5/8", "4~ [ 8 8.~ 16 ]", "4. 4"), ("7/8", "2~ [ 16~ 16 8~ 8 ]", "4.~ 4 4")]
)
def test_a_bar_that_loses_the_beams_that_grouped_it_is_finished_in_one_run(time, before, after):
    (change,) = respelled(scribble(before, time=time)).changes
    assert (change.before, change.after) == (before, after)


@pytest.mark.parametrize(
    ("time", "parts", "after"),
    [
        ("7/8", ["4 4 4.", "[ 8 8 8 ] [ 8 8 ] [ 8 8 ]"], "[ 8 8 ] [ 8 8 ] [ 8 8 8 ]"),
        ("7/8", ["[ 8 8 ] 4 [ 8 8 8 ]", "8~ 4. 4."], "2 4."),
        ("5/8", ["[ 8 8 8~ ] [ 8 16~ 16 ]"], "[ 8 8 8~ ] [ 8 8 ]"),  # a syncope, as its beams and its tie both say
        ("9/8", ["[ 8 8 ] [ 8 8 ] [ 8 8 ] [ 8 8 8 ] | 4 4 4 8~ 4"], "4 4 4 4."),
        ("5/8", ["4 4. | 4 4. | 8 8 8 8 8"], "[ 8 8 ] [ 8 8 8 ]"),  # as most bars are
        ("5/8", ["[ 8 8 ] [ 8 8 8 ]", "r4. 4"], "r4 r8 4"),  # beams say more than rests
        ("9/8", ["[ 8 8 ] [ 8 8 ] [ 8 8 ] [ 8 8 8 ]", "r4. r4. 4."], "r4 r4 r4 4."),
    ],
)
def test_a_bar_takes_the_grouping_that_changes_the_fewest_notes(time, parts, after):
    (change,) = respelled(scribble(*parts, time=time)).changes
    assert change.after == after


def test_a_bar_that_shows_nothing_follows_the_others_as_they_are_mended():
    xml = scribble("4 4. | 4 4. | r2=5/8", "[ 8 8 8 ] [ 8 8 ] | [ 8 8 8 ] [ 8 8 ] | 8 8 8 8 8", time="5/8")
    assert [each.after for each in respelled(xml).changes if each.part == "Part2"] == ["[ 8 8 ] [ 8 8 8 ]"] * 3


def test_only_all_brings_in_a_duplet():
    xml = scribble("4. r8 r16 8.", time="6/8")
    assert not respelled(xml).changes
    assert [change.after for change in respelled(xml, all=True).changes] == ["4. 2:3{ r8 8 }"]


def test_bars_that_do_not_settle_are_warned_of(monkeypatch):
    monkeypatch.setattr("metricsplit.respelling.scores.MOST_RUNS", 1)
    with pytest.warns(MetricsplitWarning, match="another run may change"):
        metricsplit.respell(scribble("4~ [ 8 8.~ 16 ]", time="5/8"))


def test_a_sound_part_stays_when_the_one_that_disagrees_is_not_asked_for():
    xml = scribble("4 4 4.", "[ 8 8 8 ] [ 8 8 ] [ 8 8 ]", time="7/8")
    assert not respelled(xml, part="Part1").changes and not respelled(xml, part="Part2").changes


def test_a_bar_over_the_limit_is_left_alone_and_named():
    xml = scribble("2~ 2" + " p" * 10_000)
    with pytest.warns(MetricsplitWarning, match="left alone, since .*events in a bar.*: bar 1 of"):
        assert metricsplit.respell(xml).data == xml


def test_a_sound_bar_stays_however_the_others_are_grouped():
    assert not respelled(scribble("4 4. | 4 4. | r4. r8 8", time="5/8")).changes


def test_a_pickup_is_spelled_from_the_end_of_its_bar():
    (change,) = respelled(scribble("4. 4 | 1")).changes
    assert change.after == "8~ 4 4"


def test_bars_and_parts_can_be_chosen():
    xml = scribble(*["2~ 2 | 2~ 2 | 2~ 2 & 2~ 2"] * 2)
    changes = respelled(xml, bars="1,3-", part="part2").changes
    assert [(each.bar, each.part, each.voice) for each in changes] == [
        ("1", "Part2", "1"),
        *(("3", "Part2", v) for v in "12"),
    ]


@pytest.mark.parametrize(
    ("music", "reason"),
    [
        ("1 | 4~ 4 4 | 1", "it does not add up to 4/4: bar 2 of Part1"),
        ("2~ 2 4 | 1 4 | 1 | 1 4", "it does not add up to 4/4: bars 1-2, 4 of"),
        ("4. 4.!tremolo 4", "it has a tremolo: bar 1"),
        ("4. 4.!cue 4", "it has cue notes"),
        ("4 r2!fermata 4", "it has a fermata on a rest"),
    ],
)
def test_what_cannot_be_rewritten_is_left_alone_and_named(music, reason):
    xml = scribble(music)
    with pytest.warns(MetricsplitWarning, match=reason):
        assert respelled(xml).data == xml


def test_a_style_that_would_move_notes_is_not_followed():
    xml = scribble("4(3:2) 4(3:2) 4(3:2) 2")
    with pytest.warns(MetricsplitWarning, match="would move notes"):
        assert respelled(xml, settings={"unforeseen": "approximate"}).data == xml


def test_a_beam_over_a_bar_line_stays():
    xml = scribble("2. r8 [ 8 | [ 8 8 ] 4 2").replace(
        b'1">begin</beam></note>\n  <note>', b'1">continue</beam></note>\n  <note>'
    )
    assert respelled(xml, all=True).data == xml
