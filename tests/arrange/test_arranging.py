"""Bare notes with exact times, from MIDI, tables and Python, on a page that can be read."""

import random
from fractions import Fraction as F
from pathlib import Path

import pytest
from lxml import etree
from midi_files import line, meta, midi, program, read
from support import quietly

import metricsplit
from metricsplit import MetricsplitWarning, Note, Part
from metricsplit.music.marks import HIDDEN
from metricsplit.music.pitch import Clef, Key, parse_pitch
from metricsplit.read.files import read_data
from metricsplit.read.options import ReadOptions

FILES = Path(__file__).parent / "files"


def page(music):
    return etree.fromstring(metricsplit.export(metricsplit.notate(music), "musicxml").encode())


def keys(names):
    """`C4 E4+G4` as MIDI numbers."""
    return [tuple(int(parse_pitch(name).midi) for name in chord.split("+")) for chord in names.split()]


def voices(piece):
    """The staff and the pitch names of each voice."""
    return [
        (voice.staff, " ".join("+".join(map(str, each.payload.pitches)) for each in voice.events if not each.rest))
        for voice in piece.parts[0].voices
    ]


def signs(piece, kind, part=0):
    return [(each.at, each.staff, str(each.sign)) for each in piece.parts[part].changes if isinstance(each.sign, kind)]


def test_a_hymn_takes_two_staves():
    root = page(metricsplit.load(FILES / "hymn.mid"))
    assert (len(root.findall("part")), root.findtext(".//staves")) == (1, "2")


def test_chords_are_spelled_as_triads():
    [(_, names)] = voices(metricsplit.load(FILES / "spell.mid"))
    assert names.split()[:3] == ["C4+Eb4+G4", "Ab3+C4+Eb4", "Bb3+D4+F4"]
    assert names.split()[3] in ("B3+D#4+F#4", "Cb4+Eb4+Gb4")


def test_a_hand_keeps_its_line_across_middle_c():
    right, left = "C6 B5 A5 G5 A5 B5 C6 C6", "C3 G3 C4 E4 G4 E4 C4 C3"
    assert voices(read(midi(line(keys(right)) + line(keys(left))))) == [(0, right), (1, left)]


def test_a_single_line_stays_on_one_staff_and_changes_its_clef():
    piece = read(midi(line(keys("C2 E2 G2 C3 C2 E2 G2 C3 C5 E5 G5 C6"))))
    assert signs(piece, Clef) == [(0, 0, "bass"), (2, 0, "treble")]


def test_a_left_hand_that_stays_high_gets_a_treble_clef():
    notes = line(keys("C6 D6 E6 F6 " * 3)) + line(keys("C3 G3 C3 G3 " + "G4 C5 G4 B4 " * 2))
    assert signs(read(midi(notes)), Clef) == [(0, 0, "treble"), (0, 1, "bass"), (1, 1, "treble")]


def test_an_instrument_of_one_staff_keeps_its_chords_and_clef():
    piece = read(midi([program(25), *line(keys("E2+B2+G#3+E5"))]))
    assert (voices(piece), signs(piece, Clef)) == ([(0, "E2+B2+G#3+E5")], [])


def test_the_upper_voice_comes_first_and_the_lower_draws_no_needless_rest():
    piece = read(midi([(0, 960, 67), *line(keys("C5 D5 E5 F5"))]))
    assert voices(piece) == [(0, "C5 D5 E5 F5"), (0, "G4")]
    assert not page(piece).xpath("//note[rest][not(@print-object='no')]")


def test_a_voice_that_enters_alone_shows_its_rest():
    upper, _ = read(midi([(0, 1920, 60), (120, 1920, 64)])).parts[0].voices
    assert (upper.events[0].duration, HIDDEN in upper.events[0].payload.marks) == (F(1, 16), False)


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("Ab major", "Ab4 Bb4 C5 Db5 Eb5 F5 G5 Ab5"),
        ("F# major", "F#4 G#4 A#4 B4 C#5 D#5 E#5 F#5"),
        ("C# minor", "C#4 D#4 E4 F#4 G#4 A4 B#4 C#5"),
        ("F minor", "F4 G4 Ab4 Bb4 C5 Db5 E5 F5"),
    ],
)
def test_a_scale_gets_its_key_and_its_names_from_any_source(key, names):
    names = " ".join([names] * 4)
    numbers = [number for (number,) in keys(names)]
    table = "duration,pitch\n" + "".join(f"1/8,{number}\n" for number in numbers)
    python = [Part("", [Note("1/8", number, onset=F(index, 8)) for index, number in enumerate(numbers)])]
    scores = [
        metricsplit.notate(each)
        for each in (read(midi(line(numbers, 240))), read_data(table.encode(), "a.csv", ReadOptions()), python)
    ]
    for score in scores:
        changes = score.staves[0].bars[0].changes
        assert [str(each.sign) for each in changes if isinstance(each.sign, Key)] == [key]
        assert [
            str(each.payload.pitches[0]) for each in metricsplit.timeline(score).parts[0].voices[0]
        ] == names.split()


