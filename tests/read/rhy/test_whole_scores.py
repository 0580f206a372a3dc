"""The syntax of docs/scores.md. Marks in time and form have their tests with the engine's."""

import pytest
from support import directions_of, error_of, score_of, symbols_of

import metricsplit
from metricsplit.music.marks import KINDS, NEED_TEXT, Mark
from metricsplit.piece import Credits, Group
from metricsplit.read.rhy.syntax import as_typed
from metricsplit.text.decoding import as_source


def pitches(text, staff=0, voice=0):
    notes = (symbol for symbol in symbols_of(score_of(text), staff, voice) if not symbol.rest)
    return " ".join("+".join(map(str, note.payload.pitches)) for note in notes)


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("1/4. 1/8 r1/4.. 1/16", "3/8 1/8 r7/16 1/16"),
        ("pickup: 1/8.;tempo: 1/4. = 60;1", "pickup: 3/16;tempo: 3/8 = 60;1"),
        ("2*(1/8:C4 2 * (1/16 1/8:D4) |)", "1/8:C4 1/16 1/8:D4 1/16 1/8 1/8:C4 1/16 1/8:D4 1/16 1/8"),
        ("(2*(1/8 1/8)) 2*((1/8 1/8))", "(4*1/8) (1/8 1/8) (1/8 1/8)"),
        ("2*({(x} 1/4) 1/4!p)", "{(x} 1/4) 1/4!p {(x} 1/4) 1/4!p"),
        ("durations: 2*(1/4 1/4);flags: s p s s", "1/4 r1/4 1/4 1/4"),
        ("(1/4 (1/4 1/4) 1/4)", "1/4!slur 1/4!slur=2 1/4!slur_stop=2 1/4!slur_stop"),
        ("1/4~ (1/4 1/2)", "(1/2 1/2)"),
        ("1/8!p=1/8!accent=1/8 1/8 |.5", "1/8!p = 1/8!accent = 1/8 1/8 | 1/2"),
        ("1:C4!\u201cl\u2019a \u00bd\u201d", '1:C4!words="l\u2019a \u00bd"'),
        ('1:C\u266f4!"part: \u00e9" 1:B\u266d3', '1:C#4!"part: \u00e9" 1:Bb3'),
        ("staff:;voice:;1:C5;staff:;voice:;1:C3", "1:C5;staff:;1:C3"),
        ("transposition: A3;instrument: flute;1:C5", "instrument: flute;transposition: A3;1:C5"),
        ("1/4 r1/8!hidden r1/8!hidden", "1/4 r1/4!hidden"),
        ("1:60.5 1:63.4", "1:Ct4 1:Ed4"),
    ],
)
def test_two_ways_to_write_one_score(short, long):
    assert score_of("time: 2/4;" + short) == score_of("time: 2/4;" + long)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_mark_is_one_token(kind):
    word = f"!{kind}=1" if kind in NEED_TEXT else f"!{kind}"
    assert as_typed(as_source(f"1{word}\n", "")) == ["1", word]


def test_text_stays_as_typed():
    assert directions_of('1!"l\u2019a \u2013 \\"\u00bd\\""') == 'words=l\u2019a \u2013 "\u00bd"@0'
    score = score_of("composer: A \u2013 B, #2;copyright: \u00a9 \u201cC\u201d;1")
    assert score.credits == Credits(composer="A \u2013 B, #2", copyright="\u00a9 \u201cC\u201d")


def test_groups():
    score = score_of('part: A;1;group: W;part: B;1;part: C;1;group: W;part: D;1;group: "";part: E;1;group:;part: F;1')
    assert [part.group for part in score.parts] == [None, Group("W"), Group("W"), Group("W", 2), Group(""), None]


@pytest.mark.parametrize(
    ("text", "staff", "voice"),
    [
        ("key: E major;1:63;key: Bb major;1:63;voice:;1:63 1:63", 0, 1),
        ("1:63 1:63;voice:;key: E major;1:60;key: Bb major;1:60", 0, 0),
        ("key: E major;1:63 1:63;staff:;1:63;key: Bb major, this staff;1:63", 1, 0),
    ],
)
def test_every_voice_spells_midi_numbers_by_the_key_in_force(text, staff, voice):
    assert pitches(text, staff, voice) == "D#4 Eb4"


def test_written_pitch_and_drums():
    assert pitches("instrument: alto sax;key: F# major;1/2:F#4 1/2:E#4") == "Eb5 D5"
    assert pitches("instrument: drums;1/2 1/2:bd+sn@D5") == "bd+sn@D5 bd+sn@D5"


def test_a_chord_that_is_tied_in_part():
    first, second = symbols_of(score_of("1/2:C4+E4!tie=E4!x=C4 1/2:E4+G4"))
    assert (first.payload.tied, second.payload.held, first.payload.marks) == ((1,), (0,), (Mark("x", head=0),))


@pytest.mark.parametrize(
    ("graces", "expected"),
    [
        ("D5", [(3, True)]),
        ("D5 E5", [(4, False), (4, False)]),
        ("1/4:D5", [(2, False)]),
        ("D5!unslashed", [(3, False)]),
        ("1/32:D5!slashed, 1/8", [(5, True), (3, False)]),
    ],
)
def test_the_values_and_slashes_of_grace_notes(graces, expected):
    [note] = symbols_of(score_of(f"{{{graces}}} 1:C5"))
    assert [(grace.log, grace.slashed) for grace in note.graces] == expected


