"""Humdrum, by the rhythm file that says the same. Here `;` parts the lines, and two spaces the spines."""

import pytest
from foreign import as_rhy, assert_same, assert_survives, damaged, outcome, read, said
from support import quietly

from metricsplit import MetricsplitError

SONG = """!!!COM: Anon.
!!!OTL: Gr&uuml;n
!!!OMD: Lento
**kern  **kern  **dynam  **kern  **text  **text
*staff3  *staff2  *  *staff1  *  *
*Ipiano  *Ipiano  *  *I"Voice  *  *
*clefF4  *clefG2  *  *clefGv2  *  *
*k[b-]  *k[b-]  *  *k[b-]  *  *
*d:  *d:  *  *d:  *  *
*M2/4  *M2/4  *  *M2/4  *  *
*MM60  *  *  *  *  *
4r  4r  .  (4A  sum-  win-
=1  =1  =1  =1  =1  =1
*  *^  *  *  *  *
.  8qg  .  .  .  .  .
2D 2A  4f'  2d  p <  [4B-)  -mer  -ter
.  12g  .  .  4B-]  .  .
.  12a  .  .  .  .  .
.  12b-  .  [  .  .  .
*  *v  *v  *  *  *  *
=2:|!  =2:|!  =2:|!  =2:|!  =2:|!  =2:|!
2DD;  2f; 2a;  f  2d;  day  night
==  ==  ==  ==  ==  ==
*-  *-  *-  *-  *-  *-
""".replace("  ", "\t")


def kern(lines):
    return lines.replace("  ", "\t").replace(";", "\n")


def melody(tokens):
    return kern(f"**kern;*M2/4;{tokens};*-")


@pytest.mark.parametrize(
    ("tokens", "meant"),
    [
        ("8CC#;8cc--;8.Bn;16r", "1/8:C#2 1/8:Cbb5 3/16:B3 r1/16"),
        ("0c;3%2d;3e", "2:C4 2/3:D4 1/3:E4"),
        ("c4L;4e g", "1/4:C4 1/4:E4+G4"),
        ("[2c;=;2c_;=;4c];4c", "5/4:C4 1/4"),
        ("[4c 4e;4c] 4f", "1/4:C4+E4!tie=C4 1/4:C4+F4"),
        ("8qd;(4c^;4e')", "{1/8:D4!slashed} (1/4:C4!accent 1/4:E4!staccato)"),
        ("4ryy;4cT", "r1/4!hidden 1/4:C4!trill"),
        ("*k[b-];*G:dor;*clefC3;2B", "key: G dorian;clef: alto;1/2:B3"),
        ("2c;=;*M2/2;*met(c|);1d", "time: 2/4;1/2:C4;time: cut;1:D4"),
        ("*ITrd1c2;*k[];2c", "transposition: Bb3;key: C major;1/2:C4"),
        ("*>A;2c;=;*>A1;2d;=:|!;*>A2;2e;=||;*>B;2f", "1/2:C4;ending: 1;1/2:D4 :|;ending: 2;1/2:E4 || 1/2:F4"),
        ("!!LO:REH:t=A;*MM[Largo];2c", "mark: A;tempo: Largo;1/2:C4"),
        ("!LO:TX:b:t=dolce;2c", '1/2:C4!_"dolce"'),
        ("*^;4g  2c;4a  .;*x  *x;=  =;2d  2b;*v  *v", "1/4:G4 1/4:A4 1/2:B4;voice:;1/2:C4 1/2:D4"),
        ("*^;2g  4c;*  *-;.;=;2a", "1/2:G4 1/2:A4;voice:;1/4:C4 r1/4!hidden"),
    ],
)
def test_what_the_tokens_mean(tokens, meant):
    assert_same(read(melody(tokens), "a.krn"), meant if "time:" in meant else f"time: 2/4;{meant}")


def test_words_and_pedals_among_the_dynamics():
    text = kern("**kern  **dynam;*M2/4  *;*  *ped;4c  p più e più;*  *Xped;4d  fX;*-  *-")
    assert_same(read(text, "a.krn"), 'time: 2/4;1/4:C4!ped!p!_"più e più" 1/4:D4!ped_stop!f')


def test_staves_that_share_their_dynamics_are_one_part():
    text = "**kern  **kern  **dynam  **kern;*staff3  *staff2  *staff2/3  *staff1;1C  1c  p  1g;*-  *-  *-  *-"
    assert [[voice.staff for voice in part.voices] for part in read(kern(text), "a.krn").parts] == [[0], [0, 1]]


