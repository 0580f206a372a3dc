import io
from fractions import Fraction
from itertools import pairwise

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


@pytest.mark.filterwarnings("ignore:.*grace notes")
@pytest.mark.parametrize(
    "path", [each for each in FIXTURES if ":|" not in each.read_text()], ids=lambda path: path.stem
)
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


def notes(text):
    """(start, end, port and channel, key, velocity) as a player that merges the tracks hears them."""
    merged = []
    for track in messages(score_of(text)):
        port = next((message.port for _, message in track if message.type == "midi_port"), 0)
        merged += [(time, port, message) for time, message in track if message.type in ("note_on", "note_off")]
    heard, down = [], {}
    for time, port, message in sorted(merged, key=lambda timed: timed[0]):
        key = (port, message.channel), message.note
        if key in down:
            start, velocity = down.pop(key)
            heard.append((start, time, *key, velocity))
        if message.type == "note_on":
            down[key] = time, message.velocity
    return sorted(heard)


def keys(text):
    return [note[3] for note in notes(text)]


@pytest.mark.parametrize(
    ("text", "played"),
    [
        ("1:60 |: 1:62 :| 1:64", [60, 62, 62, 64]),
        ("1:60 :|x3 1:62 :|", [60, 60, 60, 62, 62]),
        ("|: 1:60;ending: 1;1:62 :|;ending: 2;1:64 || 1:65 :|", [60, 62, 60, 64, 65, 65]),
        ("|: 1:60;ending: 1, 3;1:62 :|;ending: 2;1:64 :|;ending: 4;1:65 |.", [60, 62, 60, 64, 60, 62, 60, 65]),
        ("|: 1:60;ending: 1;1:62 :| 1:64", [60, 62, 60, 64]),
        ("time: 3/4;pickup: 1/4;1/4:60 | 1/2:62 :|: 1/4:64 | 1/2:65 :|", [60, 62, 60, 62, 64, 65, 64, 65]),
    ],
)
def test_repeats_are_played_out(text, played):
    heard = notes(text)
    assert [note[3] for note in heard] == played
    assert all(earlier[1] == later[0] for earlier, later in pairwise(heard))


def test_a_jump_restores_the_tempo_and_keeps_the_bars_whole():
    text = "time: 3/4;pickup: 1/4;tempo: 60;1/4 | 3/4 |;tempo: 120;1/2 :|"
    conductor = next(messages(score_of(text)))
    tempos = [(time, message.tempo) for time, message in conductor if message.type == "set_tempo"]
    assert tempos == [(0, 10**6), (1, 500_000), (Fraction(3, 2), 10**6), (Fraction(5, 2), 500_000)]
    assert [message.numerator for _, message in conductor if message.type == "time_signature"] == [1, 3]


def test_an_instrument_has_its_program_and_sounds_at_concert_pitch():
    conductor, track = messages(score_of("instrument: clarinet in Bb;key: F major;1:C5"))
    assert [message.key for _, message in conductor if message.type == "key_signature"] == ["F"]
    assert [message.program for _, message in track if message.type == "program_change"] == [71]
    assert [message.note for _, message in track if message.type == "note_on"] == [72]


def test_a_quarter_tone_is_bent_on_a_channel_of_its_own():
    _, track = messages(score_of("1:C4+Ed4"))
    assert [(m.channel, m.pitch) for _, m in track if m.type == "pitchwheel"] == [(1, 2048)]
    assert [(m.channel, m.note) for _, m in track if m.type == "note_on"] == [(0, 60), (1, 63)]


def test_drums():
    assert [note[2:] for note in notes("instrument: drums;1/2:bd+hh 1/2:sn+hh!ghost=sn")] == [
        ((0, 9), 36, 80),
        ((0, 9), 42, 80),
        ((0, 9), 38, 36),
        ((0, 9), 42, 80),
    ]
    assert keys("instrument: triangle;1") == [81]


@pytest.mark.parametrize(
    ("text", "velocities"),
    [
        ("1/4:C4!p!< 1/4 1/4!f 1/4", [49, 72, 96, 96]),
        ("1/4:C4!f!> 1/4 1/4!! 1/4", [96, 88, 80, 80]),
        ("1/4:C4!f!< 1/4 1/4!p 1/4", [96, 104, 49, 49]),
        ("1/4:C4!fp 1/4 1/4!sfz 1/4", [100, 49, 69, 49]),
        ("1/4:C4!p~ 1/4!ff 1/2", [49, 110]),
        ("1/2:C5!pp 1/2;staff:;1/2:C3 1/2!ff", [36, 36, 110, 110]),
    ],
)
def test_dynamics_and_hairpins_are_velocities(text, velocities):
    assert [note[4] for note in notes(text)] == velocities


@pytest.mark.parametrize("text", ["1:C4;voice:;r1/4 1/4:C4", "r1/4 1/4:C4;voice:;1:C4", "r1/2 1/2:C4;voice:;1/2:C4"])
def test_a_unison_does_not_end_the_note_of_another_voice(text):
    written = [event for voice in metricsplit.timeline(score_of(text)).parts[0].voices for event in voice]
    expected = sorted((event.onset, event.onset + event.duration) for event in written if not event.rest)
    assert [note[:2] for note in notes(text)] == expected


def test_a_pitch_that_is_tied_out_of_a_chord_is_one_note():
    assert [(note[0], note[1], note[3]) for note in notes("1:C4+E4!tie=E4 1:D4+E4")] == [
        (0, 1, 60),
        (0, 2, 64),
        (1, 2, 62),
    ]


def test_the_sixteenth_part_has_a_channel_of_its_own():
    with pytest.warns(metricsplit.MetricsplitWarning, match="ports"):
        heard = notes(";".join(f"part: {number};1:C4" for number in range(20)))
    assert len({note[2] for note in heard}) == 20


def test_pedal_and_verses():
    _, track = messages(score_of("1/2:C4!ped 1/2!ped @!/ped :|;lyrics: A-men;verse:;lyrics: So be"))
    assert [m.value for _, m in track if m.type == "control_change"] == [127, 0] * 4
    assert [m.text for _, m in track if m.type == "lyrics"] == ["A", "men ", "So ", "be "]


def test_grace_notes_are_not_left_out_silently():
    with pytest.warns(metricsplit.MetricsplitWarning, match="grace notes"):
        assert keys("{D4} 1:C4") == [60]


def test_an_ending_that_is_never_played_is_warned_of():
    with pytest.warns(metricsplit.MetricsplitWarning, match="ending in bar 2"):
        metricsplit.export(metricsplit.notate("1\nending: 2\n1 ||"), "midi")
