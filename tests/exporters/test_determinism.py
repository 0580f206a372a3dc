"""The same input gives the same bytes, in any process and whatever order its sets have."""

import os
import shutil

import pytest
from support import cli, score_of

import metricsplit
from metricsplit.exporters.pictures.stamps import without_stamps
from metricsplit.exporting import formats

RICH = """title: Every kind of thing
tempo: 1/4 = 72
set: hemiolas=true max_dots_positive=2
part: Voice
time: 3/4
key: Eb major
{D5 F5} (1/4:Eb5!p!accent!tenuto!staccato!fermata 3*1/12:F#4 1/4:G4) | 5*1/10:Bb4!marcato!staccatissimo r1/4 |
lyrics: Hal-le-lu _ jah
part: Piano
time: 3/4
3/8:C4+E4+G4+Bb4!ff 5/8:Db4+F4+A4 1/2:C4+G4 |
voice:
r1/8 7*1/28:G3 3/8:C3+E3 | clef: bass
3/4:C2 |
part: Blocks
time: 2/4
1/6 1/3!sfz | r1/2 | 1/16 3/16 1/4 |
voice:
6*1/4
"""


def converted(folder, hash_seed):
    targets = [word for format in formats() for word in ("--to", format)]
    done = cli(
        "convert", "rich.rhy", *targets, "-o", hash_seed, cwd=folder, env=os.environ | {"PYTHONHASHSEED": hash_seed}
    )
    assert done.returncode == 0, done.stderr
    return {path.name: path.read_bytes() for path in (folder / hash_seed).iterdir()}


def test_separate_processes_write_the_same_bytes(tmp_path):
    (tmp_path / "rich.rhy").write_text(RICH)
    first, second = converted(tmp_path, "1"), converted(tmp_path, "2")
    assert len(first) == len(second) == len(formats()) and all(first.values())
    assert [name for name in first if first[name] != second[name]] == []


@pytest.mark.parametrize(
    "identifier",
    [
        b"<62E1023F07C7580A4B74EF3FEE94FDC8>",
        rb"(>@IB\262Ykr2|\252\003\027\337PI)",
        rb"(`\312g\006&\330uB\241\367_W/'#])",
        rb"(?z\)\227@9L\313wV\034<me>\\)",
    ],
)
def test_a_pdf_loses_its_random_identifier_however_that_is_written(identifier):
    trailer = b"trailer\n<< /Size 30 /Root 1 0 R\n/ID [%b%b]\n/Note [(a)(b)]\n>>\nstartxref\n76315\n"
    zeros = b"<00000000000000000000000000000000>"
    assert without_stamps(trailer % (identifier, identifier)) == trailer % (zeros, zeros)


def test_a_pdf_does_not_depend_on_the_time_zone(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)  # the LilyPond from PyPI writes local time
    pdfs = []
    for zone in ("EST5", "JST-9"):
        monkeypatch.setenv("TZ", zone)
        pdfs.append(metricsplit.export(score_of("1"), "pdf"))
    assert pdfs[0] == pdfs[1]
