"""ABC, by the rhythm file that says the same."""

import pytest
from foreign import as_rhy, assert_same, assert_survives, damaged, outcome, read, said
from support import cli, quietly

import metricsplit
from metricsplit import MetricsplitError

HEADER = "X:1\nM:2/4\nL:1/4\nK:C\n"
SONG = r"""%abc-2.1
X:7
T:Caf\'e
T:A song
C:Anon.
M:3/4
L:1/8
Q:"Lento" 1/4=60
%%score [(S A)] {R L}
V:S name="Choir" snm=Ch.
V:R name="Piano"
V:L clef=bass
K:Dm
[V:S] |: !p!(A>B) ^c2 {/e}d2- |[1 d2 (3cBA HG2 :|[2 d6 |]
w: sum-mer_ days | * are here a-gain
w: win-ter_ nights
[V:A] |: F2 E2 F2 |[1 x2 z2 E2 :|[2 F6 |]
[V:R] |: "Dm"[DF]2 !<(![EG]2 !<)!.[FA]2 |[1 B4 "^rit."TA2 & D6 :|[2 [K:D] [F-A]3[FB]3 |]
[V:L] |: D,6 |[1 Z :|[2 [K:D] D,,6 |]
"""
BOOK = "L:1/2\n\nOld dances, by and for me.\n\nX:3\nM:2/2\nK:C\nCD|\n\nA fine old dance.\n\nX:012\nM:2/2\nK:G\nEF|\n"


