"""Stem ends are written (flags, left beams, left beamlets, right beams, right beamlets)."""

import pytest
from support import beamed, error_of, score_of, spelled, stems, symbols_of

import metricsplit
from metricsplit import StemEnd
from metricsplit.engine.beam import local

RAW = {
    "double_beamlets": "both",
    "drop_redundant_beamlets": False,
    "tuck_outer_beamlets": False,
    "flag_lone_stems": False,
}


def between(text, **settings):
    return [stem[3] for stem in stems(text, **settings)][:-1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8*1/8", "[ 8 8 8 8 ] [ 8 8 8 8 ]"),
        ("2*1/8 4*1/16 r1/8 3*1/8", "[ 8 8 ] [ 16 16 16 16 ] r8 [ 8 8 8 ]"),
        ("time: 3/4;6*1/8", "[ 8 8 8 8 8 8 ]"),
        ("time: 3/4;r3/8 3*1/8", "r4 r8 8 [ 8 8 ]"),
        ("time: 3/4;3*1/8 r3/8", "[ 8 8 ] 8 r8 r4"),
        ("time: 3/4;r1/8 5*1/8", "r8 [ 8 8 8 8 8 ]"),
        ("time: 3/4;3/8 3*1/8", "4. 8 [ 8 8 ]"),
        ("time: 2/4;1/16 r1/16 3*1/8", "16 r16 [ 8 8 8 ]"),
        ("time: 3/8;1/8 3*1/12", "8 3:2{ [ 8 8 8 ] }"),
        ("time: 6/8;9*1/12", " ".join(["3:2{ [ 8 8 8 ] }"] * 3)),
        ("time: 2/2;r1/12 2*1/12 r1/12 2*1/12 1/2", "3:2{ r8 [ 8 8 ] } 3:2{ r8 [ 8 8 ] } 2"),
        ("time: 2/4;8*1/32 1/4", f"[ {'32 ' * 8}] 4"),
        ("time: 2/4;16*1/32", " ".join(["[ 32 32 32 32 ]"] * 4)),
        ("time: 3/4;24*1/32", " ".join([f"[ {'32 ' * 8}]"] * 3)),
        ("time: 3/8;3*1/8", "[ 8 8 8 ]"),
        ("time: 6/8;6*1/8", "[ 8 8 8 ] [ 8 8 8 ]"),
        ("time: 6/16;6*1/16", "[ 16 16 16 ] [ 16 16 16 ]"),
        ("time: 5/8;5*1/8", "[ 8 8 8 ] [ 8 8 ]"),
        ("time: 7/16;7*1/16", "[ 16 16 ] [ 16 16 ] [ 16 16 16 ]"),
        ("time: 2/4;6*1/12", "3:2{ [ 8 8 8 ] } 3:2{ [ 8 8 8 ] }"),
        ("time: 2/4;1/8 r1/16 1/16 1/16 r1/16 2*1/16", "[ 8 r16 16 ] 16 r16 [ 16 16 ]"),
    ],
)
def test_conventional_groups(text, expected):
    assert beamed(text) == expected


def test_only_its_own_bar_makes_a_beat_of_two_four_busy():
    eight = f"[ {'32 ' * 8}]"
    assert beamed("time: 2/4;8*1/32 1/8 1/8 = | 1/8 1/8 8*1/32") == f"{eight} [ 8 8 | 8 8 ] {eight}"


def test_beamlets_point_to_their_own_beat():
    assert stems("time: 3/8;3/16 1/16 1/8")[1] == (0, 1, 1, 1, 0)
    assert stems("time: 3/8;pin: 8 16 8.;1/8 1/16 3/16")[1] == (0, 1, 0, 1, 1)


def test_genuine_beams_mirror_the_tree():
    assert between("time: 1/4;8*1/32", beam_rules="genuine") == [3, 2, 3, 1, 3, 2, 3]
    assert between("time: 1/4;8*1/32") == [3, 3, 3, 1, 3, 3, 3]


def test_unequal_siblings_share_their_beams():
    assert between("mts: 1/16+1/24+1/24+1/24;1/16 3*1/24", beam_rules="genuine") == [2, 2, 2]
    assert between("mts: 1/16+3*(1/24);1/16 3*1/24", beam_rules="genuine") == [1, 2, 2]


def test_the_modern_rules():
    assert between("4*1/8 4*1/16 1/4", beam_rules="modern") == [1, 1, 1, 0, 2, 2, 2, 0]
    assert between("8*1/32 3/4", beam_rules="modern") == [3, 3, 3, 0, 3, 3, 3, 0]
    assert between("4*1/32 1/8 3/4", beam_rules="modern") == [3, 3, 3, 1, 0]


