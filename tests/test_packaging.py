"""The project as a user gets it: from a wheel, and through the Makefile."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import lilypond
from support import ROOT

PLUGIN = """
from metricsplit import Exporter
EXPORTER = Exporter((".count",), lambda score: f"{len(score.staves[0].bars)} bars")
"""


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def test_the_wheel_adds_one_name_and_converts_with_a_third_partys_exporter(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "out", "*.egg-info", "__pycache__"))
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"metricsplit"}
    packaged = {path.relative_to(site / "metricsplit") for path in site.glob("metricsplit/**/*.*")}
    written = {path.relative_to(source / "metricsplit") for path in source.glob("metricsplit/**/*.*")}
    written |= {path.relative_to(source) for name in ("exporters", "grammar") for path in source.glob(f"{name}/**/*.*")}
    assert written <= packaged
    assert "MusicXML" in next(site.glob("*.dist-info/licenses/NOTICE")).read_text(encoding="utf-8")

    (site / "counting.py").write_text(PLUGIN)
    (site / "counting-1.dist-info").mkdir()
    (site / "counting-1.dist-info/entry_points.txt").write_text("[metricsplit.exporters]\ncount = counting:EXPORTER\n")
    # Without `site`, the editable install of the checkout is out of reach.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}
    for output in ("a.musicxml", "a.count"):
        run(
            sys.executable, "-S", "-m", "metricsplit", "convert", "-e", "3", "-o", output, cwd=tmp_path, env=environment
        )
    assert (tmp_path / "a.count").read_text() == "3 bars"


def make(*arguments, path=os.environ["PATH"]):
    """How many inputs it converted. The environment is taken as it is: other tests are running in it."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    command = "make", "--assume-old=./.venv/.base", *arguments
    done = subprocess.run(command, cwd=ROOT, env=environment | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return int(re.search(r"(\d+) of \d+ inputs to convert", done.stderr)[1])


def names(folder):
    return sorted(path.name for path in folder.glob("[!.]*"))


def test_make_converts_a_users_folder_and_only_what_changed(tmp_path):
    folder, style = tmp_path / "my pieces", tmp_path / "style.toml"
    (folder / "drafts").mkdir(parents=True)
    for name in ("a.rhy", "l'\u00e9t\u00e9 2.rhy", "drafts/b.rhy"):
        (folder / name).write_text("1")
    (folder / "table.csv").write_text("onset,duration\n0,1/4\n")
    arguments = "ly", f"SRC={folder}"

    assert (make(*arguments), make(*arguments)) == (3, 0)
    assert names(folder / "out") == ["a.ly", "l'\u00e9t\u00e9 2.ly", "table.ly"]
    os.utime(folder / "out/a.ly", (0, 0))
    (folder / "out/table.ly").unlink()
    assert make(*arguments) == 2

    style.write_text("staff_size = 14")
    assert make(*arguments, f"FLAGS=--style {style}") == 3
    style.write_text("staff_size = 15")
    assert make(*arguments, f"FLAGS=--style {style}") == 3
    assert "staff-size 15" in (folder / "out/a.ly").read_text()


def test_make_finds_the_home_folder_that_the_shell_left_as_a_tilde(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "my pieces").mkdir()
    (tmp_path / "my pieces/a.rhy").write_text("1")
    assert make("ly", "SRC=~/my pieces") == 1
    assert names(tmp_path / "my pieces/out") == ["a.ly"]


def test_make_writes_parts_and_includes(tmp_path):
    (tmp_path / "duo.rhy").write_text("part: Oboe\n1:C5\npart: Horn\n1:C4")
    arguments = "parts", f"SRC={tmp_path}", "PARTS=ly musicxml"
    assert (make(*arguments), make(*arguments), make("ily", f"SRC={tmp_path}")) == (1, 0, 1)
    assert names(tmp_path / "out") == ["duo.ily", "parts"]
    assert names(tmp_path / "out/parts") == ["duo-Horn.ly", "duo-Horn.musicxml", "duo-Oboe.ly", "duo-Oboe.musicxml"]


def test_make_starts_one_lilypond_for_many_files(tmp_path):
    for number in range(3):
        (tmp_path / f"{number}.rhy").write_text("1")
    counting = tmp_path / "bin/lilypond"
    counting.parent.mkdir()
    counting.write_text(f'#!/bin/sh\necho call >> "{tmp_path}/bin/calls"\nexec "{lilypond.executable()}" "$@"\n')
    counting.chmod(0o755)
    assert make("pdf", f"SRC={tmp_path}", path=f"{counting.parent}{os.pathsep}{os.environ['PATH']}") == 3
    assert names(tmp_path / "out") == ["0.pdf", "1.pdf", "2.pdf"]
    assert (tmp_path / "bin/calls").read_text() == "call\n"
