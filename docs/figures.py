"""Draws the notation that the docs show: `python docs/figures.py`. It needs MuseScore 3 and ImageMagick too."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import examples
import music21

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
# Each pitch, or rest, with its length in quarters.
MELODY = "G4:3/4 A4:3/2 B4:3/4 D5:1 r:1/2 E5:7/4 D5:1/2 B4:5/4 C5:1/3 B4:1 A4:2/3 r:1/4 F#4:3/4 A4:1 r:1/4 G4:9/4 r:3/2"
SEQUENCED = """time: 3/4
instrument: flute
1/12:G4 1/12:A4 1/12:B4 1/12:D5 1/12:B4 1/12:G4 1/12:A4 1/12:B4 1/12:C5 | 3/8:D5 3/8:B4 |
1/8:C5 5/16:E5 1/16:D5 1/8:C5 1/8:A4 | 1/6:B4 1/12:G4 1/6:A4 1/12:F4 1/6:A4 1/12:D5 | 3/4:G4
"""


def from_examples(page: Path) -> None:
    """A picture in one of these pages is the file of that name that its commands write."""
    with tempfile.TemporaryDirectory() as name:
        for ran in examples.run(page, Path(name)):
            ran.done.check_returncode()
        for picture in re.findall(r"images/([\w.-]+\.png)", page.read_text(encoding="utf-8")):
            shutil.copy(next(Path(name).rglob(picture)), DOCS / "images")


def written_by_music21() -> bytes:
    part = music21.stream.Part([music21.meter.TimeSignature("4/4")])
    for word in MELODY.split():
        pitch, length = word.split(":")
        note = music21.note.Rest() if pitch == "r" else music21.note.Note(pitch)
        note.quarterLength = Fraction(length)
        part.append(note)
    accented = part.notes[4]
    accented.articulations.append(music21.articulations.Accent())
    part.insert(accented.offset, music21.dynamics.Dynamic("f"))
    xml = music21.musicxml.m21ToXml.GeneralObjectExporter(part).parse()
    return re.sub(rb"<(movement-title|creator)\b.*?</\1>", b"", xml)  # its placeholders


def run_musescore(folder: str, *arguments: str) -> None:
    offscreen = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(["mscore3", *arguments], cwd=folder, env=offscreen, check=True, timeout=120)


def imported_by_musescore() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        metricsplit.save(metricsplit.notate(SEQUENCED), Path(folder, "a.mid"))
        run_musescore(folder, "-o", "a.musicxml", "a.mid")
        return Path(folder, "a.musicxml").read_bytes()


def before_and_after(xml: bytes, picture: Path) -> None:
    """MuseScore draws both, since it shows a file as it is spelled."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in ("before", xml), ("after", metricsplit.respell(xml).data):
            Path(folder, f"{name}.musicxml").write_bytes(data)
            run_musescore(folder, "-r", "130", "-T", "14", "-o", f"{name}.png", f"{name}.musicxml")
        stack = ["convert", "before-1.png", "after-1.png", "-append", "+repage", "-alpha", "remove", "-strip"]
        subprocess.run([*stack, picture.resolve()], cwd=folder, check=True)


def main() -> None:
    for page in (DOCS.parent / "README.md", DOCS / "tutorial.md", DOCS / "recipes.md"):
        from_examples(page)
    staves = [
        replace(metricsplit.notate(BAR, settings=each).staves[0], name=name) for name, each in BEAM_OPTIONS.items()
    ]
    metricsplit.save(metricsplit.Score(tuple(staves)), DOCS / "images/beam-options.png")
    metricsplit.save(metricsplit.alternatives("3*1/6 1/4 1/8 1/24 1/12", k=4).sheet(), DOCS / "images/alternatives.png")
    before_and_after(written_by_music21(), DOCS / "images/respell.png")
    before_and_after(imported_by_musescore(), DOCS / "images/respell-midi.png")


if __name__ == "__main__":
    main()
