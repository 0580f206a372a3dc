"""Display in Jupyter, through IPython's own formatter."""

import pytest
from IPython.core.formatters import DisplayFormatter
from lxml import etree

import metricsplit


def shown(value):
    return DisplayFormatter().format(value)[0]


def test_a_score_displays_as_notation():
    svg = etree.fromstring(shown(metricsplit.notate("1/4 3*1/12", "2/4"))["image/svg+xml"].encode())
    assert len(svg.xpath("//*[@class='note']")) == 4


def test_alternatives_display_as_ranked_staves():
    svg = etree.fromstring(shown(metricsplit.alternatives("1/8 1/24 1/12", "1/4", k=2))["image/svg+xml"].encode())
    labels = [text.split()[0] for text in svg.xpath("//*[local-name()='tspan']/text()") if "(" in text]
    assert sorted(labels) == ["1.", "2."]


def test_a_score_that_cannot_be_drawn_displays_as_text():
    with pytest.warns(metricsplit.MetricsplitWarning, match="cannot be drawn"):
        assert list(shown(metricsplit.notate("1/4096"))) == ["text/plain"]
