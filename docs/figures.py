"""Draws the notation that the docs show: `python docs/figures.py`."""

from dataclasses import replace
from pathlib import Path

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


def main() -> None:
    study = metricsplit.load(DOCS.parent / "fixtures/study-in-fives.rhy")
    metricsplit.save(metricsplit.notate(study), DOCS / "images/study-in-fives.png")
    staves = [
        replace(metricsplit.notate(BAR, settings=each).staves[0], name=name) for name, each in BEAM_OPTIONS.items()
    ]
    metricsplit.save(metricsplit.Score(tuple(staves)), DOCS / "images/beam-options.png")
    metricsplit.save(metricsplit.alternatives("3*1/6 1/4 1/8 1/24 1/12", k=4).sheet(), DOCS / "images/alternatives.png")


if __name__ == "__main__":
    main()
