import pytest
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


@pytest.mark.filterwarnings("error")
def test_the_parameters_of_the_search_apply_under_any_style():
    found = metricsplit.alternatives("4*3/16", "3/4", k=1, style="paper", settings={"convenience_brackets": False})
    assert found[0].notation == "8. 16~ 8 8~ 16 8."
    with pytest.warns(metricsplit.MetricsplitWarning, match="prefer_one_bracket has no effect"):
        metricsplit.alternatives("1", style="paper", settings={"prefer_one_bracket": True})


@pytest.mark.parametrize(
    ("text", "voice", "clef", "pitch"),
    [
        ("instrument: piano;1:C5;staff:;clef: tenor;1:C3", 1, "treble", "C5"),
        ("instrument: piano;1:C5;staff:;clef: tenor;1:C3", 2, "tenor", "C3"),
        ("instrument: viola;1:C4", 1, "alto", "C4"),
        ("instrument: horn;1:C4", 1, "treble", "G4"),
    ],
)
def test_an_alternative_looks_like_its_bar_in_the_score(text, voice, clef, pitch):
    [found] = metricsplit.alternatives(text.replace(";", "\n"), k=1, voice=voice)
    [bar] = found.score.staves[0].bars
    assert (str(bar.changes[0].sign), str(*bar.voices[0][0].payload.pitches)) == (clef, pitch)
