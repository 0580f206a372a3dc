"""MIDI as sequencers write it, slips included."""

import random
from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import pytest
from midi_files import control, line, meta, midi, notes, program, read, signature
from mido import Message
from support import quietly

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning
from metricsplit.music.pitch import Key
from metricsplit.music.transposition import UNISON
from metricsplit.piece import Tempo

FILES = Path(__file__).parent / "files"
QUARTER = F(1, 4)
C_THEN_D = [[(0, QUARTER, [60]), (F(1, 2), QUARTER, [62])]]


def raw(*tracks):
    chunks = [bytes.fromhex(track) for track in tracks]
    header = b"MThd" + bytes.fromhex(f"00000006 0001 {len(tracks):04x} 0060")
    return header + b"".join(b"MTrk" + len(chunk).to_bytes(4) + chunk for chunk in chunks)


def between_two_notes(event):
    """A quarter after the first ends. The second is in running status."""
    return raw(f"00 903c40 60 3c00 60 {event} 00 3e40 60 3e00 00 ff2f00")


def signs(piece, kind, part=0):
    return [(change.at, change.sign) for change in piece.parts[part].changes if isinstance(change.sign, kind)]


def tempo(tick, per_minute):
    return meta(tick, "set_tempo", tempo=round(60_000_000 / per_minute))


def payloads(piece, part=0):
    return [event.payload for event in piece.parts[part].voices[0].events if not event.rest]


def test_an_unknown_meta_event_keeps_its_time():
    piece = metricsplit.load(FILES / "program-name.mid")
    assert notes(piece) == [[*C_THEN_D[0], (F(3, 4), QUARTER, [64])]]


@pytest.mark.parametrize(
    "event", ["ff6003010203", "ff0000", "ff5401ff", "ff2100", "f0037e7ff7", "f701f8", "f8", "f20102"]
)
def test_whatever_else_stands_in_a_track_keeps_its_time_and_the_running_status(event):
    assert notes(read(between_two_notes(event))) == C_THEN_D


@pytest.mark.parametrize(
    ("event", "name"),
    [
        ("ff580103", "time signature"),
        ("ff580403ff1808", "time signature"),
        ("ff580400021808", "time signature"),
        ("ff59020c00", "key signature"),
        ("ff5900", "key signature"),
        ("ff510107", "tempo"),
        ("ff5103000000", "tempo"),
    ],
)
def test_a_malformed_sign_is_named_and_keeps_its_time(event, name):
    with pytest.warns(MetricsplitWarning, match=f"left out: a malformed {name}"):
        assert notes(read(between_two_notes(event))) == C_THEN_D


def test_a_signature_of_two_bytes_is_enough():
    piece = metricsplit.load(FILES / "short-timesig.mid")
    assert piece.parts[0].meters[0].cycle[0].signature == "3/4"
    assert notes(piece) == [[(0, QUARTER, [60]), (QUARTER, QUARTER, [62]), (F(1, 2), QUARTER, [64])]]


@pytest.mark.parametrize(
    "data",
    [
        raw("00 903c40 60 3c00 60 3e40 60 3e00"),
        raw("00 903c40 60 3c00 60 3e40 60 3e00 00 ff2f00 0000") + bytes(7),
        raw("00 903c40 60 3c00 00 ff2f00 60 3e40 60 3e00"),
        raw("00 903cff 60 b07b00 60 903eff 60 803e00"),
        b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + between_two_notes("f8"),
        between_two_notes("f8").replace(b"MTrk", b"XFIH\0\0\0\2abMTrk"),
    ],
    ids=["no end", "padding", "early end", "all notes off", "wrapper", "foreign chunk"],
)
def test_slips_in_the_layout_lose_no_note(data):
    assert notes(read(data)) == C_THEN_D


@pytest.mark.parametrize("track", ["00 3c40", "00 90f040", "ffffffffff 903c40"])
def test_damage_to_the_notes_is_refused(track):
    with pytest.raises(MetricsplitError, match="damaged"):
        read(raw(track))


def test_a_tempo_a_tick_late_moves_to_its_beat():
    piece = metricsplit.load(FILES / "tempo-a-tick-late.mid")
    assert signs(piece, Tempo) == [(0, Tempo(QUARTER, 120)), (1, Tempo(QUARTER, 60))]


def test_a_signature_a_tick_early_makes_no_odd_bar():
    piece = read(midi([signature(1919, 3, 4)], line([60] * 7)))
    assert [change.at for change in piece.parts[0].meters] == [0, 1]


