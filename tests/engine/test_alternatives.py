from support import spelled

import metricsplit


def test_alternatives_of_a_chosen_bar_can_each_be_pinned():
    text = "part: A\n2\npart: B\ntime: 2/4\n1/2 |\n{pin}1/4 1/12 1/6~ | 1/2"
    found = metricsplit.alternatives(text.format(pin=""), k=4, part="B", bar=2)
    assert len(found) == len(found.sheet().staves) == 4
    for each in found:
        assert f"| {each.notation} |" in spelled(text.format(pin=f"pin: {each.notation}\n"))


def test_an_alternative_costs_one_for_each_symbol_and_more_for_a_bracket():
    [plain] = metricsplit.alternatives("1/8 1/8", "1/4", k=1)
    assert (plain.notation, plain.cost) == ("8 8", 2)
    [triplet] = metricsplit.alternatives("3*1/12", "1/4", k=1)
    assert (triplet.notation, triplet.cost) == ("3:2{ 8 8 8 }", 3.4)
    assert {name: cost for name, cost in triplet.costs.items() if cost} == {"symbols": 3, "brackets": 0.4}


def test_alternatives_include_what_the_style_would_not_write():
    assert [each.notation for each in metricsplit.alternatives("3*1/4", "6/8", k=2)] == ["4 8~ 8 4", "4 4 4"]
