"""The project as a user gets it: from a wheel, and through the Makefile."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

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


def test_make_converts_a_users_folder_and_only_what_changed(tmp_path):
    folder = tmp_path / "my pieces"
    folder.mkdir()
    for name in ("a", "l'\u00e9t\u00e9 2"):
        (folder / f"{name}.rhy").write_text("1")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}

    def conversions():
        # The environment is taken as it is: other tests are running in it.
        command = "make", "--assume-old=./.venv/.base", "ly", f"SRC={folder}"
        return run(*command, cwd=ROOT, env=environment).count("metricsplit convert")

    assert (conversions(), conversions()) == (2, 0)
    os.utime(folder / "out/a.ly", (0, 0))
    assert conversions() == 1
    assert sorted(path.name for path in (folder / "out").iterdir()) == ["a.ly", "l'\u00e9t\u00e9 2.ly"]
