"""What helps a newcomer on the command line."""

import os
import pty
import re
import select
import shlex
import subprocess
import sys
from contextlib import suppress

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


def test_the_list_of_commands_describes_each_in_full():
    listed = " ".join(CliRunner().invoke(app, ["--help"]).output.split())
    assert [command.__name__ for command in COMMANDS if command.__doc__ not in listed] == []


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


def on_a_terminal(*arguments, term):
    """All that the command writes there."""
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "metricsplit", *arguments]
    seen = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=os.environ | {"TERM": term}):
        os.close(theirs)
        with suppress(OSError):  # Linux says so that the other end has closed
            while more := os.read(ours, 10_000):
                seen += more
    os.close(ours)
    return seen.decode()


@pytest.mark.parametrize(("term", "has_a_bar"), [("xterm", True), ("dumb", False)])
def test_the_bar_of_a_batch_gives_way_to_what_is_printed(term, has_a_bar, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        metricsplit.save(score_of("pin: 2~ 2;1"), f"{name}.musicxml")
    seen = on_a_terminal("respell", ".", "--check", term=term)
    assert ("1/2" in seen) == has_a_bar
    # The bar is erased by going up a line and clearing that.
    left = re.sub(r"[^\n]*\n[^\n]*\x1b\[1A\x1b\[2K", "", seen)
    assert left.splitlines() == cli("respell", ".", "--check").stdout.splitlines()


def test_the_changes_to_a_single_file_are_listed_even_if_their_sheet_fails(tmp_path):
    metricsplit.save(score_of("pin: 2~ 2;1"), tmp_path / "a.musicxml")
    impatient = os.environ | {"METRICSPLIT_LILYPOND_TIMEOUT": "0.001"}
    done = cli("respell", "a.musicxml", "--in-place", "--sheet", "a.pdf", cwd=tmp_path, env=impatient)
    assert done.returncode == 1 and "a.pdf" in done.stderr
    assert "2~ 2 -> 1" in done.stdout
