"""Files that share one call of an exporter."""

from typer.testing import CliRunner

from metricsplit.cli import app
from metricsplit.exporters.pictures import with_verovio


def test_a_fault_of_ours_in_one_picture_does_not_stop_the_others(tmp_path, monkeypatch):
    def draw(score):
        if score.title == "b":
            raise KeyError("fault")
        return score.title

    monkeypatch.setattr(with_verovio, "draw", draw)
    monkeypatch.chdir(tmp_path)
    for name in "abc":
        (tmp_path / f"{name}.rhy").write_text(f"title: {name}\n1")
    done = CliRunner().invoke(app, ["convert", ".", "--to", "svg", "-o", "out"])
    assert done.exit_code == 1 and done.output.startswith("b.rhy: internal error")
    assert {path.name: path.read_text() for path in (tmp_path / "out").iterdir()} == {"a.svg": "a", "c.svg": "c"}
