"""Whole scores in real LilyPond: each mark becomes the right object at the right time, without a word of warning."""

import random
import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import lilypond
import pytest
from support import score_of

import metricsplit
from metricsplit.music.marks import KINDS, Goes
from metricsplit.score import timed

PROGRAMS = {"pypi": str(lilypond.executable())}
if shutil.which("lilypond"):
    PROGRAMS["system"] = shutil.which("lilypond")
LISTENER = Path(__file__).with_name("drawn.ily")
HOSTILE = r"a\" \\ #(exit 3) $x %{ ~ } \\bold"
PLAIN = r'a" \ #(exit 3) $x %{ ~ } \bold'
SCRIPTS = ["accent", "marcato", "tenuto", "staccato", "staccatissimo", "fermata", "trill", "mordent", "prall", "turn"]
SCRIPTS += ["reverseturn", "upbow", "downbow", "open", "stopped"]

# A rhythm file, and for some kinds of object all that there must be: "time what", or just the time.
CASES = {
    "scripts": (
        " ".join(f"1:C5!{name}" for name in [*SCRIPTS, "harmonic"]),
        {"Script": [f"{time} {name}" for time, name in enumerate([*SCRIPTS, "flageolet"])]},
    ),
    "on notes": (
        "1/4:C5+E5!arpeggio 1/4:C5!arpeggio!gliss!finger=3 1/4:G5!breath 1/8!roll 1/8!roll=1!caesura 1:C5!roll!gliss",
        {
            "Arpeggio": ["0", "1/4"],
            "Glissando": ["1/4"],
            "BreathingSign": ["3/4", "1"],
            "StemTremolo": ["3/4 2", "7/8 1", "1 3"],
            "BendAfter": ["1"],
        },
    ),
    "heads": (
        "1/4:B4!x 1/4:B4+D5!diamond=D5 1/4:B4!slash!ghost 1/8:B4!triangle 1/8:B4!circlex",
        {
            "NoteHead": [
                *("0 0 cross", "1/4 0 default", "1/4 2 harmonic-mixed"),
                *("1/2 0 slash", "3/4 0 triangle", "7/8 0 xcircle"),
            ],
            "Parentheses": ["1/2"],
        },
    ),
    "kit": ("instrument: drums;1/2:bd+hh 1/2:sn", {"NoteHead": ["0 -3 default", "0 5 cross", "1/2 1 default"]}),
    "percussion clef": ("clef: percussion;1/2:B4;clef: bass;1/2:D3", {"NoteHead": ["0 0 default", "1/2 0 default"]}),
    "quarter tones": (
        "1/4:Ct4 1/4:Ed4 1/4:F#t4 1/4:Bdb4",
        {"Accidental": ["0 1/4", "1/4 -1/4", "1/2 3/4", "3/4 -3/4"]},
    ),
    "held notes": (
        '1/2:C5!p!<~ 1/4!f!>~ 1/4!"pizz."!_"dolce" | 1!8va!/8 @!pp @!"Fine"',
        {
            "DynamicText": ["0 p", "1/2 f", "127/64 pp"],
            "Hairpin": ["0", "1/2"],
            "TextScript": ["3/4 pizz.", "3/4 dolce"],
            "TextMark": ["2"],
            "NoteHead": ["0 1 default", "1 -6 default"],
        },
    ),
    "piano": (
        "1/8:C4!p!< 1/8:G3!staff=2 3/4:E4+G4!tie=G4 1:D4+G4!f;staff:;1:C2!p!ped 1!ped @!/ped",
        {
            "DynamicText": ["0 p", "1 f"],
            "PianoPedalBracket": ["0", "1"],
            "Tie": ["1/4"],
            "SystemStartBrace": ["0"],
        },
    ),
    "voices": ("1/2:C5!p 1/2!f;voice:;1/2:C4!p 1/2!mf", {"DynamicText": ["0 p", "1/2 mf"], "TextScript": ["1/2 f"]}),
    "slurs": ("1/4:C5!slur 1/4:D5!slur=2 1/4:E5!slur_stop 1/4:F5!slur_stop=2 {(G5} 1:F5)", {"Slur": ["0", "1/4", "1"]}),
    "chords": (
        '1/2:C5!chord=Dm7/A~ 1/2!chord=G7 | {D5} 1!chord="N.C."',
        {"ChordName": ["0 Dm7/A", "1/2 G7", "1 N.C."]},
    ),
    "form": (
        "time: 3/4;pickup: 1/4;part: A;1/4:C5 |: 3/4 1/2 :|: 1/4;ending: 1, 2;3/4 :|x3;ending: 3;3/4 ||;mark: B;"
        "3/4!segno;bar: 1;1!coda;bar: 1/4;1/4 3/4;part: B;r4;bar: 1;r1;bar: 1/4;r1/4 r3/4",
        {
            "Number": ["0 1", "1/4 1", "1 2", "3/2 2", "7/4 3", "5/2 4", "13/4 5", "4 6", "5 7", "21/4 8"],
            "VoltaBracket": ["7/4 1., 2.", "5/2 3."],
            "RehearsalMark": ["13/4"],
            "TextMark": ["5/2"],
            "SegnoMark": ["13/4"],
            "CodaMark": ["4"],
        },
    ),
    "bar lines": (
        "1 |: 1 :|: 1/2 :| 1/2 || 1 :|",
        {"BarLine": ["1 .|:-|", "2 :..:", "5/2 :|.", "3 ||", "4 :|."]},
    ),
    "signatures": (
        "time: C;1;time: 4/4;1;time: cut;1",
        {"TimeSignature": ["0 C", "1 numbered", "2 C"]},
    ),
    "tempos": (
        "tempo: Allegro 1/4 = 120;1;tempo: 1/4 = 100 !hidden;1/2~;tempo: Lento;1/2;tempo: 72.5;1",
        {"MetronomeMark": ["0", "3/2", "2"]},
    ),
    "verses": (
        "1/4:C5+E5!tie=E5 1/4:D5+E5 3/4:C5 3/4;lyrics: a b c d;verse:;lyrics: e _ f g",
        {"LyricText": ["0 a", "0 e", "1/4 b", "1/2 c", "1/2 f", "5/4 d", "5/4 g"]},
    ),
    "split stems": (
        "set: stem_changes=split;1/8:C4!up 1/8:A5!down 1/4:C4!up 1/2:A5!down;lyrics: a b c d",
        {"LyricText": ["0 a", "1/8 b", "1/4 c", "1/2 d"], "VerticalAxisGroup": ["0", "0"]},
    ),
    "multi-bar rests": (
        'set: multi_bar_rests=true proportional_spacing=true;1:C5 r3!chord=C!"tacet" || r2 1',
        {"MultiMeasureRest": ["1", "4"], "Number": ["0 1", "6 7"], "ChordName": ["1 C"]},
    ),
    "text": (
        f'composer: "{HOSTILE}";group: "{HOSTILE}";part: x;short: "{HOSTILE}";tempo: "{HOSTILE}";mark: "{HOSTILE}";'
        f'1:C5!"{HOSTILE}"!chord="{HOSTILE}"!finger="{HOSTILE}"',
        {"TextScript": [f"0 {PLAIN}"], "ChordName": [f"0 {PLAIN}"], "RehearsalMark": ["0"]},
    ),
    "three voices": ("r1/2 1/2:C5;voice:;r1/2!hidden 1/2:C4;voice:;r1/2 1/2:G4", {"Rest": ["0", "0"]}),
    "short hairpins": ("time: 1/8;1/8:C5!ffff!< 1/8!pppp!> 1/8!!;staff:;3*1/8:C3", {"Hairpin": ["0", "1/8"]}),
    "knees": ("1/8:C4!staff=2 1/8:E4 3/4:G4;staff:;r1", {"Beam": ["0"]}),
    "signs in text": ('1:C5!"\ueca5 = 60"', {"TextScript": ["0 \u2669 = 60"]}),
    "polymeter": (
        "part: A;time: 3/4;3/4:C5!p!chord=C 3/4!ped!f @!/ped;staff:;3/2:C3;part: B;time: 2/4;3*1/2",
        {"DynamicText": ["0 p", "3/4 f"]},
    ),
}


