from fractions import Fraction

import pytest
from support import error_of, quietly, score_of, spelled, symbols_of

import metricsplit
from metricsplit.text.numbers import intended


@pytest.mark.parametrize(
    "text",
    [
        "1/4 r1/4 3*1/12 1/4",
        "0.25, -0.25, 0.0833,\t1/12 1/12,1/4   # a comment",
        "unit: 1/4;1 R1 3*1/3 1",
        "METRE: 4/4;1/8~ 1/8 r1/8 r1/8 3 * 1/12 1/4 |",
        "onsets: 0 1/4 1/2 7/12 2/3 3/4 1;flags: s p s s s s",
        "onsets: 0 1/4 1/2;flags: sp;onsets: 1/2 7/12 2/3;onsets: 0 1/12 1/3",
        "durations: 1/4 1/4;durations: 3*1/12 1/4;flags: s p s s s s",
        "\u00bc\u00a0\u2212\u00bc 3\u00d71\u204412 \u00bc",
    ],
)
def test_many_ways_to_write_one_rhythm(text):
    assert spelled(text) == "4 r4 3:2{ 8 8 8 } 4"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time: 6/8 3/4;12*1/8 3/4", "8 8 8 8 8 8 | 8 8 8 8 8 8 | 2."),
        ("time: 7/8 as 3+2+2;3/8 1/2", "4. 2"),
        ("time: 3/8+2/4;3/8 1/2", "4. 2"),
        ("time: 5/12;1/4 1/6", "4 3:2{ 4 }"),
        ("time: 3/4;pickup: 1/8;1/8 | 1/2~ 1/4~ | 1/4", "8 | 2.~ | 4 r4 r4"),
        ("set: pad_last_bar=false;1 1/4", "1 | 4"),
        ("onsets: 1/2 1", "r2 2"),
        ("style: strict;1/4 1/2 1/4", "4 4~ 4 4"),
        ("time: 2/4;part: A;1/2;part: B;voice:;1/4;voice:;1", "A: 2 | R\nB, voice 1: 4 r4 | R\nB, voice 2: 2~ | 2"),
    ],
)
def test_bars_parts_and_voices(text, expected):
    assert spelled(text) == expected


def test_the_caller_overrides_the_files_style():
    text = "style: strict;set: max_dots_negative=0;1/4 1/2 1/4 | 1/4 3/4"
    assert spelled(text, "engraver") == "4 2 4 | 4 4~ 2"
    assert spelled(text, max_dots_negative=1) == "4 4~ 4 4 | 4 2."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/4:c#4 1/4 1/4:61 1/4:C4+e4+Gb4", "C#4 C#4 C#4 C4+E4+Gb4"),
        ("key: Ab major;1/2:61 1/2:bb3", "Db4 Bb3"),
        ("1/4 r1/4 1/4 1/4;pitches: C4, D4", "C4 - D4 C4"),
        ("1/2 1/2:A4", "A4 A4"),
    ],
)
def test_pitches(text, expected):
    chords = ["+".join(map(str, symbol.payload.pitches)) or "-" for symbol in symbols_of(score_of(text))]
    assert chords == expected.split()


def test_text_keeps_its_commas_and_hashes():
    score = score_of('title: No. 3, in C# # really;part: " Horn \\"F\\"";1')
    assert (score.title, score.staves[0].name, score.staves[0].pitched) == ("No. 3, in C# # really", ' Horn "F"', False)


@pytest.mark.parametrize(
    ("decimal", "fraction"),
    [
        ("0.375", "3/8"),
        ("0.3", "3/10"),
        ("0.025", "1/40"),
        ("0.333", "1/3"),
        ("0.33333333333333337", "1/3"),
        ("0.30000000000000004", "3/10"),
        ("0.1429", "1/7"),
        ("0.058823529412", "1/17"),
        ("6.25e-2", "1/16"),
    ],
)
def test_decimals(decimal, fraction):
    assert intended(decimal) == Fraction(fraction)


def test_one_line_reports_the_decimals_that_were_rounded():
    with pytest.warns(metricsplit.MetricsplitWarning) as caught:
        metricsplit.notate("0.5 0.1667 0.333")
    assert [str(each.message) for each in caught] == ["<rhythm>:1:5: warning: read 0.1667 as 1/6, 0.333 as 1/3"]


