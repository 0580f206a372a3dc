from fractions import Fraction

import pytest
from support import score_of

import metricsplit
from metricsplit.arrange.bars import barred
from metricsplit.meter.signature import simple_meter


@pytest.mark.parametrize(
    ("signatures", "pickup", "meters"),
    [
        ([("0", 1), ("1/4", 3)], "1/4", [("0", "3/4")]),
        ([("0", 1), ("1/2", 3)], "0", [("0", "1/4"), ("1/2", "3/4")]),
        ([("0", 4), ("3/2", 3)], "0", [("0", "4/4"), ("1", "2/4"), ("3/2", "3/4")]),
    ],
)
def test_a_short_bar_is_a_pickup_or_gets_a_signature(signatures, pickup, meters):
    part = barred([(Fraction(at), simple_meter(quarters, 4)) for at, quarters in signatures])
    assert str(part.pickup) == pickup
    assert [(str(change.at), str(change.cycle[0])) for change in part.meters] == meters


@pytest.mark.parametrize(
    ("text", "pickup", "bars"),
    [
        ("time: 3/4;pickup: 1/4;1/4 3/4;time: 2/4;1/2 1/2", "1/4", "3/4:1/4 3/4:3/4 2/4:1/2 2/4:1/2"),
        ("time: 3/4;3/4 3/4;time: 2/4;1/2", "1/4", "3/4:1/4 3/4:3/4 3/4:1/2 2/4:1/2"),
        ("time: 3/4;3/4;time: 2/4;1/2", "1/4", "3/4:1/4 3/4:1/2 2/4:1/2"),
        ("time: 3/4;pickup: 1/4;1/4 3/4;time: 2/4;1/2", "0", "3/4:3/4 3/4:1/4 2/4:1/2"),
    ],
)
def test_another_pickup_leaves_each_later_meter_at_its_note(tmp_path, text, pickup, bars):
    metricsplit.save(score_of(text), tmp_path / "a.musicxml")
    [staff] = metricsplit.notate(metricsplit.load(tmp_path / "a.musicxml", pickup=pickup)).staves
    assert " ".join(f"{bar.meter}:{bar.length}" for bar in staff.bars) == bars
