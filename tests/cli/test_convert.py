"""The command line as a process: its outputs, messages and exit status."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time

import pytest
from support import cli

GOOD = "time: 2/4\n1/4 3*1/12\n"


def listing(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.rhy").write_text(GOOD)
    return tmp_path


def test_one_input_prints(folder):
    assert cli("convert", "-e", "1/4 1/12 1/12 1/12", "--time", "2/4").stdout == "4 3:2{ 8 8 8 }\n"
    assert cli("convert", "-e", 'title: "a; b";1', "--to", "rhy").stdout.startswith("title: a; b\n")
    assert cli("convert", "-", input=GOOD).stdout == "4 3:2{ 8 8 8 }\n"
    assert cli("convert", folder / "a.rhy", "--to", "ly").stdout.startswith("\\version")


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_bad_file_does_not_stop_a_batch(folder, jobs):
    (folder / "bad.rhy").write_text("1/4 1/0\n")
    (folder / "more").mkdir()
    (folder / "more/-\u00e9 b.c.rhy").write_text(GOOD)
    done = cli("convert", ".", "-o", "out", "--to", "ly", "--to", "midi", "-j", jobs, cwd=folder)
    assert done.returncode == 1
    assert done.stderr.startswith("bad.rhy:1:5: 1/0 divides by zero\n  1/4 1/0\n      ^\n")
    assert listing(folder / "out") == ["a.ly", "a.mid", "more/-\u00e9 b.c.ly", "more/-\u00e9 b.c.mid"]


def test_a_json_score_is_spelled_anew_only_if_a_style_is_asked_for(folder):
    cli("convert", "-e", "1/4 1/2 1/4", "-o", "b.json", "--style", "strict", cwd=folder)
    assert cli("convert", "b.json", cwd=folder).stdout == "4 4~ 4 4\n"
    assert cli("convert", "b.json", "--style", "engraver", cwd=folder).stdout == "4 2 4\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "no input"),
        (["a.rhy", "--to", "lily"], "Did you mean 'ly'"),
        (["a.rhy", "--to", "ly", "--to", "midi"], "need a folder"),
        (["a.rhy", "-o", "a.doc"], "suffix"),
        (["a.rhy", "-o", "a.ly", "--to", "midi"], "one ly file"),
        (["a.rhy", "--set", "hemiola=true"], "Did you mean 'hemiolas'"),
        (["a.rhy", "--style", "papre"], "Did you mean 'paper'"),
        (["a.rhy", "--time", "3/0"], "cannot have a 0"),
    ],
)
def test_wrong_usage(folder, arguments, message):
    done = cli("convert", *arguments, cwd=folder)
    assert done.returncode == 2 and message in done.stderr
    assert listing(folder) == ["a.rhy"]


def test_check_writes_nothing(folder):
    assert cli("check", folder).returncode == 0
    missing = cli("check", "a.rhy", "b.rhy", cwd=folder)
    assert missing.returncode == 1 and "b.rhy: cannot be read" in missing.stderr
    assert listing(folder) == ["a.rhy"]


def test_an_input_is_never_overwritten(folder):
    (folder / "link.rhy").symlink_to("a.rhy")
    for output in ("a.rhy", "link.rhy", "."):
        done = cli("convert", "a.rhy", "--to", "rhy", "-o", output, cwd=folder)
        assert done.returncode == 1 and "is an input" in done.stderr
    assert (folder / "a.rhy").read_text() == GOOD


def test_inputs_with_the_same_stem_do_not_overwrite_each_other(folder):
    (folder / "b").mkdir()
    (folder / "b/a.rhy").write_text("1")
    done = cli("convert", "a.rhy", "b/a.rhy", "-o", "out", "--to", "text", cwd=folder)
    assert done.returncode == 1 and "is the output of a.rhy" in done.stderr
    assert (folder / "out/a.txt").read_text() == "4 3:2{ 8 8 8 }\n"


def test_a_failed_conversion_leaves_the_earlier_output(folder):
    (folder / "a.rhy").write_text("2000*1/4 1/4096 1")
    (folder / "a.musicxml").write_text("earlier")
    assert "too short" in cli("convert", "a.rhy", "-o", "a.musicxml", cwd=folder).stderr
    assert (listing(folder), (folder / "a.musicxml").read_text()) == (["a.musicxml", "a.rhy"], "earlier")


def test_a_full_disk_leaves_the_earlier_output(folder):
    (folder / "a.musicxml").write_text("earlier")
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    done = cli("convert", "a.rhy", "-o", "a.musicxml", cwd=folder, env=environment, preexec_fn=fill_the_disk)
    assert done.returncode == 1 and "a.musicxml: cannot be written" in done.stderr
    assert (listing(folder), (folder / "a.musicxml").read_text()) == (["a.musicxml", "a.rhy"], "earlier")


def test_an_unwritable_folder(folder):
    done = cli("convert", "a.rhy", "-o", "a.rhy/b.ly", cwd=folder)
    assert done.returncode == 1 and "cannot be written" in done.stderr


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_no_temporary_file(folder, interrupt, jobs):
    for name in "abcd":
        (folder / f"{name}.rhy").write_text("100000*1/16")
    command = [sys.executable, "-m", "metricsplit", "convert", ".", "--to", "musicxml", "-o", "out", "-j", jobs]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        while process.poll() is None and not list(folder.glob("out/.*.tmp")):
            time.sleep(0.005)
        os.killpg(process.pid, interrupt)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode != 0
    assert all(path.read_text().endswith("</score-partwise>\n") for path in (folder / "out").iterdir())


def test_a_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "metricsplit", "convert", "-e", "5000*1/4", "--to", "musicxml"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_terminal_gets_a_progress_bar(folder):
    (folder / "b.rhy").write_text(GOOD)
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "metricsplit", "convert", ".", "-o", "out"]
    subprocess.run(command, cwd=folder, stderr=theirs, env=os.environ | {"TERM": "xterm"}, check=True)
    assert b"Working" in os.read(ours, 10_000)
    assert cli("convert", ".", "-o", "out", cwd=folder).stderr == ""
