from fractions import Fraction

import pytest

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