@pytest.mark.parametrize(
    ("text", "position", "problem"),
    [
        ("1/4 ?", "1:5", "unexpected '?'"),
        ("1/4 1/4/4", "1:5", "unexpected '1/4/4'"),
        ("1/4 0", "1:5", "takes no time"),
        ("1/0", "1:1", "divides by zero"),
        ("1,5", "1:1", "ambiguous"),
        ("1/4 12,5", "1:5", "ambiguous"),
        ("onsets: 0 0,5", "1:11", "ambiguous"),
        ("0.123457", "1:1", "not close to any simple fraction"),
        ("1/4:H4", "1:1", "not a pitch"),
        ("1/4:200", "1:1", "out of range"),
        ("r1/4:C4", "1:1", "rest cannot have a pitch"),
        ("1/4:C4~ 1/4:D4", "1:7", "different pitches"),
        ("2*1/4~ 1/4", "1:6", "repetition"),
        ("1/4~ 2*1/4", "1:4", "repetition"),
        ("1/4~ r1/4", "1:4", "note and a rest"),
        ("1/4~", "1:4", "leads nowhere"),
        ("(1/4 1/4", "1:1", "never ends"),
        ("1/4 1/4)", "1:8", "no slur is open"),
        ("1!p!f", "1:4", "already has '!p'"),
        ("1!up!down", "1:5", "already has '!up'"),
        ("1/4!stacato", "1:4", "unknown mark"),
        ("1 | 3/4 |", "1:9", "bar 2 is under by 1/4"),
        ("1 | 5/4 |", "1:9", "bar 2 is over by 1/4"),
        ("1/2;time: 3/4;1/2", "2:1", "inside bar 1"),
        ("time: 3/0", "1:7", "cannot have a 0"),
        ("time: 7/8 as 3+3", "1:7", "do not make up"),
        ("time: three", "1:7", "unexpected 'three'"),
        ("time: 3/4;mts: 2*1/4", "2:6", "the tree lasts 1/2"),
        ("time: 2/4;pickup: 3/4;1", "2:9", "longer than a bar"),
        ("1/2;pickup: 1/4;1", "2:9", "inside bar 1"),
        ("1;voice:;time: 3/4;1", "3:1", "already has 4/4"),
        ("onsets: 0 1/2 1/4 1", "1:15", "does not come after 1/2"),
        ("onsets: 0 1/2 1;flags: s", "2:8", "1 flags for 2 events"),
        ("1;flags: x", "2:8", "not a flag"),
        ("1/2 1/2;lyrics: one two three", "2:17", "more syllables than the 2 notes"),
        ("tilte: x", "1:1", "unknown directive"),
        ("clef: viola", "1:7", "unknown clef"),
        ("key: G# major", "1:6", "more than seven"),
        ("tempo: 0", "1:8", "more than zero"),
        ("style: strikt", "1:8", "unknown style"),
        ("set: hemiolas=false hemiola=true", "1:21", "unknown style parameter"),
        ("set: max_dots_positive=many", "1:6", "not a value"),
        ("# nothing", "1:1", "no rhythm"),
    ],
)
def test_errors_have_a_position_and_a_remedy(text, position, problem):
    error = error_of(text)
    assert problem in error.problem and error.remedy
    assert f"{error.line}:{error.column}" == position


def test_a_message_shows_the_line_and_a_caret():
    assert (
        str(error_of("1;tilte: x"))
        == "<rhythm>:2:1: unknown directive 'tilte'\n  tilte: x\n  ^\n  Did you mean 'title'?"
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding, line_end):
    path = tmp_path / "-\u00e9tude 1.rhy"
    path.write_bytes(
        "title: \u00c9tude \u00bd\ntime: \u00be\n\u00bc\u00a0\u2013\u00bc 1\u00bc\n".replace("\n", line_end).encode(
            encoding
        )
    )
    assert metricsplit.notate(quietly(metricsplit.load, path)) == score_of(
        "title: \u00c9tude \u00bd;time: 3/4;1/4 r1/4 5/4"
    )


def test_a_code_page_is_never_guessed_silently(tmp_path):
    path = tmp_path / "a.rhy"
    path.write_bytes("title: Dvo\u0159\u00e1k\n1".encode("cp1250"))
    assert metricsplit.load(path, encoding="cp1250").title == "Dvo\u0159\u00e1k"
    with pytest.warns(metricsplit.MetricsplitWarning, match="Windows-1252"):
        metricsplit.load(path)


def test_a_further_voice_is_not_drawn_where_it_is_silent():
    pickup, whole = score_of("pickup: 1/4;1/4 1;voice:;r1/4 1").staves[0].bars
    assert (pickup.voices[1][0].hidden, pickup.stems, whole.stems) == (True, ("", ""), ("up", "down"))


def test_a_marked_rest_keeps_its_place():
    score = score_of("pin: 4 r4 r4 r4;1/4 r1/4!fermata r1/4 r1/4!p;r1/2!fermata r1/2!fermata")
    marks = [(each.payload.dynamic, *each.payload.articulations) for each in symbols_of(score)]
    assert marks == [("",), ("", "fermata"), ("",), ("p",), ("", "fermata"), ("", "fermata")]
    assert metricsplit.notate(metricsplit.export(score, "rhy")) == score


def test_of_two_tempos_at_once_the_higher_staffs_holds():
    with pytest.warns(metricsplit.MetricsplitWarning, match="5:8: warning: this tempo is left out"):
        score = metricsplit.notate("part: A\ntempo: 60\n1\npart: B\ntempo: 120\n1")
    assert [len(staff.bars[0].changes) for staff in score.staves] == [1, 0]