def test_the_neusidler_rules():
    assert between("time: 2/4;4*1/32 4*1/16 1/8", beam_rules="neusidler") == [3, 3, 3, 0, 2, 0, 2, 0]
    assert between("time: 2/4;4*1/32 4*1/16 1/8", beam_rules="2 -1 0 0, 3 1 100 100") == [3, 3, 3, 0, 2, 0, 2, 0]


@pytest.mark.parametrize(
    ("rhythm", "expected"),
    [
        ("3/16 1/16", [(0, 0, 0, 1, 0), (0, 1, 1, 0, 0)]),
        ("1/16 3/16", [(0, 0, 0, 1, 1), (0, 1, 0, 0, 0)]),
        ("1/16 1/8 1/16", [(0, 0, 0, 1, 1), (0, 1, 0, 1, 0), (0, 1, 1, 0, 0)]),
        ("1/6 1/12", [(0, 0, 0, 0, 0), (0, 0, 1, 0, 0)]),
    ],
)
def test_beams_are_carried_through_merges_and_cut_down(rhythm, expected):
    assert stems(f"time: 1/4;{rhythm}", "paper", **RAW) == expected


def test_a_beamlet_towards_the_complement():
    text = "mts: 1/8+1/16+1/8;1/8 1/16 1/8"
    assert stems(text, "paper")[1] == (0, 1, 1, 1, 0)
    assert stems(text, "paper", additional_short_towards_complement=True)[1] == (0, 1, 1, 1, 1)


@pytest.mark.parametrize(
    ("mode", "expected"),
    [("break", "r16 16 r16 16"), ("span", "r16 [ 16 r16 16 ]"), ("stemlet", "[ r16 16 r16 16 ]")],
)
def test_rests(mode, expected):
    assert beamed("time: 1/4;r1/16 1/16 r1/16 1/16", beams_at_rests=mode) == expected


def test_no_beam_is_made_of_rests_alone():
    assert (
        beamed("time: 3/8;1/4 r1/8;time: 6/8;pin: 4. r8 r8 r8;3/8 r3/8", beams_at_rests="stemlet")
        == "4 r8 | 4. r8 r8 r8"
    )


def test_table_1():
    assert local.one_of_double_beamlets(StemEnd(0, 1, 2, 1, 2), "right") == (0, 1, 0, 1, 2)
    assert local.one_of_double_beamlets(StemEnd(0, 1, 2, 1, 2), "left") == (0, 1, 2, 1, 0)
    assert local.without_redundant_beamlets(StemEnd(0, 1, 1, 2, 1)) == (0, 1, 0, 2, 1)
    assert local.without_redundant_beamlets(StemEnd(0, 2, 0, 0, 1)) == (0, 2, 0, 0, 0)
    assert local.without_redundant_beamlets(StemEnd(0, 0, 2, 1, 0)) == (0, 0, 2, 1, 0)
    assert local.with_beamlets_tucked_in(StemEnd(0, 0, 3, 1, 1)) == (0, 0, 0, 1, 2)
    assert local.with_beamlets_tucked_in(StemEnd(0, 1, 0, 0, 2)) == (0, 1, 1, 0, 0)
    assert local.flagged_if_alone(StemEnd(0, 0, 1, 0, 2)) == (2, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("rhythm", "switch", "before", "after"),
    [
        ("r1/12 1/12 r1/12", {"double_beamlets": "right"}, (0, 0, 1, 0, 1), (0, 0, 0, 0, 1)),
        ("r1/8 2*1/16", {"drop_redundant_beamlets": True}, (0, 0, 1, 2, 0), (0, 0, 0, 2, 0)),
        ("r1/16 1/16 1/8", {"tuck_outer_beamlets": True}, (0, 0, 2, 1, 0), (0, 0, 0, 1, 1)),
        ("r1/12 1/12 r1/12", {"flag_lone_stems": True}, (0, 0, 1, 0, 1), (1, 0, 0, 0, 0)),
    ],
)
def test_each_local_transformation_has_its_switch(rhythm, switch, before, after):
    text = f"time: 1/4;{rhythm}"
    assert (stems(text, **RAW)[1], stems(text, **RAW | switch)[1]) == (before, after)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/8 ' 3*1/8", "8 [ 8 8 8 ]"),
        ("2*1/16 1/8 = 4*1/16", "[ 16 16 8 16 16 16 16 ]"),
        ("3/8 1/8 = | 1/8 3/8", "4. [ 8 | 8 ] 4."),
        ("1/8 [1/8 r1/8 1/8]", "8 [ 8 r8 8 ]"),
        ("[r1/8 1/8] 1/4", "[ r8 8 ] 4"),
        ("1/8[ 1/8 1/8] 1/8", "[ 8 8 8 ] 8"),
        ("[3/16 1/8 3/16]", "[ 8. 16~ 16 8. ]"),
        ("beams: shifted 1/8;8*1/8", "8 [ 8 8 8 | 8 ] [ 8 8 8 ]"),
        ("beams: 3/8;4*1/8 4*1/8;beams: printed;4*1/8", "[ 8 8 8 ] [ 8 | 8 8 ] [ 8 8 ] | [ 8 8 8 8 ]"),
    ],
)
def test_marks_and_other_meters(text, expected):
    assert beamed(f"time: 2/4;{text}") == expected


