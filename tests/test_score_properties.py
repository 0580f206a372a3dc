"""For random whole scores: the same music in the Score, and in whatever is written from it."""

import random
import re
import subprocess
from collections import Counter
from fractions import Fraction

import lilypond
import pytest
from readback import document, heads, timed_elements
from scores import random_score
from support import ROOT, quietly

import metricsplit
from metricsplit.music.marks import FORM
from metricsplit.notation.wellformed import check_score
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions
from metricsplit.score import Symbol, timed
from metricsplit.timing.timeline import bar_lines, sounding_events

CLAVES = 75  # the key of the only one-line staff among them
MUSICXML_KINDS = {
    "direction-type/wedge[@type='crescendo']": ["crescendo"],
    "direction-type/wedge[@type='diminuendo']": ["diminuendo"],
    "direction-type/wedge[@type='stop']": ["hairpin_stop"],
    "direction-type/pedal[@type='start']": ["ped"],
    "direction-type/pedal[@type='stop']": ["ped_stop"],
    "direction-type/octave-shift[@type='down']": ["8va", "15ma"],
    "direction-type/octave-shift[@type='up']": ["8vb", "15mb"],
    "direction-type/octave-shift[@type='stop']": ["octave_stop"],
    "direction-type/words[normalize-space()]": ["words", "expression", "tempo"],
    "direction-type/dynamics": ["dynamic"],
    "self::harmony": ["chord"],
}
# LilyPond's own troubles with the layout of crowded random scores. None of them concerns the music.
CROWDING = (
    "compressing over-full page",
    "page 1 has been compressed",
    "not enough space for tuplet number against beam",
    "Loose column does not have right side",
    "My pure_y_common is a VerticalAlignment",
    "cyclic dependency: calculation-in-progress",
    "Some of my vertical-skyline-elements",
)


@pytest.fixture(scope="module", params=range(40))
def written(request):
    return random_score(random.Random(request.param))


@pytest.fixture(scope="module")
def score(written):
    return quietly(metricsplit.notate, written.text)


def voices_of(score):
    for staff in score.staves:
        for voice in range(len(staff.bars[0].voices)):
            yield [event for event in sounding_events(staff, voice) if not event.rest]


def printed(score):
    """Onset, length and symbol of every note, staff by staff and voice by voice."""
    for staff in score.staves:
        for voice in range(len(staff.bars[0].voices)):
            now = Fraction(0)
            for symbol, length in (each for bar in staff.bars for each in timed(bar.voices[voice])):
                if isinstance(symbol, Symbol) and not symbol.rest:
                    yield now, length, symbol
                now += length


def test_it_is_well_formed_and_has_the_notes_that_were_written(written, score):
    check_score(score)
    found = [
        [(note.onset, note.duration, tuple(sorted(head.midi for head in note.payload.pitches))) for note in voice]
        for voice in voices_of(score)
    ]
    assert found == written.voices


def test_marks_never_change_the_spelling(written, score):
    def values(score):
        return [(onset, length, symbol.log, symbol.dots, symbol.tie) for onset, length, symbol in printed(score)]

    assert values(score) == values(quietly(metricsplit.notate, written.bare))


def test_json_and_the_rhythm_file_read_back(score):
    assert read_data(metricsplit.export(score, "json").encode(), "x.json", ReadOptions()) == score
    assert quietly(metricsplit.notate, metricsplit.export(score, "rhy")) == score


def test_musicxml_sounds_every_key_for_as_long_as_it_was_written(written, score):
    """Lengths are summed, since a partial tie makes one note of two."""
    ours, theirs = Counter(), Counter()
    for note in (note for voice in written.voices for note in voice):
        ours.update(dict.fromkeys(note.keys or [CLAVES], note.length))
    found = heads(document(score))
    for head in found:
        theirs.update({head.key: head.length})
    assert theirs == ours
    struck = [
        (note.onset, head.midi if head else CLAVES)
        for voice in voices_of(score)
        for note in voice
        for index, head in enumerate(note.payload.pitches or [None])
        if index not in note.payload.held
    ]
    assert Counter((head.onset, head.key) for head in found) == Counter(struck)


def test_musicxml_has_the_marks_at_their_times(score):
    for part, element in zip(score.parts, document(score).iterfind("part"), strict=True):
        ours = [(time, kind) for staff in part.staves for time, kind in timed_marks(staff)]
        theirs = list(timed_elements(element))
        for path, kinds in MUSICXML_KINDS.items():
            times = sorted(time for each, time, _ in theirs if each.xpath(path))
            assert times == sorted(time for time, kind in ours if kind in kinds), path


def timed_marks(staff):
    for start, bar in zip(bar_lines(staff.bars), staff.bars, strict=False):
        yield from ((start + each.at, each.mark.kind) for each in bar.directions if each.mark.family not in FORM)
    for voice in range(len(staff.bars[0].voices)):
        yield from ((event.onset, "dynamic") for event in sounding_events(staff, voice) if event.payload.dynamic)


def test_lilypond_times_every_note_as_we_do_and_has_no_warning(tmp_path):
    scores = [quietly(metricsplit.notate, random_score(random.Random(seed)).text) for seed in range(8)]
    for index, score in enumerate(scores):
        quietly(metricsplit.save, score, tmp_path / f"{index}.ly")
    options = ["--loglevel=WARN", "-dno-print-pages", f"-dinclude-settings={ROOT / 'tests/exporters/listener.ily'}"]
    command = [lilypond.executable(), *options, *(f"{index}.ly" for index in range(len(scores)))]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=500)
    complaints = re.findall(r"(?:warning|error): (.*)", done.stderr)
    assert [each for each in complaints if not each.startswith(CROWDING)] == [], done.stderr
    for index, score in enumerate(scores):
        notes = re.findall(rf"(?m)^{index} note \d+ (\S+) (\S+)$", done.stdout)
        assert {tuple(map(Fraction, note)) for note in notes} == {note[:2] for note in printed(score)}, index