def drawn(program, sources, folder):
    """By file and kind of object, its time and what it shows."""
    for name, source in sources.items():
        (folder / f"{name}.ly").write_text(source, encoding="utf-8")
    options = ["--loglevel=WARN", "-dno-print-pages", f"-dinclude-settings={LISTENER}"]
    command = [program, *options, *(f"{name}.ly" for name in sources)]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=500)
    assert (done.returncode, done.stderr.strip()) == (0, "")
    objects = defaultdict(list)
    for name, kind, time, shown in (line.split("\t") for line in done.stdout.splitlines()):
        if kind != "LyricText" or shown.strip():
            objects[name, kind].append(f"{time} {shown}".strip())
    return objects


@pytest.fixture(scope="module", params=PROGRAMS.values(), ids=PROGRAMS)
def pages(request, tmp_path_factory):
    sources = {name: metricsplit.export(score_of(text), "ly") for name, (text, _) in CASES.items()}
    return drawn(request.param, sources, tmp_path_factory.mktemp("pages"))


@pytest.mark.parametrize("name", CASES)
def test_what_lilypond_draws(name, pages):
    for kind, wanted in CASES[name][1].items():
        found = pages[name, kind]
        if " " not in wanted[0]:
            found = [each.split()[0] for each in found]
        assert sorted(found) == sorted(wanted), kind