def test_verses():
    notes = symbols_of(score_of('1/2 1/2;lyrics: a;verse:;lyrics: "" b'))
    assert [[each and each.text for each in note.payload.lyrics] for note in notes] == [["a"], [None, "b"]]


@pytest.mark.parametrize("events", ["(1/4 1/4) 1/4 1/4", "{(x} 1/4 1/4) 1/4 1/4", "{x} 1/4!accent 3*1/4"])
def test_a_pause_leaves_no_slur_or_grace_note_behind(events):
    with pytest.warns(metricsplit.MetricsplitWarning, match="this pause leaves out"):
        score = metricsplit.notate(f"durations: {events}\nflags: p s s s")
    assert score == score_of("r1/4 3*1/4")


def test_a_stream_loses_no_mark_silently():
    with pytest.raises(metricsplit.MetricsplitError, match="only marks that stand on an event"):
        list(metricsplit.iter_bars(["1 :|"]))
    with pytest.warns(metricsplit.MetricsplitWarning, match="moves to its start"):
        list(metricsplit.iter_bars(["1/2~", "1/2!f"]))


@pytest.mark.parametrize(
    ("text", "position", "problem"),
    [
        ("1 2*(1/4 1/4", "1:3", "group never ends"),
        ("2*(1;time: 3/4;3/4)", "1:1", "group never ends"),
        ("1 0*(1)", "1:3", "takes no time"),
        ("1 999999*(!accent)", "1:3", "takes no time"),
        ("9999*(9999*(9999*(1/4 1/4)))", "1:7", "over the limit"),
        ("2*(" * 40 + "1" + ")" * 40, "1:97", "nesting"),
        ("instrument: clarinett;1", "1:13", "unknown instrument"),
        ("instrument: drums;1:snn", "2:1", "not a pitch or a drum"),
        ("1/2:C4 1/2:sn", "1:8", "either drums or pitches"),
        ("program: 0;1", "1:10", "not a MIDI program"),
        ("1:C4!staff=2", "1:1", "no staff 2"),
        ("1:C4!staff", "1:5", "needs its number"),
        ("1:C4+E4!tie=G4 1", "1:8", "pitches of its chord"),
        ("1:C4+E4!tie=E4 1:G4", "1:1", "does not have it"),
        ("1:C4!ghost=D4", "1:5", "has no D4"),
        ("1!hidden", "1:2", "only a rest"),
        ("1 @!accent", "1:3", "needs a note"),
        ("1!chord", "1:2", "needs a text"),
        ("1!slur=2 1", "1:2", "never ends"),
        ("{1/12:D5} 1", "1:1", "cannot have the value"),
        ("{D5!<} 1", "1:1", "cannot take"),
        ("{!accent} 1", "1:1", "must follow a grace note"),
        ("tempo: Tempo 1;1", "1:8", "a word or a speed"),
    ],
)
def test_errors_have_a_position_and_a_remedy(text, position, problem):
    error = error_of(text)
    assert f":{position}: " in str(error) and problem in error.problem and error.remedy


@pytest.mark.parametrize("instrument", ["alto saxophone", "clarinet in Bb", "clarinet in A", "clarinet in Eb"])
@pytest.mark.parametrize("key", ["B", "F#", "C#", "Gb", "Cb"])
def test_a_key_that_is_spelled_anew_for_the_player_comes_back_with_its_notes(instrument, key, tmp_path):
    music = "1/4:C4!chord=G7/B 1/4:F#4 1/4:G4 1/4:A4 |"
    score = score_of(f"instrument: {instrument};key: {key};{music}")
    metricsplit.save(score, tmp_path / "score.json")
    stored = metricsplit.load(tmp_path / "score.json")
    assert metricsplit.export(stored, "rhy").endswith(f"key: {key} major\n{music}\n")
    [voice] = metricsplit.timeline(stored).parts[0].voices
    assert [str(event.payload.pitches[0]) for event in voice] == ["C4", "F#4", "G4", "A4"]


def test_the_percussion_clef_takes_no_key_signature():
    assert score_of("key: B;clef: percussion;1:C5") == score_of("clef: percussion;1:C5")


def test_a_kit_keeps_its_stems_apart_where_one_voice_plays_alone():
    bars = score_of("instrument: drums;1:hh r1 r1;voice:;r1 1:bd r1").staves[0].bars
    assert [bar.stems for bar in bars] == [("up", "down"), ("up", "down"), ("", "")]


@pytest.mark.parametrize("text", ["1;staff: 1/2:C3", "1;voice: 1/2 1/2", "1;verse: Day returns"])
def test_music_behind_a_directive_that_takes_only_a_name_is_warned_of(text):
    with pytest.warns(metricsplit.MetricsplitWarning, match="what follows"):
        metricsplit.notate(text.replace(";", "\n"))


@pytest.mark.parametrize(("text", "remedy"), [("1:snare", "'sn'"), ("1:kick", "'bd'"), ("1!pizz", "in quotes")])
def test_an_everyday_word_gets_our_spelling_as_its_remedy(text, remedy):
    assert remedy in error_of(text).remedy
