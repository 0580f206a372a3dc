"""Real LilyPond, both the one on PATH and the one from PyPI, compiles our source without a word of warning."""

import random
import re
import shutil
import subprocess
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import lilypond
import pytest
from rhythms import random_piece, random_polymeter, random_style
from support import FIXTURES, is_printable, quietly, score_of

import metricsplit
from metricsplit.score import Symbol, timed

PROGRAMS = {"pypi": str(lilypond.executable())} | (
    {"system": shutil.which("lilypond")} if shutil.which("lilypond") else {}
)
LISTENER = Path(__file__).with_name("listener.ily")
HOSTILE = r'a"b \ #(exit 3) $x %{ ~ } \bold'
ODD_CASES = [
    "(1/2:C4 1:D4)( 1/2:E4)",
    "pickup: 1/4;set: pad_last_bar=false;1/4 1 1/3;voice:;r1/4 1",
    f"title: {HOSTILE};part: {HOSTILE};3*1/4:C4;lyrics: #(exit) a~b \\bold",
    "part: A;time: 3/4;{D5 E5} 3/4:C5;time: 2/4;{D5} 3*1/6;part: B;time: 3/4;3/4;time: 2/4;{x x x} 1/2",
    "tempo: 5/16 = 72.5;1/2:C4~;clef: bass;key: Eb major;tempo: 3/8 = 60;1/2;r1!fermata!p;voice:;r1 1/3:C3",
    "set: pad_last_bar=false;time: 5/12;pickup: 1/12;1/12 5/12 r5/12 1/5",
    "time: 4/2;2 r2 3 1;time: 3/8+2/5;1/8 1/4 2*1/5",
    "part: A;time: 7/8;70*1/8;part: B;time: 5/4;scale: 11/13;40*1/4",
    "part: A;time: 2/4;8*1/4;part: B;time: 2/4;1/2;scale: 2/3;3/2;time: 3/8;scale: 4/3;3/8",
    "set: stem_changes=split;time: 2/4;1/12!down 2*1/12!up 3*1/12!down",
]
# What LilyPond says of the layout of crowded random scores. None of it concerns timing or the number of beams.
CROWDING = (
    "Tie without heads",  # in polymeter, when a whole line lies within one note
    "calculation-in-progress encountered for Slur.control-points",
)


def compiled(program, scores, folder, tolerated=()):
    """For each score, the lines that the listener printed."""
    for index, score in enumerate(scores):
        (folder / f"{index}.ly").write_text(metricsplit.export(score, "ly"), encoding="utf-8")
    options = ["--loglevel=WARN", "-dno-print-pages", f"-dinclude-settings={LISTENER}"]
    names = [f"{index}.ly" for index in range(len(scores))]
    done = subprocess.run([program, *options, *names], cwd=folder, capture_output=True, text=True, timeout=500)
    assert done.returncode == 0, done.stderr
    if tolerated:
        complaints = re.findall(r"(?:warning|error): (.*)", done.stderr)
        assert [each for each in complaints if not any(known in each for known in tolerated)] == [], done.stderr
    else:
        assert done.stderr.strip() == ""
    lines = defaultdict(list)
    for name, kind, *numbers in map(str.split, done.stdout.splitlines()):
        lines[int(name), kind].append(tuple(map(Fraction, numbers)))
    return lines


def printed(score):
    """The staff that it is drawn on, the onset, the length and the symbol of every note."""
    for number, staff in enumerate(score.staves):
        for voice in range(len(staff.bars[0].voices)):
            now = Fraction(0)
            for symbol, length in (each for bar in staff.bars for each in timed(bar.voices[voice], bar.scale)):
                if isinstance(symbol, Symbol) and not symbol.rest:
                    crossed = 0 if symbol.payload.staff is None else symbol.payload.staff - staff.index
                    yield number + crossed, now, length, symbol
                now += length


def assert_same_timing(scores, lines):
    for index, score in enumerate(scores):
        assert set(lines[index, "note"]) == {note[:3] for note in printed(score)}, index


@pytest.mark.parametrize("program", PROGRAMS.values(), ids=PROGRAMS)
def test_fixtures_and_odd_cases_are_timed_as_we_time_them(program, tmp_path):
    scores = [quietly(metricsplit.notate, metricsplit.load(path)) for path in FIXTURES]
    scores += [score_of(text) for text in ODD_CASES]
    assert_same_timing(scores, compiled(program, scores, tmp_path))


@pytest.mark.parametrize("program", PROGRAMS.values(), ids=PROGRAMS)
def test_random_scores_are_timed_and_beamed_as_we_computed(program, tmp_path):
    rng = random.Random(5)
    pieces = [random_piece(rng, 5) for _ in range(16)]
    scores = [quietly(metricsplit.notate, piece.text, style=random_style(rng)) for piece in pieces]
    scores = [score for score in scores if is_printable(score)]
    lines = compiled(program, scores, tmp_path, CROWDING)
    assert_same_timing(scores, lines)
    for index, score in enumerate(scores):
        stems = [(onset, symbol.stem) for _, onset, _, symbol in printed(score)]
        ours = [(onset, stem.left, stem.right) for onset, stem in stems if stem.left or stem.right]
        assert sorted(lines[index, "stem"]) == sorted(ours), index


def test_random_polymeter_is_timed_as_we_time_it(tmp_path):
    rng = random.Random(1)
    scores = [quietly(metricsplit.notate, random_polymeter(rng)) for _ in range(12)]
    assert_same_timing(scores, compiled(PROGRAMS.get("system", PROGRAMS["pypi"]), scores, tmp_path, CROWDING))


def test_one_bar_to_a_line():
    source = metricsplit.export(score_of("time: 2/4;3/16 1/16 3*1/12 | 1/2"), "ly")
    assert "\n  c8.[ c16] \\tuplet 3/2 { c8[ c8 c8] } |\n  c2 |" in source


@pytest.mark.parametrize("format", ["ly", "musicxml"])
def test_a_value_too_short_for_the_format_names_its_bar(format):
    score = score_of("1 |;1/2048 2047/2048")
    with pytest.raises(metricsplit.MetricsplitError, match=r":2:1: bar 2: a 1/2048 note is too short") as caught:
        metricsplit.export(score, format)
    assert "unforeseen=approximate" in caught.value.remedy
    assert metricsplit.export(score_of("1 |;1/2048 2047/2048", unforeseen="approximate"), format)