def test_every_kind_of_mark_changes_the_source():
    """A new kind must not be dropped in silence."""
    seen = set()
    for text, _ in [*CASES.values(), ("1:C7!15ma 1:C2!15mb 1:C3!8vb!/8 r1!hidden |. 1", None)]:
        for bar in (bar for staff in score_of(text).staves for bar in staff.bars):
            seen.update(direction.mark.kind for direction in bar.directions)
    assert {name for name, kind in KINDS.items() if kind.goes is Goes.IN_TIME} <= seen
    plain = metricsplit.export(score_of("1/2:C5 1/2"), "ly")
    for name in KINDS.keys() - seen - {"slur", "slur_stop", "hidden"}:
        word = {"finger": "finger=1"}.get(name, name)
        assert metricsplit.export(score_of(f"1/2:C5!{word} 1/2"), "ly") != plain, name


def random_whole_score(rng):
    """A piano and a singer, with marks of every family."""
    on_notes = [*SCRIPTS, "arpeggio", "gliss", "roll", "x", "ghost", "breath", "finger=2", "sfz", '"a"', '_"b"']

    def voice(pitches, extras):
        words = []
        for _ in range(8):
            for length in rng.choice([["1/2"], ["3/8", "1/8"], ["1/6"] * 3, ["1/4", "1/8", "1/8"]]):
                note = f"{length}:{rng.choice(pitches)}" + "".join(rng.sample([*extras, *[""] * 8], 1))
                note += "".join(f"!{mark}" for mark in rng.sample(on_notes, rng.choice([0, 0, 0, 1, 2])))
                words.append(rng.choice([note] * 8 + [f"{{{pitches[0]}}} {note}", f"r{length}"]))
        return words

    singer = voice(["C5", "Et5", "G4"], ["!chord=Bb7"])
    for sign in ("|:", ":|", ";mark: A;", ";tempo: Vivo 1/4 = 99;"):
        singer.insert(rng.randrange(len(singer)), sign)
    upper = voice(["C4+E4", "G4", "F#4"], ["!staff=2"])
    lower = voice(["C3", "G2+D3"], ["!ped"])
    return (
        f"part: Voice;1/2:C5!<~ 1/2!mp {' '.join(singer)};lyrics: a-b c;part: Piano;1:C5!>!! {' '.join(upper)} ;"
        f"voice:;r1 {' '.join(voice(['A3', 'B3'], ['!up']))};staff:;1:C3!ped {' '.join(lower)} @!/ped"
    )


