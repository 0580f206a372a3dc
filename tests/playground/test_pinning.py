"""A pin goes where its bar is, and leaves the rest of the text alone."""

import pytest

import metricsplit
from metricsplit.playground.actions import perform

PIN = "8~ 8 4"  # two quarters, in a bar of 2/4


def pinned(text, notation=PIN, **where):
    answer = perform("pin", {"text": f"time: 2/4\n{text}", "notation": notation, "bar": 2} | where)
    assert answer["messages"] == []
    return answer["result"]["text"].removeprefix("time: 2/4\n").replace(f"pin: {PIN}", "PIN")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/2 |\n1/4 1/4 |", "1/2 |\nPIN\n1/4 1/4 |\n"),
        ("1/2 | 1/4 1/4 # note", "1/2 |\nPIN\n1/4 1/4 # note\n"),
        ("1/2 {x} (1/4 1/4)", "1/2\nPIN\n{x} (1/4 1/4)\n"),
        ("(6*1/4!p!accent)", "(2*1/4!p!accent\nPIN\n4*1/4!accent)\n"),
        ('6*1/4!8va!"a b"!x!/8', '2*1/4!8va!"a b"!x\nPIN\n4*1/4!x!/8\n'),
        ("1/2 2*(1/4 1/4)", "1/2\nPIN\n2*(1/4 1/4)\n"),
        ("2*(1/8 1/8) |: 1/4 1/4 :|", "2*(1/8 1/8) |:\nPIN\n1/4 1/4 :|\n"),
        ("3/4 1/4", "3/4\nPIN\n1/4\n"),
        ("3/4 3*1/4", "3/4\nPIN\n3*1/4\n"),
        ("1/2~ | 1/4 1/4", "1/2~ |\nPIN\n1/4 1/4\n"),
        ("onsets: 0 1/2 3/4 1\nflags: p s s", "onsets: 0 1/2\nPIN\nonsets: 1/2 3/4 1\nflags: p s s\n"),
        ("1/2\nonsets: 0 1/4 1/2", "1/2\nPIN\nonsets: 0 1/4 1/2\n"),
        ("durations: 1/2 1/4 1/4", "durations: 1/2\nPIN\ndurations: 1/4 1/4\n"),
        ("½ # première\n1/4 1/4", "½ # première\nPIN\n1/4 1/4\n"),
        ("1/2 1/4\npin: 4 8~ 8  # mine\n1/4", "1/2 1/4\nPIN  # mine\n1/4\n"),
    ],
)
def test_the_line_is_put_inside_the_bar(text, expected):
    assert pinned(text) == expected


def test_a_pin_goes_to_its_own_part_and_voice():
    text = "part: A\n4*1/4\npart: B\n4*1/4\nvoice:\n1/2 1/4 1/4\n"
    assert pinned(text, part=2, voice=2) == "part: A\n4*1/4\npart: B\n4*1/4\nvoice:\n1/2\nPIN\n1/4 1/4\n"


def test_a_bar_in_which_the_voice_ends_is_pinned_after_its_last_note():
    assert pinned("3/4", "8~ 8 r4") == "3/4\npin: 8~ 8 r4\n"


def test_an_empty_notation_removes_the_pin():
    assert pinned(f"1/2\npin: {PIN}\n1/4 1/4\n", "") == "1/2\n1/4 1/4\n"


def test_a_bar_inside_one_long_note_is_pinned_by_writing_the_text_anew():
    answer = perform("pin", {"text": "time: 2/4\n3/2", "notation": "4~ 4~", "bar": 2})
    assert "written out anew" in answer["messages"][0]["problem"]
    assert metricsplit.export(metricsplit.notate(answer["result"]["text"]), "text") == "2~ | 4~ 4~ | 2\n"
