"""What helps a newcomer on the command line."""

import os
import pty
import select
import shlex
import subprocess
import sys

import pytest
from support import cli, score_of
from typer.testing import CliRunner

import metricsplit
from metricsplit.cli import COMMANDS, app


@pytest.mark.parametrize("name", [command.__name__ for command in COMMANDS])
def test_help_ends_with_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    metricsplit.save(score_of("1"), "song.musicxml")
    program, *arguments = shlex.split(CliRunner().invoke(app, [name, "--help"]).output.splitlines()[-1])
    assert (program, arguments[0]) == ("metricsplit", name)
    if name != "serve":
        assert cli(*arguments).returncode == 0


def test_the_version():
    assert cli("--version").stdout == f"metricsplit {metricsplit.__version__}\n"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("res", ["respell"]),
        ("convert --to m", ["midi", "mscz", "musicxml", "mxl"]),
        ("check --set knee", ["knee_gap="]),
    ],
)
def test_completion(typed, offered):
    asking = {"_METRICSPLIT_COMPLETE": "complete_bash", "COMP_WORDS": f"metricsplit {typed}"}
    asking["COMP_CWORD"] = str(len(typed.split()))
    assert cli(env=os.environ | asking).stdout.split() == offered


def test_a_single_job_that_takes_long_gets_a_bar(tmp_path):
    """The job waits for its input until the bar has been seen."""
    os.mkfifo(tmp_path / "a.rhy")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "metricsplit", "convert", tmp_path / "a.rhy"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as job:
        with (tmp_path / "a.rhy").open("w") as source:
            seen = b""
            while b"Working" not in seen and select.select([ours], [], [], 120)[0]:
                seen += os.read(ours, 10_000)
            source.write("1")
        assert b"Working" in seen
        assert job.communicate()[0] == b"1\n"