def test_a_ritardando_is_played_in_steps_and_printed_as_a_word():
    steps = [tempo(3840 + 50 * index, 118 - 2 * index) for index in range(30)]
    piece = read(midi([tempo(0, 120), *steps, tempo(5760, 120)], line([60] * 20)))
    tempos = signs(piece, Tempo)
    assert [(at, each.per_minute) for at, each in tempos if each.shown] == [(0, 120), (3, 120)]
    assert min(each.per_minute for _, each in tempos) == 60
    assert [(each.at, each.mark.text) for each in piece.parts[0].directions] == [(2, "rit.")]


def test_tempos_that_last_are_all_printed():
    piece = read(midi([tempo(1920 * bar, pace) for bar, pace in enumerate([60, 90, 60, 120, 80])], line([60] * 20)))
    assert [each.shown for _, each in signs(piece, Tempo)] == [True] * 5


def test_keys_belong_to_their_track():
    tracks = [[meta(0, "key_signature", key=key), *line([61], channel=at)] for at, key in enumerate(["Ab", "Bm"])]
    piece = read(midi([meta(0, "key_signature", key="F")], *tracks, line([60], channel=2)))
    assert [signs(piece, Key, part)[0][1] for part in range(3)] == [Key(-4), Key(2, "minor"), Key(-1)]
    assert [str(payloads(piece, part)[0].pitches[0]) for part in range(2)] == ["Db4", "C#4"]


@pytest.mark.parametrize(
    ("kind", "texts"),
    [("lyrics", ["Hel-", "lo", "wörld"]), ("lyrics", ["Hel", "lo ", "wörld\r"]), ("text", ["/Hel", "lo", " wörld"])],
)
@pytest.mark.parametrize("own_track", [False, True])
def test_lyrics_come_with_their_hyphens(kind, texts, own_track):
    words = [meta(max(0, 480 * index - 5), kind, text=text) for index, text in enumerate(texts)]
    if kind == "text":
        words.insert(0, meta(0, "text", text="@KMIDI KARAOKE FILE"))
    tracks = [words, line([60, 62, 64])] if own_track else [words + line([60, 62, 64])]
    sung = [payload.syllable for payload in payloads(quietly(read, midi(*tracks, line([48], 1440, channel=1))))]
    assert [(each.text, each.hyphen) for each in sung] == [("Hel", True), ("lo", False), ("wörld", False)]


def test_the_label_of_a_karaoke_track_is_not_sung():
    texts = [(0, "@KMIDI KARAOKE FILE"), (0, "notes/lyric track"), (0, "/Oh my"), (480, " dear one")]
    tune = [*(meta(tick, "text", text=text) for tick, text in texts), *line([60, 62])]
    piece = quietly(read, midi([meta(0, "text", text="note track")], tune))
    assert [payload.syllable.text for payload in payloads(piece)] == ["Oh my", "dear one"]


@pytest.mark.parametrize("count", range(2, 10))
def test_notes_that_all_start_a_tick_late_are_exact(count):
    """As abc2midi writes them, which also rounds starts and lengths down."""
    lengths = [F(1, 4), F(1, 4), *[F(1, 4 * count)] * count, F(1, 8), F(1, 8), F(1, 2), F(1, 2)]
    starts = [sum(lengths[:index]) for index in range(len(lengths))]
    ticks = [(int(1920 * start), int(1920 * length)) for start, length in zip(starts, lengths, strict=True)]
    piece = quietly(read, midi([(start + 1, start + length, 60) for start, length in ticks]))
    assert [event.duration for event in piece.parts[0].voices[0].events] == lengths


def test_programs_and_names_come_along_and_transpose_nothing():
    clarinet = [meta(0, "track_name", name="Clarinet"), *line([60])]
    piece = read(midi([program(72)], clarinet, [program(42, channel=1), *line([60], channel=1)]))
    assert [(part.name, part.instrument.program) for part in piece.parts] == [("Clarinet", 72), ("", 42)]
    assert piece.parts[1].instrument.name == "viola"
    assert [staff.transposition for staff in metricsplit.notate(piece).staves] == [UNISON, UNISON]


def test_the_two_tracks_of_a_piano_are_its_staves():
    right, left = [meta(0, "track_name", name="Piano"), program(1), *line([55, 57])], line([52, 53])
    [part] = read(midi(right, left)).parts
    assert [(voice.staff, voice.events[0].payload.pitches[0].midi) for voice in part.voices] == [(0, 55), (1, 52)]


def bend(tick, amount, channel=0):
    return tick, Message("pitchwheel", pitch=amount, channel=channel)


