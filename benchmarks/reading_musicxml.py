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
FILES_BY_REASON = {
    "A tie has only one end. MuseScore finds it another, even some notes later, and we strike both notes.": [
        "bach/bwv362.mxl",
        "beach/prayer_of_a_tired_child.musicxml",
        "beethoven/opus133.mxl",
        "beethoven/opus18no1/movement1.mxl",
        "beethoven/opus18no1/movement3.mxl",
        "haydn/opus74no1/movement1.mxl",
        "haydn/opus74no1/movement2.mxl",
        "haydn/opus74no1/movement4.mxl",
        "monteverdi/madrigal.3.13.mxl",
        "monteverdi/madrigal.3.17.mxl",
        "monteverdi/madrigal.3.18.mxl",
        "monteverdi/madrigal.3.20.mxl",
        "monteverdi/madrigal.5.4.mxl",
        "monteverdi/madrigal.5.5.mxl",
        "mozart/k156/movement1.mxl",
        "schumann_clara/opus17/movement3.xml",
        "schumann_robert/dichterliebe_no2.xml",
        "schumann_robert/opus48no2.mxl",
        "trecento/PMFC_01-Lugentium siccentur.xml",
        "trecento/PMFC_01-Virtutibus laudabilis.xml",
        "trecento/PMFC_06-Jacopo-01-Aquila-Altera.xml",
        "trecento/PMFC_06-Jacopo-02-Con-Gran-Furor.xml",
        "trecento/PMFC_06_10-I senti gia come l_arco.xml",
        "trecento/PMFC_06_8-In Verde Prato.xml",
        "trecento/PMFC_12_8-Gloria London 29987.xml",
        "trecento/PMFC_12_9-Gloria Clementiae Pax.xml",
        "trecento/PMFC_13_04-Credo Cursor.xml",
        "trecento/PMFC_13_06-Gloria Fior Gentil.xml",
        "trecento/PMFC_13_15-Gloria.xml",
        "trecento/PMFC_24_7-Gloria_Suscipe_trinitas.xml",
    ],
    "Rests run over the bar in some parts. We cut them, and MuseScore lengthens the bar.": [
        "beethoven/opus18no1/movement4.mxl",
        "haydn/opus1no1/movement2.mxl",
        "haydn/opus74no1/movement3.mxl",
        "monteverdi/madrigal.3.12.mxl",
        "monteverdi/madrigal.3.1_old.mxl",
        "monteverdi/madrigal.3.2.mxl",
        "monteverdi/madrigal.3.4.mxl",
        "monteverdi/madrigal.4.1.mxl",
        "monteverdi/madrigal.4.16.mxl",
        "monteverdi/madrigal.4.17.mxl",
        "monteverdi/madrigal.4.18.mxl",
        "monteverdi/madrigal.4.2.mxl",
        "monteverdi/madrigal.4.3.mxl",
        "monteverdi/madrigal.4.4.mxl",
        "monteverdi/madrigal.4.5.mxl",
        "monteverdi/madrigal.4.6.mxl",
        "monteverdi/madrigal.4.7.mxl",
        "monteverdi/madrigal.4.8.mxl",
        "monteverdi/madrigal.4.9.mxl",
        "monteverdi/madrigal.5.1.mxl",
        "monteverdi/madrigal.5.2.mxl",
        "monteverdi/madrigal.5.3.mxl",
        "monteverdi/madrigal.5.6.mxl",
        "mozart/k80/movement4.mxl",
    ],
    "MuseScore times a tuplet otherwise, on its grid of 1/1920.": [
        "beethoven/opus18no1/movement2.mxl",
        "cpebach/h186.mxl",
        "demos/nested_tuplet_finale_test.xml",
        "schumann_robert/opus41no1/movement4.mxl",
        "weber/concertino_clarinet.mxl",
    ],
    "MuseScore drops hidden notes, which we print.": [
        "beethoven/opus59no2/movement2.mxl",
        "haydn/opus1no1/movement3.mxl",
        "haydn/opus1no1/movement4.mxl",
        "haydn/opus1no1/movement5.mxl",
    ],
    "Its ties are played but not drawn, and MuseScore ignores them.": [
        "beethoven/opus132.mxl",
        "beethoven/opus18no3.mxl",
    ],
    "Notes run over two bars. We lengthen those, and MuseScore does not.": ["schubert/Lindenbaum.xml"],
    "The parts have different meters, and MuseScore pads their bars.": [
        "trecento/PMFC_24_6-Gloria_Spiritus_et_alme.xml"
    ],
}
REASONS = {name: reason for reason, names in FILES_BY_REASON.items() for name in names}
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
