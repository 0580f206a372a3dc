"""MusicXML, against MuseScore 3.

MuseScore opens each file and saves it as MusicXML again. What it saves is regular, with every bar full in every part,
so the few lines below can tell what it has understood. They share nothing with our reader.
"""

import json
import os
import subprocess
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from attacks import UNPITCHED, Attack, Comparison, our_attacks

import metricsplit

READER = "MuseScore 3"
SUFFIXES = (".mxl", ".musicxml", ".xml")
NO_STOP = "A tie has no stop, and MuseScore ends it on a later note of its pitch. We warn, and join nothing."
NO_START = "A tie stops on a note that follows no tied one of its pitch. We strike that note."
REASONS = {
    "bach/bwv362.mxl": NO_START,
    "beach/prayer_of_a_tired_child.musicxml": NO_STOP,
    "trecento/PMFC_12_9-Gloria Clementiae Pax.xml": NO_STOP,
    "trecento/PMFC_13_15-Gloria.xml": NO_START,
    "trecento/PMFC_24_6-Gloria_Spiritus_et_alme.xml": "The parts have different meters, and MuseScore pads their bars.",
    "trecento/PMFC_24_7-Gloria_Suscipe_trinitas.xml": NO_STOP,
    "weber/concertino_clarinet.mxl": f"{NO_STOP} MuseScore also saves two bars 1/384 short.",
}
BATCH = 40
SECONDS_FOR_A_BATCH = 1200
SEMITONES = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11), strict=True))


def compare(paths: Sequence[Path], scratch: Path) -> Iterator[Comparison]:
    targets = {path: scratch / ("-".join(path.parts[-3:]) + ".xml") for path in paths}
    save_again(targets, scratch)
    for path, target in targets.items():
        yield Comparison(path, our_attacks(partial(metricsplit.load, path)), _their_attacks(target))


def save_again(targets: dict[Path, Path], scratch: Path) -> None:
    """Many files to a call, since it is slow to start. It gives up at a file that it cannot read, which stays empty."""
    job = scratch / "job.json"
    while batch := [path for path, target in targets.items() if not target.exists()][:BATCH]:
        job.write_text(json.dumps([{"in": str(path.resolve()), "out": str(targets[path].resolve())} for path in batch]))
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                ["mscore3", "--no-synthesizer", "--no-midi", "--force", "--job", job],
                env=os.environ | {"QT_QPA_PLATFORM": "offscreen"},
                capture_output=True,
                timeout=SECONDS_FOR_A_BATCH,
            )
        if failed := next((path for path in batch if not targets[path].exists()), None):
            targets[failed].touch()


def _their_attacks(saved: Path) -> Counter[Attack] | None:
    try:
        root = ElementTree.parse(saved).getroot()
    except ElementTree.ParseError:
        return None
    return Counter(attack for part in root.iterfind("part") for attack in _attacks_in(part))


def _attacks_in(part: ElementTree.Element) -> Iterator[Attack]:
    end, whole, transposition = Fraction(0), 4, 0
    for measure in part.iterfind("measure"):
        now = onset = end
        for element in measure:
            if element.tag == "attributes":
                whole = 4 * int(element.findtext("divisions") or whole // 4)
                for each in element.iterfind("transpose"):
                    transposition = int(each.findtext("chromatic", "0")) + 12 * int(each.findtext("octave-change", "0"))
            length = Fraction(int(element.findtext("duration", "0")), whole)
            if element.tag == "backup":
                now -= length
            elif element.tag in ("note", "forward") and element.find("chord") is None:
                onset, now = now, now + length
            end = max(end, now)
            if element.tag == "note" and element.find("rest") is None and element.find("tie[@type='stop']") is None:
                yield Attack(onset, _pitch(element, transposition))


def _pitch(note: ElementTree.Element, transposition: int) -> float:
    if note.find("pitch") is None:
        return UNPITCHED
    octave, alter = int(note.findtext("pitch/octave", "")), float(note.findtext("pitch/alter", "0"))
    return 12 * (octave + 1) + SEMITONES[note.findtext("pitch/step", "")] + alter + transposition