@pytest.mark.parametrize(
    ("music", "meant"),
    [
        ("C,/c'/ c//c/4z/|C3/2 C/2", "1/8:C3 1/8:C6 1/16:C5 1/16 r1/8 3/8:C4 1/8"),
        ("^F f|F _B/=B/|^^C __D", "1/4:F#4 1/4:F#5 1/4:F4 1/8:Bb4 1/8:B4 1/4:C##4 1/4:Dbb4"),
        ("%%propagate-accidentals octave\n^F/f/ F", "1/8:F#4 1/8:F5 1/4:F#4"),
        ("%%MIDI nobarlines\n^F F ^F F", "1/4:F#4 1/4:F4 1/4:F#4 1/4:F4"),
        ("{/^g}a/G/ g", "{G#5!slashed} 1/8:A5 1/8:G4 1/4:G#5"),
        ("K:Dmix=c middle=B\ncf", "key: D mixolydian;1/4:C5 1/4:F#5"),
        ("K:G middle=B\ncf", "key: G major;1/4:C5 1/4:F#5"),
        ("C ^F-|F F", "1/4:C4 1/2:F#4 1/4:F4"),
        ("C ^F|-F F", "1/4:C4 1/2:F#4 1/4:F4"),
        ("^/C _3/2E", "1/4:Ct4 1/4:Edb4"),
        ("C>>D|C<.D|z>D|[CE]>-[CE]", "7/16:C4 1/16:D4 1/8:C4 3/8:D4!staccato r3/8 1/8:D4 1/2:C4+E4"),
        ("C{/E}>D", "3/8:C4 {E4!slashed} 1/8:D4"),
        ("(3CzE|(3:2:2C2E|(5C/C/C/C/C/ C|(3C>DE", "1/6:C4 r1/6 1/6:E4 1/3:C4 1/6:E4 5*1/20:C4 1/4 1/4 1/12:D4 1/6:E4"),
        ("[M:6/8][L:1/8](2CD (5CCCCC", "time: 6/8;3/16:C4 3/16:D4 5*3/40:C4"),
        ("[C/E/]2 +DF+", "1/4:C4+E4 1/4:D4+F4"),
        ("[Cz][zD/]", "1/4:C4 1/8:D4 r1/8"),
        ("[C-E][CF]", "1/4:C4+E4!tie=C4 1/4:C4+F4"),
        ("c d & E2|e2", "1/4:C5 1/4:D5 1/2:E5;voice:;1/2:E4"),
        ("(C (D)|E) z", "1/4:C4!slur 1/4:D4!slur_stop!slur 1/4:E4!slur_stop r1/4"),
        ("+f+uC !fermata!z", "1/4:C4!f!upbow r1/4!fermata"),
        ("U:W=!tenuto!\nWC ~D", "1/4:C4!tenuto 1/4:D4!turn"),
        ('"Am7/G"C "Fine""_dolce"D', '1/4:C4!chord=Am7/G 1/4:D4!"Fine"!_"dolce"'),
        ("|:C2::D2:|E2||F2|]", "|: 1/2:C4 :|: 1/2:D4 :| 1/2:E4 || 1/2:F4"),
        ("C2|1,2D2:|3E2||", "1/2:C4;ending: 1, 2;1/2:D4 :|;ending: 3;1/2:E4 ||"),
        ("C\\\n%a comment\n`D $ y!", "1/4:C4 1/4:D4"),
        ("C2|\n\nD2|", "1/2:C4 1/2:D4"),
        ("C2|\n\nD1\nE|", "1/2:C4 1/4:D4 1/4:E4"),
        ("G2,|c/'c,/' z", "1/2:G3 1/8:C6 1/8:C5 r1/4"),
        ("^~G _(E|E) G", "1/4:G#4!turn (1/4:Eb4 1/4:E4) 1/4:G4"),
        ("C2|1. D2:|2.E2||", "1/2:C4;ending: 1;1/2:D4 :|;ending: 2;1/2:E4!staccato ||"),
        ("“Am”C “_dolce”D", '1/4:C4!chord=Am 1/4:D4!_"dolce"'),
        ("[]D.C|", "1/4:D4 1/4:C4!staccato"),
        ("K:Ami\nC2", "key: A minor;1/2:C4"),
        ("K:EB\nE2", "key: Eb major;1/2:Eb4"),
        ("K:clef = bass\nC2", "clef: bass;1/2:C4"),
        ("CDEF2G", "1/4:C4 1/4:D4 1/4:E4 1/2:F4 1/4:G4"),
        ("P:A\nQ:3/8=40\nC2", "mark: A;tempo: 3/8 = 40;1/2:C4"),
        ("K:F#Dor\nD2", "key: F# dorian;1/2:D#4"),
        ("K:Bb minor bass\nG,2", "key: Bb minor;clef: bass;1/2:Gb3"),
        ("K:Hp\nf2", "key: A mixolydian;1/2:F#5"),
        ("K:G clef=treble-8\nf2", "key: G major;clef: treble_8;1/2:F#4"),
        ("K:C bass middle=d\nd2", "clef: bass;1/2:D3"),
        ("K:C octave=-1\nc2", "1/2:C4"),
        ("K:D transpose=-2\nf2", "transposition: Bb3;key: C major;1/2:E5"),
        ("M:(2+3)/8\nC5/2", "time: 2+3/8;5/8:C4"),
        ("M:C|\nC4", "time: cut;1:C4"),
        ("CD|\nEF|\nw:a b", '1/4:C4 1/4:D4 1/4:E4 1/4:F4;lyrics: "" "" a b'),
        ("CD|\nEF|\nw:a b-c\n+:d", "1/4:C4 1/4:D4 1/4:E4 1/4:F4;lyrics: a b-c d"),
        ('CD|zE|\nw:\\"u~a | c\nw:d_ e', '1/4:C4 1/4:D4 r1/4 1/4:E4;lyrics: "ü a" "" c;verse:;lyrics: d _ e'),
    ],
)
def test_what_the_signs_mean(music, meant):
    assert_same(read(HEADER + music, "a.abc"), meant if "time:" in meant else f"time: 2/4;{meant}")


@pytest.mark.parametrize("words", ["D.C.", "D.S.", "Fine", "Da Capo", "D.C. al Fine", "D.S. al Coda"])
def test_a_jump_without_its_quotes_is_not_played_as_notes(words):
    assert read(f"{HEADER}C2:| {words}\nD2|", "a.abc") == read(f'{HEADER}C2:| "^{words}"\nD2|', "a.abc")


def test_the_unit_length_follows_the_meter_of_the_header():
    assert_same(read("X:1\nM:2/4\nK:C\nC8|[M:3/4]C12", "a.abc"), "time: 2/4;1/2:C4;time: 3/4;3/4:C4")
    assert_same(read("X:1\nM:3/4\nK:C\nC6", "a.abc"), "time: 3/4;3/4:C4")


def test_a_damaged_line_of_the_header_is_no_music():
    assert_same(quietly(read, "X:1\nM:2/4\nI (2) :| (3) ||\nK:C\nC4D4|", "a.abc"), "time: 2/4;1/4:C4 1/4:D4")


def test_a_whole_score():
    piece = read(SONG, "<stdin>")
    assert (piece.title, piece.credits.subtitle, piece.credits.composer) == ("Café", "A song", "Anon.")
    assert [(part.name, [voice.staff for voice in part.voices]) for part in piece.parts] == [
        ("Choir", [0, 0]),
        ("Piano", [0, 0, 1]),
    ]
    assert "tempo: Lento 1/4 = 60" in as_rhy(piece)
    assert_survives(piece)


