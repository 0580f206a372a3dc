import pytest
from support import spelled

import metricsplit
from metricsplit.read.style_file import choose, style_file_text
from metricsplit.style import PRESETS


def test_a_style_file_extends_a_preset(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('extends = "strict"\nmax_dots_negative = 0\nbeam_rules = [[2, 1, 2, 4]]\n')
    assert spelled("1/4 1/2 1/4 1/4 3/4", path) == "4 4~ 4 4 | 4 4~ 2"
    path.write_text("hemiolas = true\nmax_dot_positive = 1\n")
    with pytest.raises(metricsplit.MetricsplitError, match=r"(?s)mine.toml:2:1: .*Did you mean 'max_dots_positive'"):
        spelled("1", path)


@pytest.mark.parametrize("name", PRESETS)
def test_a_printed_style_is_a_style_file(name, tmp_path):
    (tmp_path / "style.toml").write_text(style_file_text(PRESETS[name]))
    assert choose(tmp_path / "style.toml").style() == PRESETS[name]
