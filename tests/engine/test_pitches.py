"""What a staff shows of the pitches that it is given."""

import pytest
from support import score_of, symbols_of

import metricsplit


@pytest.mark.parametrize("chord", ["F4+F#4", "F#4+F4"])
@pytest.mark.parametrize("following", ["F4", "F#4"])
def test_two_pitches_on_one_line_both_show_their_accidental_and_so_does_the_next(chord, following):
    first, second = symbols_of(score_of(f"1/2:{chord} 1/2:{following}"))
    assert (first.accidentals, second.accidentals) == ((0, 1), (0,))


@pytest.mark.parametrize("pitches", [("F4", "F#4"), ("F#4", "F4")])
def test_two_voices_on_one_line_both_show_their_accidental(pitches):
    [bar] = score_of("voice:;1:{};voice:;1:{}".format(*pitches)).staves[0].bars
    assert [line[0].accidentals for line in bar.voices] == [(0,), (0,)]


def test_a_grace_note_does_not_lose_its_pitch_silently():
    with pytest.warns(metricsplit.MetricsplitWarning, match="pitches of grace notes are left out"):
        metricsplit.notate("{D5} 1/4 1/4")


@pytest.mark.filterwarnings("error")
def test_a_grace_note_with_no_pitch_suits_one_line():
    assert len(symbols_of(metricsplit.notate("{x} 1"))[0].graces) == 1