def test_a_tune_is_picked_by_its_number(tmp_path):
    path = tmp_path / "book.abc"
    path.write_text(BOOK)
    assert_same(metricsplit.load(path, tune=12), "time: 2/2;key: G major;1/2:E4 1/2:F#4")
    assert_same(quietly(metricsplit.load, path), "time: 2/2;1/2:C4 1/2:D4")
    assert said(BOOK, "<stdin>") == ["not carried over: tunes after the first (pick one with --tune)"]
    assert "F#4" in cli("convert", path, "--tune", "12", "--to", "rhy").stdout
    with pytest.raises(MetricsplitError, match=r"no tune 1\n.*3, 12"):
        metricsplit.load(path, tune=1)
    with pytest.raises(MetricsplitError, match="only an ABC file"):
        read("1/4", "a.rhy", tune="1")


@pytest.mark.parametrize(
    ("music", "lost"),
    [
        (
            "N:a remark\n!snap!C D-|E2",
            "remarks on the tune and its source, the decoration 'snap', ties that lead to no note",
        ),
        ("C2|\nA fine old dance.", "prose inside the tune"),
        ("C D 2", "characters that mean nothing there (from line 5, column 5)"),
        ('C2|"', "characters that mean nothing there (from line 5, column 4)"),
        ("F#G", "characters that mean nothing there (from line 5, column 2)"),
        ("C2|\n\ndB", "notes after the empty line that ends the tune"),
        ("C2|\n\nd2\n\nA fine old dance.", "notes after the empty line that ends the tune"),
        ("C2\nw:too many", "syllables beyond the notes of their line"),
        ("K:D exp _b\nC2", "unusual key signatures"),
        ('C2|["Coda"D2|]', "the brackets of endings that have a name"),
        ("(iCD) \\\n|E2|", "the decoration 'i'"),
        ("C2{de}", "grace notes that lead to no note"),
        ("C2|\n\nT:Another\nK:G\nD2|", "tunes with no X: line"),
    ],
)
def test_one_warning_names_what_is_left_out(music, lost):
    assert said(HEADER + music, "a.abc") == [f"not carried over: {lost}"]


def test_a_bar_that_does_not_add_up_shifts_no_other_voice():
    tune = HEADER + "V:1\nC2|D|E2|\nV:2\nC2|D2|E2|"
    assert said(tune, "a.abc") == ["bar 2 does not add up"]
    assert [
        sum(each.duration for each in part.voices[0].events[:-1]) for part in quietly(read, tune, "a.abc").parts
    ] == [1, 1]


@pytest.mark.parametrize(
    ("music", "place", "words"),
    [
        ("C [CE|", (5, 6), "chord"),
        ("C {de|", (5, 6), "Grace notes"),
        ('C "G D', (5, 3), "Close each"),
        ("C D0", (5, 3), "zero"),
        ("C|>D", (5, 3), "no note before it"),
        ("C (&D|E&)", (5, 3), "overlay"),
        ("C c''''''", (5, 3), "out of range"),
        ("K:H\nC", (5, 3), "not a key"),
        ("K:Es\nC", (5, 3), "not a key"),
        ("C [M:waltz]", (5, 3), "not a meter"),
        ("L:eighth\nC", (5, 3), "unit length"),
        ("C999999999", (5, 1), "limit"),
        ("(3" * 40, (5, 65), "nesting"),
        ("C" + "&C" * 20, (5, 32), "voices"),
        ("." * 200, (5, 101), "marks on a note"),
        ("C" * 2_000_001, (5, 1), "characters in an ABC tune"),
        ("L:999\nC999|", (None, None), "bars in a piece"),
        ("", (None, None), "no notes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_the_place_and_the_cause(music, place, words):
    with pytest.raises(MetricsplitError, match=words) as caught:
        read(HEADER + music, "a.abc")
    assert (caught.value.line, caught.value.column) == place


PIECES = [
    *"ABcdzxZ0123789/,'^_=-<>()[]{}|:&!+\"%\\ \n.~Hé²",
    "",
    "(3",
    "[K:Ab]",
    "[M:5/8]",
    "[V:L]",
    "\nw:",
    "[2",
    "[|]",
    "^~",
    "Fine",
    "“",
]


def test_damaged_tunes_give_a_score_or_our_own_error():
    assert {outcome(damaged(SONG, PIECES, seed), "a.abc") for seed in range(150)} == {"score", "error"}
