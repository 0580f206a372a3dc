"""Piano and drums as they are played. A quarter lasts half a second, and a tick is a millisecond."""

import random
from fractions import Fraction as F

import pytest
from midi_files import control, midi
from support import quietly

import metricsplit


def quantized(notes, **options):
    options.setdefault("beats", [count / 2 for count in range(2, 40)])
    data = midi(
        [(start + 1000, *(rest if len(rest) == 1 else (rest[0] + 1000, *rest[1:]))) for start, *rest in notes],
        quarter=500,
    )
    return quietly(metricsplit.quantize, data, name="take.mid", **options).piece


def spelled(piece):
    return metricsplit.export(metricsplit.notate(piece), "text").strip()


def events(piece, voice=0):
    voices = [own for staff in metricsplit.timeline(piece).parts for own in staff.voices]
    return [each for each in voices[voice] if not each.rest]


def marks(piece):
    return [[mark.kind for mark in each.payload.marks] for each in events(piece)]


def test_short_notes_are_plain_values_and_staccato_unless_the_pedal_holds_them():
    notes = [(3, 70, 72), (255, 310, 74), (498, 580, 76), (1004, 1940, 77)]
    assert spelled(quantized(notes)) == "8 8 4 2"
    assert marks(quantized(notes)) == [["staccato"]] * 3 + [[]]
    assert marks(quantized([control(20, 64, 127), *notes])) == [[]] * 4


def test_legato_is_one_voice_and_a_held_key_is_a_second():
    tune = [(4, 620, 72), (497, 1130, 74), (1006, 1590, 76), (1498, 1980, 77)]
    assert len(quantized(tune).parts[0].voices) == 1
    assert [each.duration for each in events(quantized([*tune, (11, 1930, 67)]), voice=1)] == [1]


def test_a_broken_chord_over_two_held_notes_is_shared_between_the_hands():
    chance, notes = random.Random(1), []
    for half in range(4):
        for index, key in enumerate([60, 64, 67, 72, 76, 67, 72, 76]):
            start = 2000 * half + 250 * index + chance.randint(0, 20)
            notes.append((start, 2000 * half + 1950 if index < 2 else start + chance.randint(230, 320), key))
    voices = quantized(notes, beats=range(1, 12)).parts[0].voices
    struck = [[each for each in voice.events if not each.rest] for voice in voices]
    assert [voice.staff for voice in voices] == [0, 1, 1]
    assert [{each.duration for each in own} for own in struck] == [{F(1, 16)}, {F(7, 16)}, {F(1, 2)}]


def test_a_hand_that_holds_every_key_has_two_voices():
    piece = quantized([(250 * index + index % 3 * 7, 1990, 60 + index) for index in (0, 1, 2, 4, 5, 7)])
    assert len(piece.parts[0].voices) == 2


@pytest.mark.parametrize("guide", [{}, {"beats": (), "tempo": 120}])
def test_hands_that_do_not_strike_together_make_chords(guide):
    bass = [(500 * beat - lead, 500 * beat + 400, 40 + beat) for beat, lead in enumerate([5, 70, 9, 48, 0, 85, 55], 1)]
    tune = [(500 * beat + beat % 3 * 6, 500 * beat + 480, 72 + beat) for beat in range(8)]
    piece = quantized(bass + tune, **guide)
    assert [voice.staff for voice in piece.parts[0].voices] == [0, 1]
    assert [each.onset for each in events(piece, voice=1)] == [F(beat, 4) for beat in range(1, 8)]


def test_a_rolled_chord_is_one_with_its_sign():
    piece = quantized([(2, 950, 72), *((860 + 48 * index, 1950, key) for index, key in enumerate([60, 64, 67, 71]))])
    assert (spelled(piece), marks(piece)) == ("2 2", [[], ["arpeggio"]])


def test_a_quick_run_stays_a_run():
    run = [(round(62.5 * index) + index % 3 * 3, round(62.5 * index) + 70, 60 + index) for index in range(16)]
    assert [each.onset for each in events(quantized(run))] == [F(index, 32) for index in range(16)]


def test_a_crushed_note_is_a_grace_note():
    piece = quantized([(3, 420, 72), (445, 505, 73), (502, 980, 74), (1005, 1950, 76)])
    assert [[pitch.midi for (pitch,) in each.payload.graces] for each in events(piece)] == [[], [73], []]
    assert [each.duration for each in events(piece)] == [F(1, 4), F(1, 4), F(1, 2)]


@pytest.mark.parametrize("seed", range(6))
def test_releases_cause_no_tuplet_and_every_note_stays(seed):
    chance = random.Random(seed)
    starts = [250 * eighth + chance.randint(0, 9) for eighth in range(32) for _ in range(chance.randint(0, 2))]
    keys = chance.sample(range(30, 100), len(starts))
    piece = quantized([(at, at + chance.randint(30, 1200), key) for at, key in zip(starts, keys, strict=True)])
    everything = [each for voice in piece.parts[0].voices for each in voice.events]
    assert all((8 * each.duration).denominator == 1 for each in everything)
    assert sorted(pitch.midi for each in everything for pitch in each.payload.pitches) == sorted(keys)


@pytest.mark.parametrize("offsets", [(0, F(1, 2)), (0, F(2, 3)), (0, F(1, 4), F(1, 2), F(3, 4))])
def test_a_loose_groove_is_read_straight_and_a_shuffle_in_triplets(offsets):
    chance = random.Random(1)
    meant = [beat + offset for beat in range(16) for offset in offsets]
    strokes = [(at, 42) for at in meant] + [(beat, (36, 38)[beat % 2]) for beat in range(16)]
    played = [(round(500 * at + chance.gauss(0, 14)), key) for at, key in strokes]
    piece = quantized([(at, at + 100, key, 9) for at, key in played], beats=())
    assert [4 * each.onset - 2 for each in events(piece)] == meant
    assert [4 * each.onset - 2 for each in events(piece, voice=1)] == list(range(0, 16, 2))


def test_a_named_voice_keeps_its_rests():
    piece = metricsplit.quantize("0.1271 r0.1213 0.2532 0.0611 r0.189 0.2497", tempo=60).piece
    assert spelled(piece) == "8 r8 4 16 r16 r8 4"