def test_a_steady_bend_is_a_quarter_tone_by_the_range_of_its_channel():
    one_semitone = [control(0, 101, 0, 1), control(0, 100, 0, 1), control(0, 6, 1, 1), bend(0, -4096, 1)]
    track = [bend(0, 2048), bend(480, 0), *line([60, 60]), *one_semitone, *line([67], channel=1)]
    assert notes(read(midi(track))) == [[(0, QUARTER, [60.5, 66.5]), (QUARTER, QUARTER, [60])]]


def test_the_pedal_stands_under_the_chords_that_it_holds():
    pedal = [control(tick, 64, value) for tick, value in [(60, 127), (990, 0), (1080, 127), (1910, 0)]]
    [part] = read(midi([*pedal, *line([(40, 72)] * 5)])).parts
    marks = [(each.at, each.mark.kind, each.staff) for each in part.directions]
    assert marks == [(0, "ped", 1), (F(1, 2), "ped_stop", 1), (F(1, 2), "ped", 1), (1, "ped_stop", 1)]


def test_one_warning_names_what_is_left_out():
    extras = [control(0, 7, 99), control(100, 11, 50), bend(100, 900), bend(480, 0), meta(0, "marker", text="A")]
    extras += [meta(200, "lyrics", text="la"), (480, Message("program_change", program=3))]
    with pytest.warns(MetricsplitWarning) as caught:
        read(midi([*extras, (0, 480, 60, 0, 40), (480, 960, 62, 0, 90)]))
    names = (
        "changes of program, controllers, markers, pitch bends within a note, syllables that have no note, velocities"
    )
    assert [each.message.problem for each in caught] == [f"left out: {names}"]


def test_playing_at_an_unusual_resolution_is_refused():
    with pytest.raises(MetricsplitError, match="quantize"):
        metricsplit.load(FILES / "played-at-360.mid")


@pytest.mark.parametrize(("quarter", "step"), [(24, 1), (144, 1), (441, 1), (997, 1), (960, 10), (30240, 1)])
def test_playing_is_recognized_at_any_resolution(quarter, step):
    chance = random.Random(quarter)
    ticks = [step * round(quarter * (index / 2 + chance.uniform(0, 0.15)) / step) for index in range(41)]
    with pytest.raises(MetricsplitError, match="were played"):
        read(midi([(start, end, 60) for start, end in pairwise(ticks)], quarter=quarter))


@pytest.mark.parametrize(("quarter", "count"), [(1, 1), (4, 4), (24, 6), (24, 24), (360, 5), (97, 97), (3360, 7)])
def test_writing_is_exact_at_any_resolution(quarter, count):
    piece = read(midi(line([60] * 9 * count, quarter // count), quarter=quarter))
    assert {event.duration for event in piece.parts[0].voices[0].events} == {QUARTER / count}


@pytest.mark.parametrize("percent", [50, 60, 75])
def test_a_gate_gets_a_hint_and_quantize_undoes_it(percent):
    starts = [0, 480, 720, 960, 1440, 1680, 1920, 2400, 2880, 3360, 3840]
    data = midi([(start, start + (end - start) * percent // 100, 60) for start, end in pairwise(starts)])
    with pytest.warns(MetricsplitWarning, match="quantize"):
        assert notes(read(data))[0][0][1] == QUARTER * percent / 100
    [joined] = notes(metricsplit.quantize(data).piece)
    assert [length for _, length, _ in joined[:-1]] == [F(end - start, 1920) for start, end in pairwise(starts[:-1])]


def test_a_note_that_musicxml_cannot_hold_is_refused_with_its_bar():
    score = metricsplit.notate(metricsplit.load(FILES / "keyswitch.mid"))
    with pytest.raises(MetricsplitError, match="bar 1"):
        metricsplit.export(score, "musicxml")


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data))
        data[at] = chance.choice([chance.randrange(256), data[at] ^ 1, data[at] ^ 0x80, 0xFF, 0])
    return bytes(data)


def test_a_damaged_band_gives_a_piece_or_our_own_error():
    conductor = [signature(0, 3, 4), meta(0, "key_signature", key="D"), *(tempo(240 * i, 99 - i) for i in range(5))]
    voice = [program(54, 1), meta(0, "lyrics", text="la"), bend(0, 2048, 1), *line([67, 69], channel=1)]
    piano = [control(10, 64, 127), control(500, 64, 0), (0, 960, 40), *line([(60, 64), 72, 73])]
    whole, chance, outcomes = midi(conductor, voice, piano, line([(36, 42), 38], channel=9)), random.Random(1), set()
    for run in range(400):
        try:
            if run % 8:
                piece = quietly(read, mutated(whole, chance))
            else:
                piece = quietly(metricsplit.quantize, mutated(whole, chance), name="a.mid").piece
            outcomes.add(bool(piece.parts))
        except MetricsplitError:
            outcomes.add("error")
    assert outcomes == {True, "error"}
