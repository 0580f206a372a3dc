import pytest

from metricsplit import MetricsplitError, notate
from metricsplit.timing.repeats import passages


def repeated(note):
    return notate("|: " + f"16*({note}) | " * 39 + f"16*({note}) :|x99")


def test_single_notes_within_the_limit_are_played_out():
    assert len(passages(repeated("1/16:C4"))) == 99


@pytest.mark.parametrize("note", ["1/16:C4+D4+E4+F4+G4+A4+B4+C5", "{D4 E4 F4 G4 A4 B4 C5} 1/16:C4"])
def test_chord_notes_and_graces_count_towards_the_limit(note):
    with pytest.raises(MetricsplitError, match="repeat signs add to MIDI"):
        passages(repeated(note))
