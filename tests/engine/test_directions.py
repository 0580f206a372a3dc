"""Marks that stand in time: where each falls, and where each line ends."""

import pytest
from support import directions_of, error_of, score_of, spelled


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/2!< 1/2!f", "crescendo@0 hairpin_stop@1/2"),
        ("1/4!< 1/4!> 1/2!!", "crescendo@0 hairpin_stop@1/4 diminuendo@1/4 hairpin_stop@1/2"),
        ("1!<!!", "crescendo@0 hairpin_stop@1"),
        ("1!<!> 1!p", "crescendo@0 hairpin_stop@1/2 diminuendo@1/2 hairpin_stop@1"),
        ("1/2!<~ 1/2!f", "crescendo@0 hairpin_stop@1/2 dynamic=f@1/2"),
        ("1/2~ 1/2!<!!", "crescendo@1/2 hairpin_stop@1"),
        ("1!> @!pp", "diminuendo@0 hairpin_stop@1 dynamic=pp@1"),
        ("1!<;voice:;1/4 3/4!f", "crescendo@0 hairpin_stop@1/4"),
        ("1/2:C4!ped 1/4!ped 1/4!/ped", "ped@0 ped_stop@1/2 ped@1/2 ped_stop@3/4"),
        ("3*1/4:C6!8va!/8 1/4", "8va@0 octave_stop@3/4"),
        ('r1/4 r1/4!"tacet" r1/2!_"a # b"', "words=tacet@1/4 expression=a # b@1/2"),
        ("(1/2!chord=C7(b9) 1/2!chord=F#m/A)", "chord=C7(b9)@0 chord=F#m/A@1/2"),
        ("instrument: clarinet in Bb;1:C4!chord=Eb7/G", "chord=F7/A@0"),
        ("tempo: Più mosso 1/4. = 60;1;tempo: Lento # slow;1", "tempo=Più mosso@0 tempo=Lento@1"),
    ],
)
def test_where_marks_fall(text, expected):
    assert directions_of(text) == expected


def test_each_staff_has_its_own_lines_and_a_crossing_note_takes_its_marks_along():
    text = '1/2:C5!<~ 1/2 @!!;staff:;1/2:C3!f 1/4:G4~ 1/4!"m.s."!staff=1'
    assert directions_of(text) == "crescendo@0 words=m.s.@3/4 hairpin_stop@1"
    assert directions_of(text, staff=1) == ""


@pytest.mark.parametrize(
    ("upper", "expected"),
    [
        ("1/2:G3!staff=2!< 1/2:C5!f", "crescendo@0 hairpin_stop@1/2"),
        ("1/2:C5!< 1/2:G3!staff=2!f", "crescendo@0 hairpin_stop@1/2"),
        ("1/4:G3!staff=2~ 1/4!ped 1/2:C5!/ped", "ped@1/4 ped_stop@1/2"),
    ],
)
def test_hairpins_and_the_pedal_stay_on_the_staff_of_their_voice(upper, expected):
    text = f"{upper};staff:;1:C3"
    assert directions_of(text) == expected
    assert directions_of(text, staff=1) == ""


def test_a_stop_at_a_bar_line_belongs_to_the_earlier_bar():
    first, second = score_of("1!< 1!f").staves[0].bars
    assert [each.at for each in first.directions] == [0, 1] and not second.directions


def test_they_cut_neither_notes_nor_rests():
    assert spelled('1/4!<~ 1/4!f r1/4 r1/4!"x"') == "2 r2"


@pytest.mark.parametrize(
    ("text", "position", "problem"),
    [
        ("1/2 1/2!<", "1:5", "hairpin never ends"),
        ("1/2~ 1/2!ped", "1:9", "pedal mark never ends"),
        ("1:C4!8va", "1:1", "octave line never ends"),
        ("1/2 1/2!!", "1:5", "no hairpin is open"),
        ("1!< @!!;voice:;1!>", "3:1", "two hairpins start together"),
    ],
)
def test_errors_have_a_position_and_a_remedy(text, position, problem):
    error = error_of(text)
    assert f":{position}: " in str(error) and problem in error.problem and error.remedy
