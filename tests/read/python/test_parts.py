"""Music that a program builds from Notes, Rests and Parts."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from support import score_of

import metricsplit
from metricsplit import MetricsplitError, MetricsplitWarning, Note, Part, Rest, notate
from metricsplit.notation.wellformed import check_score


def stored(score):
    """Without the ends of lines of text, which only a rhythm file has."""
    return metricsplit.export(score, "json").replace(', "ends_line": true', "")


def heard(score):
    """For each staff: pitches@onset+duration."""
    return [
        sorted(
            f"{'+'.join(map(str, event.payload.pitches))}@{event.onset}+{event.duration}"
            for voice in staff.voices
            for event in voice
            if not event.rest
        )
        for staff in metricsplit.timeline(score).parts
    ]


@pytest.mark.parametrize(
    ("music", "options", "text"),
    [
        (
            [Fraction(1, 4), 1 / 12, 1 / 6],
            {"time": (2, 4), "pitches": [60, 62.5, "E4"]},
            "time: 2/4;1/4:C4 1/12:Dt4 1/6:E4",
        ),
        (
            ["1/4", -0.25, "1/4", "1/4"],
            {"pitches": [[60, 64], 66], "key": "Db major"},
            "key: Db major;1/4:C4+Fb4 r1/4 1/4:Gb4 1/4:C4+Fb4",
        ),
        (
            [Note("3/8", 72, marks=["p", "<"]), Rest("1/8"), Note("1/2", [72, 76], lyric="ah", marks="f")],
            {},
            '3/8:C5!p!< r1/8 1/2:C5+E5!f;lyrics: "" ah',
        ),
        ([Note("1/4.", "C5", graces=["D5"]), "1/8", "r1/4", -0.25], {}, "{D5} 3/8:C5 1/8 r1/2"),
        ([Note(1, 60), Note(3)], {"unit": "1/4"}, "1/4:C4 3/4"),
        ([Rest(1, marks=["fermata"]), Note(1), Rest(1)], {}, "r1!fermata 1 r1"),
        ([Note(0.5, ["sn", "hh"], marks=["ghost=sn"]), Note(0.5, "bd")], {}, "1/2:sn+hh!ghost=sn 1/2:bd"),
        (
            [Note(0.5, 60, lyric=["Hal-", "A"]), Note(0.5, lyric=["lo", "men"])],
            {},
            "1/2:C4 1/2;lyrics: Hal-lo;verse:;lyrics: A men",
        ),
        (
            [Note(1, marks=["|:"]), Note(1, marks=["ending: 1", ":|"]), Note(1, marks=["ending: 2", "mark: A", "||"])],
            {},
            "|: 1;ending: 1;1 :|;ending: 2;mark: A;1 ||",
        ),
        (
            [Note(1, 70), Note("3/4", 70, marks=["time: 3/4", "key: B major", "clef: alto", "tempo: Lento 1/4 = 50"])],
            {},
            "1:Bb4;time: 3/4;key: B major;clef: alto;tempo: Lento 1/4 = 50;3/4:A#4",
        ),
        (
            [Note(0.5, 48, voice=1, staff=2), Note(0.5, 67, voice=1, staff=1), Note(1, 72, voice=2, staff=1)],
            {},
            "1:C5;staff:;1/2:C3 1/2:G4!staff=1",
        ),
        (
            [Part("A", [1], group="G", short="a"), Part("B", ["3/4"], time=(6, 8), scale="4/3", group="G")],
            {"title": "T", "composer": "C", "tempo": "Allegro"},
            "title: T;composer: C;tempo: Allegro;group: G;part: A;short: a;1;part: B;time: 6/8;scale: 4/3;3/4",
        ),
        (
            Part("Cl", [Note(1, 70)], instrument="clarinet in Bb", key="F major"),
            {},
            "part: Cl;instrument: clarinet in Bb;key: F major;1:Bb4",
        ),
    ],
)
def test_it_is_the_score_that_the_rhythm_file_gives(music, options, text):
    built, written = notate(music, **options), score_of(text)
    check_score(built)
    assert stored(built) == stored(written)


def test_notes_with_onsets_are_dealt_into_chords_voices_and_hands():
    notes = [
        Note("1", 48, onset=0),
        Note("1/4", 64, onset="1/4"),
        Note("1/4", 67, onset="1/4"),
        Note("3/4", 72, onset=0),
    ]
    score = notate(Part("Piano", notes, instrument="piano"))
    assert len(score.parts) == 1
    assert heard(score) == [["C5@0+3/4", "E4+G4@1/4+1/4"], ["C3@0+1"]]


@pytest.mark.parametrize(
    ("time", "signatures"),
    [
        ((3, 4), ["3/4", "3/4"]),
        ([3, 4], ["3/4", "3/4"]),
        (np.array([3, 4]), ["3/4", "3/4"]),
        (["4/4", "7/8"], ["4/4", "7/8"]),
        ([(4, 4), ((3, 2, 2), 8)], ["4/4", "3+2+2/8"]),
    ],
)
def test_signatures(time, signatures):
    assert [str(bar.meter) for bar in notate(["5/4"], time).staves[0].bars] == signatures


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_numpy_arrays_and_scalars_are_read_without_a_warning(kind):
    durations = np.array([1 / 4, 1 / 12, 1 / 6, -1 / 2], dtype=kind)
    expected = score_of("1/4:C4 1/12:Dt4 1/6:E4 r1/2")
    assert notate(durations, pitches=np.array([60, 62.5, 64], dtype=kind)) == expected
    notes = [
        Note(durations[0], np.int64(60)),
        Note(np.array(durations[1]), kind(62.5)),
        Note(durations[2], np.array([64])),
    ]
    assert notate(notes) == expected


def test_a_rounded_decimal_still_gets_its_warning():
    with pytest.warns(MetricsplitWarning, match="0.333 as 1/3"):
        notate([Note(0.333)])


def test_pitches_that_are_left_over_or_rounded_are_named():
    with pytest.warns(MetricsplitWarning, match="3 pitches for 2 notes"):
        notate([0.5, 0.5], pitches=[60, 61, 62])
    with pytest.warns(MetricsplitWarning, match="nearest quarter tone"):
        assert heard(notate([Note(1, 60.4)])) == [["Ct4@0+1"]]


@pytest.mark.parametrize(
    "call",
    [
        lambda: notate([("1/4", 60)]),
        lambda: notate([None]),
        lambda: notate([True]),
        lambda: notate(0.25),
        lambda: notate({"1/4": 60}),
        lambda: notate(["1"], time=4),
        lambda: notate(["1"], time=(3.0, 4)),
        lambda: notate(["1"], pitches=60),
        lambda: notate(["1"], pitches=[None]),
        lambda: notate(["1"], title=1),
        lambda: notate(["1"], style=1),
        lambda: notate(["1"], pickup=[1, 4]),
        lambda: notate([Part("A", [1]), Note(1)]),
        lambda: Note([1, 4]),
        lambda: Note(1, {"C": 4}),
        lambda: Note(1, marks=[1]),
        lambda: Note(1, voice=1.0),
        lambda: Part(["1"], "A"),
        lambda: Part("A", "1/4 1/4"),
        lambda: metricsplit.alternatives("1", k="2"),
        lambda: next(metricsplit.iter_bars([(1, 4)])),
    ],
)
def test_a_wrong_type_is_a_type_error(call):
    with pytest.raises(TypeError, match="must be"):
        call()


@pytest.mark.parametrize(
    ("wrong", "problem"),
    [
        (Note(0), "more than zero"),
        (Note(1, "H4"), "not a pitch"),
        (Note(1, 128), "out of range"),
        (Note(1, []), "no pitches"),
        (Note(1, marks=["stacato"]), "unknown mark"),
        (Note(1, marks=["<"]), "hairpin never ends"),
        (Note(1, marks=["("]), "slur never ends"),
        (Note(1, marks=["kye: C"]), "unknown directive"),
        (Note(1, onset=-1), "negative"),
        (Note(1, voice=0), "no voice"),
        (Rest(1, marks=["trill"]), "rest cannot"),
    ],
)
def test_bad_input_names_its_place_in_the_list(wrong, problem):
    with pytest.raises(MetricsplitError, match=problem) as caught:
        notate([Note(1), wrong, Note(1)])
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("notes", "text"),
    [
        ([Note(1, "C4", marks=["!p", 'chord="C7 alt"'])], '1:C4!p!chord="C7 alt"'),
        ([Note(1, "C4", marks=":|:"), Note(1, marks=":|x3")], "1:C4 :|: 1 :|x3"),
        ([Note(1, [60, 64], marks="tie=E4"), Note(1, [62, 64])], "1:C4+E4!tie=E4 1:D4+E4"),
        ([Note(1, "C5", voice=1), Note(1, "C3", voice=1, staff=2)], "1:C5 1:C3!staff=2;staff:"),
        (
            [Note(2, "C5"), Note(1, "C3", voice=2, staff=2), Note(1, voice=2, marks="clef: tenor")],
            "2:C5;staff:;1:C3;clef: tenor;1",
        ),
    ],
)
def test_marks_and_staves_mean_what_they_do_in_a_rhythm_file(notes, text):
    assert stored(notate(notes)) == stored(score_of(text))


def test_a_hairpin_that_no_mark_ends_stops_at_the_next_rest():
    with pytest.warns(MetricsplitWarning, match="stops at the next rest"):
        score = notate([Note("3/8", "C5", marks=["p", "<"]), Rest("1/8"), Note("1/2")])
    assert stored(score) == stored(score_of("3/8:C5!p!< r1/8!! 1/2"))


def test_a_hairpin_may_end_in_the_other_hand():
    notes = [Note("1/2", 36, onset=0, marks="<"), Note("1/2", 84, onset="1/2", marks="f")]
    upper, lower = (staff.bars[0] for staff in notate(Part("", notes, instrument="piano")).staves)
    assert [(each.at, each.mark.kind) for each in upper.directions] == [(0, "crescendo"), (0.5, "hairpin_stop")]
    assert not lower.directions


def test_a_carriage_return_in_a_text_leaves_the_rhythm_file_readable():
    again = notate(metricsplit.export(notate([Note(1, marks='"a\rb"')], title="c\r\nd"), "rhy"))
    assert (again.title, again.staves[0].bars[0].directions[0].mark.text) == ("c\nd", "a\nb")


def test_an_endless_stream_takes_notes():
    notes = itertools.cycle([Note("1/4", 61, marks=["<"]), Rest("1/8"), Note("3/8", marks=["f"])])
    first, second = itertools.islice(metricsplit.iter_bars(notes, (3, 4)), 2)
    assert first.voices == second.voices == score_of("time: 3/4;1/4:C#4!< r1/8 3/8!f").staves[0].bars[0].voices
    assert [(each.at, each.mark.kind) for each in second.directions] == [
        (0, "crescendo"),
        (Fraction(3, 8), "hairpin_stop"),
    ]


def test_values_are_immutable_and_hashable():
    pitches = [60, 64]
    note = Note(1, pitches, marks=["p"])
    pitches.pop()
    assert hash(Part("A", [note])) == hash(Part("A", iter([Note(1, (60, 64), marks="p")])))
