import os
import sys

import pytest
from lxml import etree
from support import score_of

import metricsplit
from metricsplit.exporters.pictures import PNG, with_lilypond

HOSTILE = "<script>alert(1)</script> & #(exit 1)"


@pytest.fixture
def no_lilypond(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "lilypond", None)


@pytest.mark.parametrize("rhythm", ["4*1/4", "2*1/3 5*1/15"], ids=["verovio", "lilypond"])
def test_text_stays_text_in_svg(rhythm):
    svg = etree.fromstring(metricsplit.export(score_of(f"title: {HOSTILE};{rhythm}"), "svg").encode())
    assert HOSTILE in "".join(svg.itertext())
    assert not svg.xpath("//*[local-name() = 'script']")


def test_one_bad_score_does_not_spoil_a_batch():
    good, bad, other = PNG.write_many([score_of("1"), score_of("1/4096 1"), score_of("3*1/3")])
    assert good.startswith(b"\x89PNG") and other.startswith(b"\x89PNG") and good != other
    assert "too short" in bad.problem


def test_a_missing_lilypond_says_how_to_get_it(no_lilypond):
    with pytest.raises(metricsplit.MetricsplitError, match="pip install lilypond"):
        metricsplit.export(score_of("1"), "pdf")


def test_without_lilypond_nested_tuplets_are_drawn_flat_and_the_user_is_told(no_lilypond):
    with pytest.warns(metricsplit.MetricsplitWarning, match="nested tuplets"):
        assert "<svg" in metricsplit.export(score_of("2*1/3 5*1/15"), "svg")


def test_lilypond_is_stopped_after_its_time(monkeypatch):
    monkeypatch.setitem(os.environ, "METRICSPLIT_LILYPOND_TIMEOUT", "0.01")
    [result] = with_lilypond.draw([score_of("1")], "pdf")
    assert "did not finish" in result.problem
