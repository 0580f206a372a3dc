"""Draws the notation that the docs show: `python docs/figures.py`."""

import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import examples

import metricsplit

DOCS = Path(__file__).parent
BAR = "4*1/16 4*1/32 2*1/16 1/8 r1/16 1/16 r1/16 1/16 r1/16 1/16"
KEPT = {"double_beamlets": "both", "drop_redundant_beamlets": 0, "tuck_outer_beamlets": 0, "flag_lone_stems": 0}
BEAM_OPTIONS: dict[str, dict[str, object]] = {
    "default": {},
    "beam_rules=genuine": {"beam_rules": "genuine"},
    "beam_rules=modern": {"beam_rules": "modern"},
    "beams_at_rests=break": {"beams_at_rests": "break"},
    "beams_at_rests=span": {"beams_at_rests": "span"},
    "beams_at_rests=stemlet": {"beams_at_rests": "stemlet"},
    "all beamlets kept": {"beams_at_rests": "break", **KEPT},
}


def from_examples(page: Path) -> None:
    """A picture in one of these pages is the file of that name that its commands write."""
    with tempfile.TemporaryDirectory() as name:
        for ran in examples.run(page, Path(name)):
            ran.done.check_returncode()
        for picture in re.findall(r"images/([\w.-]+\.png)", page.read_text(encoding="utf-8")):
            shutil.copy(next(Path(name).rglob(picture)), DOCS / "images")


def main() -> None:
    for page in (DOCS.parent / "README.md", DOCS / "tutorial.md", DOCS / "recipes.md"):
        from_examples(page)
    staves = [
        replace(metricsplit.notate(BAR, settings=each).staves[0], name=name) for name, each in BEAM_OPTIONS.items()
    ]
    metricsplit.save(metricsplit.Score(tuple(staves)), DOCS / "images/beam-options.png")
    metricsplit.save(metricsplit.alternatives("3*1/6 1/4 1/8 1/24 1/12", k=4).sheet(), DOCS / "images/alternatives.png")


if __name__ == "__main__":
    main()
