"""The normalized rhythm file says no more than it must. Random scores read back in test_score_properties.py."""

from dataclasses import replace

import pytest
from support import score_of

import metricsplit
from metricsplit.music.marks import SLUR
from metricsplit.music.payload import Payload


@pytest.mark.parametrize(
    "text",
    [
        "time: 4/4;1/2!p!< 1/2!f!> |;1/2~ 1/2!p |",
        "time: 3/4;pickup: 1/4;|: 1/4 |;1/2 :| 1/4 |;1/2 |.",
        "time: 2/4;ending: 1;1/2 :|x3;ending: 2;1/2 ||;bar: 1/8;mark: A;1/8 |",
        'time: C;tempo: Allegro 1/4 = 120;1!>!"a \\"b\\"" @!! |',
        "time: 4/4;(1/4 (1/4 1/4!slur_stop 1/4) |;{(1/16:x!slashed} 1/2)( 1/2) |",
        "instrument: horn in F;program: 57;time: 4/4;clef: bass;key: Eb major;1:Eb3!chord=Eb/G |",
        "time: 4/4;clef: treble;1/2:C6!8va!/8 1/2:G3!staff=2 |;staff:;clef: bass;key: G major, this staff;r1!hidden |",
        "time: 4/4;clef: treble;1/2:C4+E4!x=C4!tie=E4 1/2:E4 |;verse:;lyrics: a b;verse:;lyrics: c _",
        'time: 4/4;1/2 1/2 |;lyrics: no end ""',
        "time: 4/4;1/12 r11/12!hidden |",
        "voice:;time: 4/4;beams: 3/8, all voices;1 |;voice:;beams: 2/4;1 |",
    ],
)
def test_a_normalized_file_is_written_as_it_was(text):
    assert metricsplit.export(score_of(text), "rhy") == text.replace(";", "\n") + "\n"


def test_concert_pitch_is_kept_however_it_was_asked_for():
    score = score_of("instrument: clarinet;1:C4", concert_pitch=True)
    assert metricsplit.notate(metricsplit.export(score, "rhy")).staves == score.staves


def test_half_a_slur_is_left_out_with_a_warning():
    score = score_of("1")
    [bar] = score.staves[0].bars
    bar = replace(bar, voices=((bar.voices[0][0]._replace(payload=Payload(marks=(SLUR,))),),))
    with pytest.warns(metricsplit.MetricsplitWarning, match="only one end"):
        text = metricsplit.export(replace(score, staves=(replace(score.staves[0], bars=(bar,)),)), "rhy")
    assert metricsplit.notate(text) == score
