import os
import shutil
import subprocess

import pytest
from scribbling import scribble
from support import ROOT, cli

import metricsplit

BAD, GOOD = scribble("1 | 4. 4. 4"), scribble("1")
LINE = "bad.xml: bar 2, Part1, voice 1: a beat is hidden: 4. 4. 4 -> 4. 8~ 4 4\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "bad.xml").write_bytes(BAD)
    (tmp_path / "good.musicxml").write_bytes(GOOD)
    return tmp_path


def test_check_lists_the_changes_and_writes_nothing(folder):
    done = cli("respell", "--check", ".", cwd=folder)
    assert (done.returncode, done.stdout, done.stderr) == (1, LINE, "")
    assert (folder / "bad.xml").read_bytes() == BAD
    assert cli("respell", "--check", "bad.xml", "--bars", "1", cwd=folder).returncode == 0


def test_in_place_keeps_permissions_and_leaves_other_files_untouched(folder):
    (folder / "bad.xml").chmod(0o640)
    (folder / "bad.mxl").write_bytes(b"PK damaged")
    good = (folder / "good.musicxml").stat()
    done = cli("respell", "--in-place", ".", "-j", 2, cwd=folder)
    assert (done.returncode, done.stdout) == (1, LINE)
    assert "bad.mxl: this archive is damaged" in done.stderr
    assert (folder / "bad.mxl").read_bytes() == b"PK damaged"
    assert (folder / "bad.xml").read_bytes() == metricsplit.respell(BAD).data
    assert (folder / "bad.xml").stat().st_mode & 0o777 == 0o640
    assert (folder / "good.musicxml").stat().st_ino == good.st_ino


def test_in_place_follows_a_link_keeps_the_owner_and_refuses_a_read_only_file(folder):
    (folder / "link.xml").symlink_to("bad.xml")
    (folder / "locked.xml").write_bytes(BAD)
    (folder / "locked.xml").chmod(0o444)
    if os.geteuid() == 0:
        os.chown(folder / "bad.xml", 1234, 1235)
    before = (folder / "bad.xml").stat()
    done = cli("respell", "--in-place", "link.xml", "locked.xml", cwd=folder)
    assert done.returncode == 1 and "locked.xml: this file is read-only" in done.stderr
    assert (folder / "locked.xml").read_bytes() == BAD != (folder / "bad.xml").read_bytes()
    after = (folder / "bad.xml").stat()
    assert (folder / "link.xml").is_symlink() and (after.st_uid, after.st_gid) == (before.st_uid, before.st_gid)


def test_no_sheet_says_of_an_unread_file_that_nothing_changes(folder):
    assert cli("respell", "--check", "missing.xml", "--sheet", "changes.pdf", cwd=folder).returncode == 1
    assert not (folder / "changes.pdf").exists()


def test_outputs(folder):
    assert cli("respell", "-", input=BAD.decode()).stdout == metricsplit.respell(BAD).data.decode()
    assert cli("respell", ".", "-o", "out", cwd=folder).returncode == 0
    assert sorted(path.name for path in (folder / "out").iterdir()) == ["bad.xml", "good.musicxml"]
    assert cli("respell", "bad.xml", "-o", "a.mxl", cwd=folder).returncode == 0
    assert (folder / "a.mxl").read_bytes().startswith(b"PK")
    assert "is an input" in cli("respell", "bad.xml", "-o", "bad.xml", cwd=folder).stderr


@pytest.mark.parametrize("options", ["--check --in-place", "-o a.ly", "--to pdf", "--bars 9-3", "--sheet a.xml"])
def test_wrong_usage(options, folder):
    done = cli("respell", "bad.xml", *options.split(), cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")


def test_the_sheet_shows_the_bars_and_a_name_stays_text(folder):
    (folder / "bad.xml").write_bytes(
        scribble("8 | 3:2{ 8 } 8 3:2{ 4 } 4=3/8 [ 4~ | 1").replace(b"Part1", b'A" #(exit 3) "')
    )
    done = cli("respell", "--check", "bad.xml", "--sheet", "changes.pdf", cwd=folder)
    assert (done.returncode, done.stderr) == (1, "")
    assert (folder / "changes.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", folder / "changes.pdf", "-"], text=True)
        assert all(words in text for words in ("bar 2", "#(exit 3)", "before", "after"))


def test_the_hooks_run(folder):
    lines = (ROOT / ".pre-commit-hooks.yaml").read_text().splitlines()
    mend, check = (line.split()[2:] for line in lines if line.strip().startswith("entry:"))
    assert [cli(*each, "bad.xml", cwd=folder).returncode for each in (check, mend, check)] == [1, 0, 0]