def test_a_long_passage_in_another_key_gets_its_signature():
    first, second = "D4 E4 F#4 G4 A4 B4 C#5 D5 ", "Eb4 F4 G4 Ab4 Bb4 C5 D5 Eb5 "
    piece = read(midi(line(keys(first * 12 + second * 12), 240)))
    assert signs(piece, Key) == [(0, None, "D major"), (12, None, "Eb major")]


def test_music_in_no_key_gets_no_signature_and_a_given_key_stays():
    chance = random.Random(2)
    assert signs(read(midi(line([chance.randrange(60, 80) for _ in range(600)]))), Key) == []
    scale = line(keys("E4 F#4 G#4 A4 B4 C#5 D#5 E5 " * 4))
    assert signs(read(midi([meta(0, "key_signature", key="C"), *scale])), Key) == [(0, None, "C major")]


def test_named_pitches_staves_and_voices_stay():
    notes = [Note("1", "Gb2", onset=0, staff=1), Note("1", "A#5", onset=0, staff=2)]
    staves = metricsplit.notate([Part("Piano", notes, instrument="piano")]).staves
    assert [str(staff.bars[0].voices[0][0].payload.pitches[0]) for staff in staves] == ["Gb2", "A#5"]


@pytest.mark.parametrize("seed", range(15))
def test_no_note_is_moved_or_lost(seed):
    chance = random.Random(seed)
    starts = [120 * chance.randrange(64) for _ in range(40)]
    given = sorted(
        (start, start + 120 * chance.randint(1, 9), key)
        for start, key in zip(starts, chance.sample(range(30, 100), 40), strict=True)
    )
    found = [
        (each.onset * 1920, (each.onset + each.duration) * 1920, pitch.midi)
        for part in metricsplit.timeline(quietly(read, midi(given))).parts
        for voice in part.voices
        for each in voice
        for pitch in each.payload.pitches
    ]
    assert sorted(found) == given


def kit(*strokes):
    """Each is (tick, key) or (tick, key, velocity)."""
    return midi([(tick, tick + 7, key, 9, *velocity) for tick, key, *velocity in strokes])


def test_a_drum_track_is_one_staff_of_plain_values():
    root = page(metricsplit.load(FILES / "drums.mid"))
    assert (len(root.findall("part")), len(root.xpath("//note[unpitched]"))) == (1, 26)
    assert not root.xpath("//tie | //type[.='16th' or .='32nd']")


def test_hands_point_up_and_feet_down_and_a_stroke_lasts_to_the_next_or_the_beat():
    hands, feet = read(kit((0, 36), (0, 22), (240, 26), (480, 38), (840, 44))).parts[0].voices
    written = [
        [(each.duration, each.payload.stem) for each in voice.events if not each.rest] for voice in (hands, feet)
    ]
    assert written == [[(F(1, 8), "up"), (F(1, 8), "up"), (F(1, 4), "up")], [(F(1, 4), "down"), (F(1, 16), "down")]]
    assert [str(each.payload.pitches[0]) for each in hands.events[:3]] == ["hh", "hho", "sn"]


def test_the_tracks_of_a_kit_are_one_part():
    tracks = [[meta(0, "track_name", name=name), *line([key], channel=9)] for name, key in [("K", 36), ("S", 38)]]
    assert voices(read(midi(*tracks))) == [(0, "sn"), (0, "bd")]


def test_flams_ghosts_and_accents():
    strokes = [(0, 38, 80), (240, 38, 25), (463, 38, 40), (480, 38, 80), (960, 38, 115), (1440, 38, 80)]
    [voice] = read(kit(*strokes)).parts[0].voices
    found = [([mark.kind for mark in each.payload.marks], len(each.payload.graces)) for each in voice.events[:5]]
    assert found == [([], 0), (["ghost"], 0), ([], 1), (["accent"], 0), ([], 0)]


@pytest.mark.parametrize("key", [38, 40])
def test_both_snares_have_the_usual_head(key):
    [note] = page(read(kit((0, key)))).xpath("//note[unpitched]")
    assert (note.findtext("unpitched/display-step"), note.findtext("notehead", "normal")) == ("C", "normal")


def test_a_drum_that_general_midi_lacks_is_named():
    with pytest.warns(MetricsplitWarning, match="82 as maracas"):
        assert voices(read(kit((0, 82)))) == [(0, "maracas")]


@pytest.mark.parametrize(
    ("time", "beat", "parts"), [("2/4", F(1, 4), n) for n in (5, 6, 8, 12)] + [("6/8", F(3, 8), 12)]
)
def test_a_stroke_is_never_tied(time, beat, parts):
    chance = random.Random(parts)
    onsets = [beat * (count + F(part, parts)) for count in range(40) for part in chance.sample(range(parts), 3)]
    score = metricsplit.notate([Part("", [Note("1", "sn", onset=onset) for onset in onsets])], time=time)
    assert "~" not in metricsplit.export(score, "text")
    assert [each.onset for each in metricsplit.timeline(score).parts[0].voices[0] if not each.rest] == sorted(onsets)
