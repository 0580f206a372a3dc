import io
from fractions import Fraction

import mido
import pytest
from support import FIXTURES, quietly, score_of

import metricsplit


def messages(score):
    """For each track, its messages with their times in whole notes."""
    file = mido.MidiFile(file=io.BytesIO(metricsplit.export(score, "midi")))
    for track in file.tracks:
        now = 0
        yield [(Fraction(now := now + message.time, 4 * file.ticks_per_beat), message) for message in track]


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_notes_fall_on_the_time_line(path):
    score = quietly(metricsplit.notate, metricsplit.load(path))
    voices = [voice for part in metricsplit.timeline(score).parts for voice in part.voices]
    for events, track in zip(voices, list(messages(score))[1:], strict=True):
        notes = [event for event in events if not event.rest]
        assert {time for time, message in track if message.type == "note_on"} == {note.onset for note in notes}
        ends = {note.onset + note.duration for note in notes}
        assert {time for time, message in track if message.type == "note_off"} == ends


def test_tempo_meter_pitch_and_loudness():
    conductor, flute, drum = messages(score_of("tempo: 3/8 = 40;time: 6/8;part: F;3/4:A4!p 3/4!f;part: D;3/4"))
    assert [message.tempo for _, message in conductor if message.type == "set_tempo"] == [1_000_000]
    assert [(m.numerator, m.denominator) for _, m in conductor if m.type == "time_signature"] == [(6, 8)]
    assert [(m.channel, m.note, m.velocity) for _, m in flute + drum if m.type == "note_on"] == [
        (0, 69, 49),
        (0, 69, 96),
        (9, 76, 80),
    ]


def test_rounding_is_never_silent():
    with pytest.warns(metricsplit.MetricsplitWarning, match="rounded"):
        metricsplit.export(score_of("11*1/11 13*1/13 17*1/17 19*1/19"), "midi")