def test_numbered_credits_are_all_kept():
    piece = read(kern("!!!COM1: One;!!!COM2: Two;!!!OTL@@DE: Lied;!!!OTL@EN: Song;") + melody("2c"), "a.krn")
    assert (piece.title, piece.credits.composer) == ("Lied", "One, Two")


@pytest.mark.parametrize(
    ("tokens", "lost"),
    [
        ("*MM60-70;2c", "unusual metronome marks"),
        ("2cyy", "the hiding of notes"),
        ("*>Trio;2c", "the names of sections"),
        ("*>[B,A];*>A;2c;=;*>B;2d", "the order of sections"),
        ("*>[A,A,B,A];*>A;2c;=:|!;*>B;2d", "the order of sections"),
    ],
)
def test_nothing_is_left_out_silently(tokens, lost):
    assert said(melody(tokens), "a.krn") == [f"not carried over: {lost}"]


def test_an_order_that_the_repeat_signs_show_is_not_lost():
    assert said(melody("*>[A,A1,A,A2];*>A;2c;=;*>A1;2d;=:|!;*>A2;2e"), "a.krn") == []


def test_a_spine_may_begin_later():
    piece = read(melody("2c;=;*+;*  **kern;2d  2g;*  *-"), "a.krn")
    assert [[event.rest for event in part.voices[0].events] for part in piece.parts] == [[True, False], [False, False]]


def test_a_note_may_last_beyond_its_bar():
    piece = read(kern("**kern  **kern;*M2/4  *M2/4;2.C  2c;=  =;.  2d;4D  .;*-  *-"), "a.krn")
    assert_same(piece, "time: 2/4;part:;1/2:C4 1/2:D4;part:;3/4:C3 1/4:D3")


def test_a_whole_score():
    piece = read(SONG, "<stdin>")
    assert (piece.title, piece.credits.composer) == ("Grün", "Anon.")
    assert [(part.name, [voice.staff for voice in part.voices]) for part in piece.parts] == [
        ("Voice", [0]),
        ("Piano", [0, 0, 1]),
    ]
    for words in (
        "pickup: 1/4",
        "tempo: Lento 1/4 = 60",
        "key: D minor",
        "sum- mer day",
        "win- ter night",
        "!p",
        "!<",
        ":|",
    ):
        assert words in as_rhy(piece)
    assert_survives(piece)


def test_a_wrong_duration_is_named_and_shifts_nothing():
    text = kern("**kern  **kern;*M2/4  *M2/4;4C  2c;=  =;2D  2d;*-  *-")
    assert said(text, "a.krn") == ["the durations before this line do not add up"]
    assert_same(quietly(read, text, "a.krn"), "time: 2/4;part:;1/2:C4 1/2:D4;part:;1/4:C3 r1/4 1/2:D3")


def test_one_warning_names_what_is_left_out():
    text = kern("**kern  **harm;*M2/4  *;{2c}  I;*-  *-;**kern;2d;*-")
    assert said(text, "a.krn") == [
        "not carried over: **harm spines, phrase marks, whatever follows the end of the first piece"
    ]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("hello", (1, 1), "not how Humdrum begins"),
        ("**text;la;*-", (None, None), r"no \*\*kern"),
        ("**kern;4c;4;*-", (3, 1), "no pitch"),
        ("**kern  **kern;4c  4cd", (2, 4), "two pitches"),
        ("**kern;4c8", (2, 1), "two durations"),
        ("**kern  **kern;4c", (2, 1), "1 tokens for 2 spines"),
        ("**kern  **kern;*  *M3;4c  4c", (2, 3), "time signature"),
        ("**kern  **kern;*x  *", (2, 1), "partner"),
        ("**kern;99999999c", (2, 1), "limit"),
        ("**kern;" + "0" * 20 + "c", (2, 1), "limit"),
        ("**kern;" + ";".join("  ".join(["*^"] * 2**n) for n in range(11)), (11, 1), "spines"),
        ("**kern" + ";." * 2_000_001, (None, None), "tokens"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_the_place_and_the_cause(text, place, words):
    with pytest.raises(MetricsplitError, match=words) as caught:
        read(kern(text), "a.krn")
    assert (caught.value.line, caught.value.column) == place


PIECES = [*"acCr0123468.#-[]_()&qQ;^v*=!%:|<> \t\né²", "", "yy", "*^", "*v", "*M3/8", "*8va", " 4e", "*>A1"]


def test_damaged_files_give_a_score_or_our_own_error():
    assert {outcome(damaged(SONG, PIECES, seed), "a.krn") for seed in range(300)} == {"score", "error"}