def test_random_whole_scores_keep_every_note_and_draw_no_warning(tmp_path):
    rng = random.Random(1)
    scores = {str(index): score_of(random_whole_score(rng)) for index in range(6)}
    objects = drawn(PROGRAMS["pypi"], {name: metricsplit.export(each, "ly") for name, each in scores.items()}, tmp_path)
    for name, score in scores.items():
        assert sorted(each.split()[0] for each in objects[name, "NoteHead"]) == sorted(map(str, head_times(score)))


def head_times(score):
    for staff in score.staves:
        for voice in range(len(staff.bars[0].voices)):
            now = 0
            for symbol, length in (each for bar in staff.bars for each in timed(bar.voices[voice])):
                for note in (symbol, *getattr(symbol, "graces", ())):
                    yield from [now] * len(note.payload.pitches)
                now += length


MASTER = r"""
\version "2.24.0"
\language "english"
beams = { fs'8 8 8 8 }
\include "first.ily"
firstFlute = \fluteNotes
\score { \allParts \layout { \scoreLayout } }
\include "second.ily"
\score { \allParts \layout { \scoreLayout } }
\include "first.ily"
\score { \new Staff \transpose c d \firstFlute }
\score { \new Staff \beams }
"""


@pytest.mark.parametrize("program", PROGRAMS.values(), ids=PROGRAMS)
def test_a_master_file_includes_two_pieces(program, tmp_path):
    metricsplit.save(score_of("part: Flute;time: 1+2/8;1/8:F#4 ' 1/8 ' 1/8"), tmp_path / "first.ily")
    second = "part: Flute;time: 3/4;3/4:Bb4;lyrics: la;part: Drum;time: 3/8;2*3/8"
    metricsplit.save(score_of(second), tmp_path / "second.ily")
    objects = drawn(program, {"master": MASTER}, tmp_path)
    assert objects["master", "Accidental"] == ["0 1/2", "0 -1/2", "0 1/2", "0 1/2"]
    assert objects["master", "LyricText"] == ["0 la"]
    assert len(objects["master", "Beam"]) == 1  # the master's own


def test_variables_are_named_after_their_parts():
    text = (
        "part: Violin 1;1;part: Fl\u00fbte II;1;part: Violin 1;1;lyrics: a;part: Piano;1:C5;staff:;1:C3;part: \u7bb6;1"
    )
    names = re.findall(r"(?m)^(\w+(?:Notes|Lyrics)) =", metricsplit.export(score_of(text), "ily"))
    assert names == [
        *("violinOneNotes", "fluteIINotes", "violinOneTwoNotes", "violinOneTwoLyrics"),
        *("pianoUpperNotes", "pianoLowerNotes", "partFiveNotes"),
    ]


# The names that LilyPond 2.26 has in place of those of 2.24, and its version. It takes numbers for lengths.
AS_2_26 = """
timeAbbrev = #compoundMeter
enablePerStaffTiming = #enablePolymeter
compoundMeter = ##f
enablePolymeter = ##f
"""
LATER_VERSION = "#(define (ly:version? compare version) (compare 1 0))\n"
CHECK_LENGTH = '#(if (not (eqv? (msLength 5/12) 5/12)) (ly:error "not a number"))\n'


def test_the_definitions_take_the_names_of_a_later_lilypond(tmp_path):
    score = score_of("part: A;time: 3+2/8;2*5/8;part: B;time: 5/12;3*5/12")
    sources = {
        "later": AS_2_26 + metricsplit.export(score, "ly"),
        "lengths": LATER_VERSION + metricsplit.export(score, "ily") + CHECK_LENGTH,
    }
    objects = drawn(PROGRAMS["pypi"], sources, tmp_path)
    assert [each.split()[0] for each in objects["later", "BarLine"]] == ["5/12", "5/8", "5/6", "5/4", "5/4"]


def test_a_character_of_a_music_font_is_named_if_it_is_left_out():
    with pytest.warns(metricsplit.MetricsplitWarning, match="U.E999"):
        assert '^"ab"' in metricsplit.export(score_of('1!"a\ue999b"'), "ly")


def test_the_paper_is_as_the_style_says():
    score = score_of("1", paper_size="letter", orientation="landscape", staff_size=14)
    assert re.search(rb"/MediaBox \[0 0 792(\.0+)? 612", metricsplit.export(score, "pdf"))
