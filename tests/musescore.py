"""MuseScore 3 from Debian and MuseScore 4 from npm, as consumers of our files. `.ci/run` installs both."""

import json
import os
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import mido
import pytest

NODE_MODULES = Path(__file__).parent.parent / "build/musescore4/node_modules"
VERSIONS = pytest.mark.parametrize("version", [3, 4], ids=["musescore3", "musescore4"])


def _need(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed; .ci/run installs it")


def convert(version, jobs):
    """Opens each source and saves it as its target, and returns what MuseScore said. Any failure is the test's."""
    jobs = [(str(source), str(target)) for source, target in jobs]
    if version == 3:
        _need(shutil.which("mscore3"), "MuseScore 3")
        listing = Path(jobs[0][1]).with_name("jobs.json")
        listing.write_text(json.dumps([{"in": source, "out": target} for source, target in jobs]))
        command = ["mscore3", "-j", listing]
    else:
        _need(shutil.which("node") and (NODE_MODULES / "webmscore").exists(), "MuseScore 4")
        command = ["node", Path(__file__).with_name("musescore4.js"), *(name for job in jobs for name in job)]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "NODE_PATH": str(NODE_MODULES)}
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", env=environment, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def struck(path):
    """The time in whole notes and the key of each note in a MIDI file."""
    file, notes = mido.MidiFile(path), []
    for track in file.tracks:
        now = 0
        for message in track:
            now += message.time
            if message.type == "note_on" and message.velocity:
                notes.append((Fraction(now, 4 * file.ticks_per_beat), message.note))
    return sorted(notes)