@pytest.mark.parametrize(("text", "column"), [("1/8 = 1/4 1/8", 7), ("1/4 = 1/4", 1), ("3/8 1/8 =", 5)])
def test_a_join_that_cannot_be_drawn(text, column):
    error = error_of(f"time: 2/4;{text}")
    assert (error.line, error.column) == (2, column) and "beam" in error.problem


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("never", "[ 16 16 16 16 16 16 ]"),
        ("syllable", "16 [ 16 16 ] 16 16 16"),
        ("word", "[ 16 16 16 ] 16 [ 16 16 ]"),
        ("line", "[ 16 16 16 16 ] [ 16 16 ]"),
    ],
)
def test_lyrics_break_beams_on_request(unit, expected):
    assert beamed("time: 3/8;6*1/16;lyrics: o-ver _ there / a-gain", break_beams_at_lyrics=unit) == expected


def test_slurs_break_beams_on_request():
    text = "time: 3/8;(2*1/16) (3*1/16) 1/16"
    assert beamed(text) == "[ 16 16 16 16 16 16 ]"
    assert beamed(text, break_beams_at_slurs=True) == "[ 16 16 ] [ 16 16 16 ] 16"


def test_where_stems_turn():
    wide, narrow = (f"time: 1/4;1/16:C4!up 1/16:{pitch}!down 1/16:C4!up 1/16:{pitch}!down" for pitch in ("C6", "D4"))
    assert beamed(wide) == "[ 16 16 16 16 ]"
    assert beamed(narrow) == beamed(wide, stem_changes="break") == "16 16 16 16"
    split = [beamed(narrow, voice=voice, stem_changes="split", beams_at_rests="span") for voice in (0, 1)]
    assert split == ["[ 16 s 16 ] s", "s [ 16 s 16 ]"]


def test_feathering_changes_the_drawing_and_not_the_rhythm():
    text = "time: 2/4;feather: 0=60 1/4=120 1/2=40;8*1/16 8*1/16"
    assert [symbol.feather for symbol in symbols_of(score_of(text))][::4] == ["accel", "rit", "", ""]
    assert spelled(text) == spelled("time: 2/4;16*1/16")
    with pytest.warns(metricsplit.MetricsplitWarning, match="2:1: warning: no beam here can show the tempo curve"):
        metricsplit.notate("feather: 0=60 1=120\n4*1/4")


def test_each_mark_lands_on_its_end_of_a_tie_chain():
    text = "time: 2/4;r1/4 {D5} (1:C5!f!accent!staccato!fermata 3/4)"
    first, middle, last, next_first, next_last = (symbol.payload for symbol in symbols_of(score_of(text))[1:])
    assert (first.dynamic, first.articulations, first.slur_start, len(first.graces)) == ("f", ("accent",), True, 1)
    assert middle == type(middle)(first.pitches)
    assert (last.dynamic, last.articulations, last.slur_start) == ("", ("staccato", "fermata"), False)
    assert (next_first.slur_stop, next_last.slur_stop) == (False, True)
    assert spelled(text) == spelled("time: 2/4;r1/4 1 3/4")


def test_a_slur_that_starts_where_another_ends_waits_for_it():
    slurs = [(each.payload.slur_stop, each.payload.slur_start) for each in symbols_of(score_of("(1/2 1)( 1/2)"))]
    assert slurs == [(False, True), (False, False), (True, True), (True, False)]


def test_free_stems_follow_a_marked_one_under_their_beam():
    score = score_of("time: 2/4;1/16:C4 1/16!down 2*1/16 4*1/16")
    assert [symbol.payload.stem for symbol in symbols_of(score)] == ["down"] * 4 + [""] * 4


def test_a_slur_cannot_lead_from_one_split_voice_into_the_other():
    assert error_of("(1/8!up 1/8!down)", stem_changes="split").column == 9


@pytest.mark.parametrize(("count", "unit"), [(6, 32), (9, 32), (12, 32), (12, 16), (15, 16), (18, 16), (24, 16)])
def test_every_dotted_beat_has_its_own_beam(count, unit):
    assert beamed(f"time: {count}/{unit};{count}*1/{unit}") == " ".join([f"[ {unit} {unit} {unit} ]"] * (count // 3))


def test_a_tuplet_across_a_beat_has_its_own_beam():
    assert beamed("time: 2/4;2*1/16 5*1/20 2*1/16") == "[ 16 16 ] 5:4{ [ 16 16 16 16 16 ] } [ 16 16 ]"
